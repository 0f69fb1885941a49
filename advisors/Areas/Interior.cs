using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas;

/// <summary>Decides whether a peak belongs to an area.</summary>
internal static class Interior
{
    private static readonly double Diagonal = Math.Sqrt(0.5);

    private static readonly (double X, double Y)[] Directions = [(1, 0), (0, 1), (Diagonal, Diagonal), (Diagonal, -Diagonal)];

    public static bool Holds(Polygon area, Coordinate spot) => SimplePointInAreaLocator.Locate(spot, area) == Location.Interior;

    /// <summary>
    /// The spot itself if it is inside. A strip can be narrower than a pixel, so a spot that misses by less than
    /// <paramref name="reach"/> is moved into it. Null if the area is further off.
    /// </summary>
    public static Coordinate? Near(Polygon area, Coordinate spot, double reach)
    {
        if (Holds(area, spot))
            return spot;

        return Directions
            .SelectMany(direction => Entries(area, spot, direction.X, direction.Y, reach))
            .OrderBy(spot.Distance)
            .FirstOrDefault(entry => Holds(area, entry));
    }

    /// <summary>On the line through the spot, a point in each stretch that is inside and within reach.</summary>
    private static IEnumerable<Coordinate> Entries(Polygon area, Coordinate spot, double dx, double dy, double reach)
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

        crossings.Sort();
        for (var i = 1; i < crossings.Count; i += 2)
        {
            var (enter, leave) = (Math.Max(crossings[i - 1], -reach), Math.Min(crossings[i], reach));
            if (enter < leave)
                yield return new(spot.X + dx * (enter + leave) / 2, spot.Y + dy * (enter + leave) / 2);
        }

        (double Along, double Across) Project(Coordinate point) =>
            ((point.X - spot.X) * dx + (point.Y - spot.Y) * dy, (point.Y - spot.Y) * dx - (point.X - spot.X) * dy);
    }
}
