using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Relations;

/// <summary>The nearest spot of some features' lines and outlines.</summary>
/// <param name="Way">The edge that it lies on.</param>
internal readonly record struct NearestSpot(double X, double Y, double Distance, Box Way);

/// <summary>Measures spots and boxes against the features of one selection. One for each thread.</summary>
internal sealed class RelatedProbe(RelatedIndex index)
{
    /// <summary>The search for the nearest spot starts within so many px, and widens from there.</summary>
    private const double FirstRadius = 24;

    // A box that an outline cuts is sampled in so many rows, with columns about as far apart.
    private const int Rows = 3;
    private const int MostColumns = 24;

    /// <summary>The least share that counts as on, or off, where an outline cuts a box between the samples.</summary>
    private const double LeastShare = 0.01;

    private readonly List<int> edges = [];
    private readonly List<int> scratch = [];

    /// <summary>The name of the features that do not count, which are the label's own. Zero if all count.</summary>
    public uint Ignored { get; set; }

    /// <summary>Whether an outline counts also where two of the areas adjoin.</summary>
    public bool SeesBorders { get; set; }

    public bool Covers(double x, double y) => index.Covers(x, y, Ignored, scratch);

    /// <summary>Null if there is none within the range.</summary>
    public NearestSpot? Nearest(double x, double y, double range)
    {
        for (var radius = Math.Min(FirstRadius, range); ; radius = Math.Min(4 * radius, range))
        {
            if (NearestWithin(x, y, radius) is { } nearest)
                return nearest;
            if (radius >= range)
                return null;
        }
    }

    /// <summary>
    /// The share of a box that lies on the areas. It is 0 or 1 only if no part lies on them, or off them.
    /// </summary>
    public double ShareCovered(in Box box)
    {
        if (!IsCut(box, byOutlines: true))
            return Covers(box.X, box.Y) ? 1 : 0;

        var columns = Math.Clamp((int)(Rows * box.Width / Math.Max(box.Height, 1)), 1, MostColumns);
        var covered = 0;
        for (var sample = 0; sample < Rows * columns; sample++)
        {
            var along = box.Width * ((sample % columns + 0.5) / columns - 0.5);
            var up = box.Height * ((sample / columns + 0.5) / Rows - 0.5);
            covered += Covers(box.X + along * box.Cos - up * box.Sin, box.Y + along * box.Sin + up * box.Cos) ? 1 : 0;
        }

        return Math.Clamp((double)covered / (Rows * columns), LeastShare, 1 - LeastShare);
    }

    /// <summary>Whether an area's outline runs through a box, or else whether a line or a point is in it.</summary>
    public bool IsCut(in Box box, bool byOutlines)
    {
        var inside = Rect.Around(0, 0, box.Width / 2, box.Height / 2).Grow(-BoxGeometry.Tolerance);
        FindEdges(box.Bounds());
        foreach (var entry in edges)
        {
            ref readonly var edge = ref index[entry];
            var (from, to) = (box.ToLocal(edge.X0, edge.Y0), box.ToLocal(edge.X1, edge.Y1));
            if (edge.IsOutline != byOutlines
                || !inside.Clips(from.Along, from.Up, to.Along, to.Up, out var start, out var end))
                continue;
            if (EndsAt(edge, (start + end) / 2))
                return true;
        }

        return false;
    }

    /// <summary>Whether the straight way between two spots crosses a line, or leaves or enters the areas.</summary>
    public bool LiesBetween(double x0, double y0, double x1, double y1)
    {
        FindEdges(Rect.Between(x0, y0, x1, y1));
        foreach (var entry in edges)
        {
            ref readonly var edge = ref index[entry];
            if (Plane.SegmentsCross(x0, y0, x1, y1, edge.X0, edge.Y0, edge.X1, edge.Y1) && EndsAt(edge, share: 0.5))
                return true;
        }

        return false;
    }

    public bool HasJunctionWithin(double gap, in Box box)
    {
        var spots = index.JunctionSpots;
        spots.Find(box.Bounds().Grow(gap), scratch);
        foreach (var junction in scratch)
        {
            if (box.SquaredDistanceTo(spots[junction].MinX, spots[junction].MinY) <= gap * gap)
                return true;
        }

        return false;
    }

    /// <summary>The spots at which lines of another name cross a line, or end on it.</summary>
    public List<(double X, double Y)> JunctionsWith(Polyline line, uint name)
    {
        const double WidestGap = 0.5;
        const double LeastSine = 0.2;
        List<(double, double)> spots = [];
        for (var i = 1; i < line.Vertices.Length; i++)
        {
            var (from, to) = (line.Vertices[i - 1], line.Vertices[i]);
            var own = new LineSegment(from.X, from.Y, to.X, to.Y);
            FindEdges(Rect.Between(from.X, from.Y, to.X, to.Y).Grow(WidestGap));
            foreach (var edge in edges.Select(entry => index[entry])
                .Where(edge => !edge.IsOutline && edge.Name != name))
            {
                var other = new LineSegment(edge.X0, edge.Y0, edge.X1, edge.Y1);
                var nearest = own.ClosestPoints(other);
                if (nearest[0].Distance(nearest[1]) <= WidestGap
                    && Math.Abs(Math.Sin(own.Angle - other.Angle)) > LeastSine)
                    spots.Add((nearest[0].X, nearest[0].Y));
            }
        }

        return spots;
    }

    private NearestSpot? NearestWithin(double x, double y, double radius)
    {
        NearestSpot? nearest = null;
        FindEdges(Rect.Around(x, y, radius, radius));

        // Of two edges that meet in the nearest spot, the first wins, whatever the index's cells.
        edges.Sort();
        foreach (var entry in edges)
        {
            ref readonly var edge = ref index[entry];
            var squared = Plane.SquaredDistanceToSegment(x, y, edge.X0, edge.Y0, edge.X1, edge.Y1, out var share);
            var distance = Math.Sqrt(squared);
            if (distance > radius || distance >= nearest?.Distance || !EndsAt(edge, share: 0.5))
                continue;
            var (spotX, spotY) = (double.Lerp(edge.X0, edge.X1, share), double.Lerp(edge.Y0, edge.Y1, share));
            nearest = new NearestSpot(spotX, spotY, distance, edge.AsBox());
        }

        return nearest;
    }

    private bool EndsAt(in RelatedEdge edge, double share)
    {
        var (x, y) = (double.Lerp(edge.X0, edge.X1, share), double.Lerp(edge.Y0, edge.Y1, share));
        if (SeesBorders && index.IsCoast(edge, x, y, scratch))
            return false;
        return (SeesBorders && !edge.IsOfLand) || index.EndAt(edge, x, y, Ignored, scratch);
    }

    private void FindEdges(in Rect area)
    {
        index.FindEdges(area, edges);
        if (Ignored != 0)
            edges.RemoveAll(entry => index[entry].Name == Ignored);
    }
}
