using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// Straight positions for an area's label. Inside, strips one label high are scanned for stretches that no edge enters,
/// which finds tight fits exactly. Outside, the label moves away from the middle until it is clear.
/// </summary>
internal sealed class AreaCandidates
{
    /// <summary>From an area to a label outside it.</summary>
    public const double OutsideGap = 8;

    /// <summary>The room that a readable label likes between it and the edge, on both sides together.</summary>
    private const double Margins = 6;

    private const double Inset = 1e-3;
    private const int Directions = 16;

    private readonly CandidatePool pool;
    private readonly Slot slot;
    private readonly Outline outline;
    private readonly double size;
    private readonly int steps;
    private readonly bool keepsOffEdges;
    private readonly (double X, double Y)[] targets;

    public AreaCandidates(CandidatePool pool, Slot slot, Hint? hint, int samples, bool keepsOffEdges)
    {
        this.keepsOffEdges = keepsOffEdges;
        var polygon = (Polygon)slot.Geometry;
        (this.pool, this.slot, outline, size, Shape) = (pool, slot, Outline.Of(polygon), polygon.Area, new(polygon));
        steps = Math.Max(2, (int)Math.Sqrt(samples) / 2);
        Ideal = hint is null ? (slot.X, slot.Y) : (hint.X, hint.Y);
        targets = slot.Earlier is { } earlier ? [Ideal, (earlier.X, earlier.Y)] : [Ideal];
    }

    public AreaShape Shape { get; }

    public (double X, double Y) Ideal { get; }

    /// <summary>Whether any form has fitted inside, legal or not.</summary>
    public bool HasFitted { get; private set; }

    public bool Holds(in Box box) => outline.Contains(box);

    public void Offer(TextForm form)
    {
        if (form.Uses(Fitting.Outside | Fitting.Callout))
        {
            // Next to a large area, a label would be taken for its neighbour's.
            if (size < 8 * slot.Width * slot.Height || !HasFitted)
                OfferOutside(form, form.Uses(Fitting.Callout) ? Math.Max(slot.Style.CalloutDistance, OutsideGap) : OutsideGap);
        }
        else if (form.Width * form.Height <= size)
        {
            foreach (var angle in form.Uses(Fitting.Rotate) ? Angles() : [0])
                OfferInside(form, angle);
        }
    }

    /// <summary>The main axis, the longest edges, and then a fan, without near twins.</summary>
    private List<double> Angles()
    {
        var longest = Shape.Rough.Edges.ToArray().OrderByDescending(e => Plane.Length(e.X1 - e.X0, e.Y1 - e.Y0)).Take(4)
            .Select(e => e.X0 == e.X1 ? Math.PI / 2 : Math.Atan((e.Y1 - e.Y0) / (e.X1 - e.X0)));
        List<double> angles = [];
        var fan = HasFitted && slot.Earlier is null ? [] : Enumerable.Range(-5, 12).Select(i => i * Math.PI / 12);
        foreach (var angle in longest.Prepend(Shape.Axis).Concat(fan))
        {
            if (Math.Abs(angle) > 0.005 && angles.TrueForAll(other => Math.Abs(other - angle) > 0.005))
                angles.Add(angle <= -Math.PI / 2 + 1e-9 ? Math.PI / 2 : angle);
        }

        return angles;
    }

