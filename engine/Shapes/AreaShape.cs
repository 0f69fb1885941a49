using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>What the eye takes from an area: its main axis, how long it is, and its middle.</summary>
internal sealed class AreaShape
{
    private const int MostEdges = 600;
    private const int SeedRows = 9;

    /// <summary>How much clearance, in px, the middle gives up to come one px nearer to the centroid.</summary>
    private const double PullOfCentroid = 0.35;

    private readonly (double X, double Y) centroid;

    public AreaShape(Polygon polygon)
    {
        Rough = Outline.Of(polygon, MostEdges);
        IsRoughExact = polygon.NumPoints <= MostEdges;

        // The shell's moments of area, about a vertex so that large coordinates cost no digits.
        var shell = polygon.Shell.CoordinateSequence;
        double ox = shell.GetX(0), oy = shell.GetY(0), area = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0;
        for (var i = 0; i + 1 < shell.Count; i++)
        {
            double x0 = shell.GetX(i) - ox, y0 = shell.GetY(i) - oy, x1 = shell.GetX(i + 1) - ox, y1 = shell.GetY(i + 1) - oy;
            var cross = x0 * y1 - x1 * y0;
            area += cross / 2;
            x += (x0 + x1) * cross / 6;
            y += (y0 + y1) * cross / 6;
            xx += (x0 * x0 + x0 * x1 + x1 * x1) * cross / 12;
            yy += (y0 * y0 + y0 * y1 + y1 * y1) * cross / 12;
            xy += (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) * cross / 24;
        }

        if (Math.Abs(area) < 1e-6)
        {
            centroid = ((Rough.Bounds.MinX + Rough.Bounds.MaxX) / 2, (Rough.Bounds.MinY + Rough.Bounds.MaxY) / 2);
            return;
        }

        (x, y) = (x / area, y / area);
        (xx, yy, xy) = (xx / area - x * x, yy / area - y * y, xy / area - x * y);
        var spread = Plane.Length((xx - yy) / 2, xy);
        centroid = (ox + x, oy + y);
        Axis = Math.Atan2(2 * xy, xx - yy) / 2;
        Elongation = Math.Sqrt(((xx + yy) / 2 + spread) / Math.Max((xx + yy) / 2 - spread, 1e-9));
    }

    /// <summary>The outline with a bounded number of edges.</summary>
    public Outline Rough { get; }

    public bool IsRoughExact { get; }

    /// <summary>The main axis in radians, from -π/2 to π/2.</summary>
    public double Axis { get; }

    /// <summary>Length over breadth.</summary>
    public double Elongation { get; } = 1;

    /// <summary>
    /// A spot well inside that leans to the centroid. The pole of inaccessibility alone wanders off into any wide corner.
    /// </summary>
    public (double X, double Y) Middle() => Best(
        (x, y) => -PullOfCentroid * Plane.Length(x - centroid.X, y - centroid.Y), perClearance: 1, enough: double.MaxValue);

    /// <summary>The spot nearest to the upper left that keeps a margin from the edges, as far as there is room for one.</summary>
    public (double X, double Y) UpperLeft(double margin) => Best((x, y) => y - x, perClearance: 4, enough: margin);

    private static List<(double From, double To)> Widest(List<(double From, double To)> rooms)
    {
        const int Most = 4;
        return rooms.Count <= Most ? rooms : [.. rooms.OrderBy(room => room.From - room.To).Take(Most)];
    }

    /// <summary>Seeds from scan lines, so that thin areas are found, and then a pattern search.</summary>
    /// <param name="merit">Of a spot in itself. Each px of clearance adds to it, until there is enough.</param>
    private (double X, double Y) Best(Func<double, double, double> merit, double perClearance, double enough)
    {
        var (best, highest) = (centroid, double.MinValue);
        Try(centroid.X, centroid.Y);
        for (var row = 0; row < SeedRows; row++)
        {
            var y = Rough.Bounds.MinY + (row + 0.5) / SeedRows * Rough.Bounds.Height();
            foreach (var (from, to) in Widest(Rough.RoomIn(y, y, 0)))
                Try((from + to) / 2, y);
        }

        var step = Math.Max(Rough.Bounds.Width(), Rough.Bounds.Height()) / 8;
        for (var tries = 0; tries < 40 && step > 0.25; tries++)
        {
            var (x, y) = best;
            for (var neighbour = 0; neighbour < 9; neighbour++)
                Try(x + (neighbour % 3 - 1) * step, y + (neighbour / 3 - 1) * step);
            if (best == (x, y))
                step /= 2;
        }

        return best;

        void Try(double x, double y)
        {
            var own = merit(x, y);
            var clearance = Rough.Clearance(x, y, ofInterest: Math.Max(0, (highest - own) / perClearance));
            if (clearance > 0 && own + perClearance * Math.Min(clearance, enough) is var score && score > highest + 1e-6)
                (best, highest) = ((x, y), score);
        }
    }
}
