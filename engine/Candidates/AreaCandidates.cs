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
    private readonly Dictionary<double, Outline> outlinesByAngle = [];
    private readonly List<double> rows = [];
    private readonly List<double> places = [];
    private double[]? longestEdges;

    public AreaCandidates(CandidatePool pool, Slot slot, Hint? hint, int samples, bool keepsOffEdges)
    {
        this.keepsOffEdges = keepsOffEdges;
        var polygon = (Polygon)slot.Geometry;
        (this.pool, this.slot, size, Shape) = (pool, slot, polygon.Area, new(polygon));
        outline = Shape.IsRoughExact ? Shape.Rough : Outline.Of(polygon);
        steps = Math.Max(2, (int)Math.Sqrt(samples) / 2);
        Ideal = hint is null ? (slot.X, slot.Y) : (hint.X, hint.Y);
        targets = slot.Earlier is { } earlier ? [Ideal, (earlier.X, earlier.Y)] : [Ideal];
    }

    public bool DrawsLeaders { get; init; } = true;

    public AreaShape Shape { get; }

    public (double X, double Y) Ideal { get; }

    /// <summary>Whether any form has fitted inside, legal or not.</summary>
    public bool HasFitted { get; private set; }

    public bool Holds(in Box box) => outline.Contains(box);

    public void Offer(TextForm form)
    {
        if (form.Uses(Fitting.Outside | Fitting.Callout))
        {
            if (slot.Style.Overhang > 0 && !form.Uses(Fitting.Key) && slot.Values.Angle == 0)
                Overhangs.Offer(pool, slot, Shape.Rough, form);

            // Next to a large area, a label would be taken for its neighbour's.
            if (DrawsLeaders && !slot.Style.BansLeaders && (size < 8 * slot.Width * slot.Height || !HasFitted))
                OfferOutside(form, form.Uses(Fitting.Callout) ? Math.Max(slot.Style.CalloutDistance, OutsideGap) : OutsideGap);
        }
        else if (form.Width * form.Height <= size)
        {
            foreach (var angle in form.Uses(Fitting.Rotate) ? Angles() : [double.DegreesToRadians(slot.Values.Angle)])
                OfferInside(form, angle);
        }
    }

    /// <summary>The main axis, the longest edges, and then a fan, without near twins.</summary>
    private List<double> Angles()
    {
        const int Longest = 4;
        const int FanSteps = 12;
        List<double> angles = [];
        AddAngle(angles, Shape.Axis);
        foreach (var angle in longestEdges ??= AnglesOfLongest(Shape.Rough.Edges, Longest))
            AddAngle(angles, angle);

        var isDone = HasFitted && slot.Earlier is null;
        for (var step = 1; step <= FanSteps && !isDone; step++)
            AddAngle(angles, (step - FanSteps / 2) * Math.PI / FanSteps);
        return angles;
    }

    private static void AddAngle(List<double> angles, double angle)
    {
        const double Twin = 0.005;
        if (Math.Abs(angle) > Twin && angles.TrueForAll(other => Math.Abs(other - angle) > Twin))
            angles.Add(angle <= -Math.PI / 2 + 1e-9 ? Math.PI / 2 : angle);
    }

    private static double[] AnglesOfLongest(ReadOnlySpan<Outline.Edge> edges, int count)
    {
        var lengths = new double[edges.Length];
        for (var i = 0; i < edges.Length; i++)
            lengths[i] = Plane.Length(edges[i].X1 - edges[i].X0, edges[i].Y1 - edges[i].Y0);

        var angles = new double[Math.Min(count, edges.Length)];
        for (var rank = 0; rank < angles.Length; rank++)
        {
            var longest = 0;
            for (var i = 1; i < lengths.Length; i++)
                longest = lengths[i] > lengths[longest] ? i : longest;
            lengths[longest] = -1;
            var (x0, y0, x1, y1) = edges[longest];
            angles[rank] = x0 == x1 ? Math.PI / 2 : Math.Atan((y1 - y0) / (x1 - x0));
        }

        return angles;
    }

    private void OfferInside(TextForm form, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        var axes = new Box(0, 0, form.Width, form.Height, cos, sin);
        if (!outlinesByAngle.TryGetValue(angle, out var turned))
            outlinesByAngle[angle] = turned = outline.Along(cos, sin);
        var window = turned.Bounds.Intersection(angle == 0 ? slot.Reach : turned.Bounds).Grow(-Inset);
        if (window.Width() < form.Width || window.Height() < form.Height)
            return;

        var offAxis = angle == 0 ? 0 : 0.3 * Math.Abs(Math.Sin(angle - Shape.Axis)) + 0.1 * Math.Abs(sin);
        Span<double> aimsAlong = stackalloc double[targets.Length];
        Span<double> aimsUp = stackalloc double[targets.Length];
        for (var i = 0; i < targets.Length; i++)
            (aimsAlong[i], aimsUp[i]) = axes.ToLocal(targets[i].X, targets[i].Y);
        var (half, rise) = (form.Width / 2 + Inset, form.Height / 2);
        var (wideHalf, wideRise) = ((form.Width + Margins) / 2, (form.Height + Margins) / 2);
        var (lowest, highest) = (window.MinY + rise, window.MaxY - rise);
        FindStations(lowest, highest, aimsUp, form.Height / 2, rows);
        foreach (var up in angle == 0 ? WithRowsBetween(lowest, highest, form.Height / 3) : rows)
        {
            List<(double From, double To)>? withMargins = null;
            foreach (var room in turned.RoomIn(up - rise, up + rise, 2 * half))
            {
                var from = Math.Max(room.From + half, window.MinX + half - Inset);
                var to = Math.Min(room.To - half, window.MaxX - half + Inset);
                FindStations(from, to, aimsAlong, form.Width / 4, places);
                foreach (var along in places)
                {
                    HasFitted = true;
                    var box = axes with { X = along * cos - up * sin, Y = along * sin + up * cos };
                    var astray = Plane.Length(box.X - Ideal.X, box.Y - Ideal.Y);
                    var cramped = Math.Min(along - room.From, room.To - along) - half < 1 ? 0.05 : 0;
                    var penalty = (1 - offAxis) * (0.95 * astray / (astray + Math.Sqrt(size) / 6) + cramped) + offAxis;
                    withMargins ??= keepsOffEdges ? turned.RoomIn(up - wideRise, up + wideRise, 2 * wideHalf) : [];
                    var grazes = keepsOffEdges && !HasRoomFor(withMargins, along, wideHalf);
                    pool.Offer(new(new(box), form), grazes ? (1 + penalty) / 2 : penalty);
                }
            }
        }
    }

    private static bool HasRoomFor(List<(double From, double To)> rooms, double middle, double half)
    {
        foreach (var (from, to) in rooms)
        {
            if (from <= middle - half && middle + half <= to)
                return true;
        }

        return false;
    }

    /// <summary>The rows and then, if nothing has fitted in them, closer ones: a ring or a zigzag has level room in few places.</summary>
    private IEnumerable<double> WithRowsBetween(double lowest, double highest, double step)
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
    private void FindStations(double from, double to, ReadOnlySpan<double> aims, double fine, List<double> stations)
    {
        const int CloseSteps = 2;
        stations.Clear();
        if (from > to)
            return;

        void Add(double station)
        {
            station = Math.Clamp(station, from, to);
            if (!stations.Contains(station))
                stations.Add(station);
        }

        Add(aims[0]);
        var count = (int)Math.Min(2 * steps, (to - from) / 2);
        for (var i = 0; i <= count; i++)
            Add(count == 0 ? (from + to) / 2 : from + (to - from) * i / count);
        for (var i = -CloseSteps; i <= CloseSteps && to - from > 2 * steps * fine; i++)
            Add(stations[0] + i * fine);
        foreach (var aim in aims)
            Add(aim);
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
            var leader = LeaderTo(box, Shape, slot.X, slot.Y);
            var footprint = Footprint.WithLeader(box, pool.Surroundings.Symbols.ShortOf(leader));
            var candidate = new Candidate(footprint, form) { HasLeader = true, Position = PointRing.PositionAt(bearing) };
            var penalty = 0.4 * PointRing.PenaltyAt(bearing) + 0.6 * (1 - gap / distance);
            pool.Offer(candidate, penalty + (slot.Style.Overhang > 0 ? Overhangs.PenaltyOfLeader : 0));
        }
    }

    /// <summary>From the label towards the area's middle, ending a little inside the edge.</summary>
    public static Leader LeaderTo(in Box box, AreaShape area, double middleX, double middleY)
    {
        const double Depth = 5;
        var (toX, toY) = box.NearestSpot(middleX, middleY);
        var way = BoxGeometry.OfSegment(toX, toY, middleX, middleY);
        for (var length = OutsideGap + Depth; length < way.Width; length += 2)
        {
            var (x, y) = (toX + length * way.Cos, toY + length * way.Sin);
            if (area.Rough.Contains(x, y) && area.Rough.Contains(x - Depth * way.Cos, y - Depth * way.Sin))
                return new(x, y, toX, toY);
        }

        return new(middleX, middleY, toX, toY);
    }
}