    private void OfferInside(TextForm form, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        var axes = new Box(0, 0, form.Width, form.Height, cos, sin);
        var turned = outline.Along(cos, sin);
        var window = turned.Bounds.Intersection(angle == 0 ? slot.Reach : turned.Bounds).Grow(-Inset);
        if (window.Width() < form.Width || window.Height() < form.Height)
            return;

        var offAxis = angle == 0 ? 0 : 0.3 * Math.Abs(Math.Sin(angle - Shape.Axis)) + 0.1 * Math.Abs(sin);
        var local = Array.ConvertAll(targets, target => axes.ToLocal(target.X, target.Y));
        var (half, rise) = (form.Width / 2 + Inset, form.Height / 2);
        var (lowest, highest) = (window.MinY + rise, window.MaxY - rise);
        var rows = Stations(lowest, highest, local.Select(target => target.Up), form.Height / 2);
        foreach (var up in angle == 0 ? WithRowsBetween(rows, lowest, highest, form.Height / 3) : rows)
        {
            foreach (var room in turned.RoomIn(up - rise, up + rise, 2 * half))
            {
                var from = Math.Max(room.From + half, window.MinX + half - Inset);
                var to = Math.Min(room.To - half, window.MaxX - half + Inset);
                foreach (var along in Stations(from, to, local.Select(target => target.Along), form.Width / 4))
                {
                    HasFitted = true;
                    var box = axes with { X = along * cos - up * sin, Y = along * sin + up * cos };
                    var astray = Plane.Length(box.X - Ideal.X, box.Y - Ideal.Y);
                    var cramped = Math.Min(along - room.From, room.To - along) - half < 1 ? 0.05 : 0;
                    var flaw = (1 - offAxis) * (0.95 * astray / (astray + Math.Sqrt(size) / 6) + cramped) + offAxis;
                    var grazes = keepsOffEdges && Shape.Rough.Cuts(box with { Width = box.Width + Margins, Height = box.Height + Margins });
                    pool.Offer(new(new(box), form), grazes ? (1 + flaw) / 2 : flaw);
                }
            }
        }
    }

    /// <summary>The rows and then, if nothing has fitted in them, closer ones: a ring or a zigzag has level room in few places.</summary>
    private IEnumerable<double> WithRowsBetween(List<double> rows, double lowest, double highest, double step)
    {
        const int MostRows = 64;
        foreach (var row in rows)
            yield return row;
        var count = (int)Math.Min((highest - lowest) / step, MostRows);
        if (HasFitted || count <= 2 * steps)
            yield break;
        for (var i = 0; i < count; i++)
            yield return lowest + (highest - lowest) * (i + 0.5) / count;
    }

    /// <summary>Spots in a range: on the first aim, evenly over the whole, close round the first aim, and on any other.</summary>
    private List<double> Stations(double from, double to, IEnumerable<double> aims, double fine)
    {
        if (from > to)
            return [];
        List<double> stations = [Math.Clamp(aims.First(), from, to)];
        var count = (int)Math.Min(2 * steps, (to - from) / 2);
        for (var i = 0; i <= count; i++)
            stations.Add(count == 0 ? (from + to) / 2 : from + (to - from) * i / count);
        if (to - from > 2 * steps * fine)
            stations.AddRange(Enumerable.Range(-2, 5).Select(i => Math.Clamp(stations[0] + i * fine, from, to)));
        return [.. stations.Union(aims.Select(aim => Math.Clamp(aim, from, to)))];
    }

    private void OfferOutside(TextForm form, double gap)
    {
        for (var i = 0; i < Directions; i++)
        {
            var bearing = 8.0 * i / Directions;
            Box At(double distance) => new PointRing(slot.X, slot.Y, form.Width, form.Height, distance).At(bearing);
            bool IsClear(Box box) => box with { Width = box.Width + 2 * gap, Height = box.Height + 2 * gap } is var wide
                && !Shape.Rough.Cuts(wide) && !Shape.Rough.Contains(box.X, box.Y);

            var distance = gap;
            while (slot.Reach.Contains(At(distance).Bounds()) && !IsClear(At(distance)))
                distance += Math.Max(1.5, distance / 16);
            var box = At(distance);
            if (!slot.Reach.Contains(box.Bounds()))
                continue;
            var footprint = Footprint.WithLeader(box, LeaderTo(box));
            var candidate = new Candidate(footprint, form) { HasLeader = true, Position = PointRing.PositionAt(bearing) };
            pool.Offer(candidate, 0.4 * PointRing.FlawAt(bearing) + 0.6 * (1 - gap / distance));
        }
    }

    /// <summary>From the label towards the area's middle, ending a little inside the edge.</summary>
    private Leader LeaderTo(in Box box)
    {
        const double Depth = 5;
        var (toX, toY) = box.NearestSpot(slot.X, slot.Y);
        var way = BoxGeometry.OfSegment(toX, toY, slot.X, slot.Y);
        for (var length = OutsideGap + Depth; length < way.Width; length += 2)
        {
            var (x, y) = (toX + length * way.Cos, toY + length * way.Sin);
            if (Shape.Rough.Contains(x, y) && Shape.Rough.Contains(x - Depth * way.Cos, y - Depth * way.Sin))
                return new(x, y, toX, toY);
        }

        return new(slot.X, slot.Y, toX, toY);
    }
}
