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
    private static IEnumerable<Coordinate> Entries(Polygon area, Coordinate spot, double dx, double dy, double reach) =>
        from stretch in Crossings.Inside(area, spot, dx, dy)
        where stretch.Enter < reach && stretch.Leave > -reach
        let middle = (Math.Max(stretch.Enter, -reach) + Math.Min(stretch.Leave, reach)) / 2
        select new Coordinate(spot.X + dx * middle, spot.Y + dy * middle);
}
