using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas;

internal static class Crossings
{
    /// <summary>
    /// The stretches of a line that lie inside an area, as distances from <paramref name="origin"/> along the unit vector.
    /// </summary>
    public static IEnumerable<(double Enter, double Leave)> Inside(Polygon area, Coordinate origin, double dx, double dy)
    {
        var crossings = new List<double>();
        foreach (var ring in area.Holes.Prepend(area.Shell))
        {
            var points = ring.Coordinates;
            for (var i = 1; i < points.Length; i++)
            {
                var (from, to) = (Project(points[i - 1]), Project(points[i]));
                if (from.Across > 0 != to.Across > 0)
                    crossings.Add(from.Along + (to.Along - from.Along) * from.Across / (from.Across - to.Across));
            }
        }

        return crossings.Order().Chunk(2).Select(pair => (pair[0], pair[^1]));

        (double Along, double Across) Project(Coordinate point) =>
            ((point.X - origin.X) * dx + (point.Y - origin.Y) * dy, (point.Y - origin.Y) * dx - (point.X - origin.X) * dy);
    }
}
