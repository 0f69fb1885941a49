using MapLabel.Engine.Shapes;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Relations;

/// <summary>
/// Finds the spots from which lines run three ways or more, whether they share a vertex there or not.
/// </summary>
internal static class Junctions
{
    /// <summary>Spots are one if they are the same to an eighth of a px.</summary>
    private const double GridPerPixel = 8;

    /// <summary>Arms are one if they run the same way to a degree, as two lines on one street do.</summary>
    private const int Degrees = 360;
    private const int FewestArms = 3;

    public static RectIndex Among(RelatedEdge[] edges, RectIndex index)
    {
        SortedDictionary<(double X, double Y), HashSet<int>> arms = [];
        var intersector = new RobustLineIntersector();
        List<int> found = [];
        for (var first = 0; first < edges.Length; first++)
        {
            index.Find(edges[first].Bounds(), found);
            foreach (var second in found)
            {
                var (a, b) = (edges[first], edges[second]);
                if (second <= first || a.IsOutline || b.IsOutline)
                    continue;
                intersector.ComputeIntersection(new(a.X0, a.Y0), new(a.X1, a.Y1), new(b.X0, b.Y0), new(b.X1, b.Y1));
                if (intersector.IntersectionNum != 1)
                    continue;

                var spot = intersector.GetIntersection(0);
                var key = (OnGrid(spot.X), OnGrid(spot.Y));
                if (!arms.TryGetValue(key, out var ways))
                    arms[key] = ways = [];
                AddArms(ways, spot, a);
                AddArms(ways, spot, b);
            }
        }

        var junctions = arms.Where(spot => spot.Value.Count >= FewestArms);
        return new RectIndex([.. junctions.Select(spot => Rect.At(spot.Key.X, spot.Key.Y))]);
    }

    private static double OnGrid(double value) => Math.Round(value * GridPerPixel) / GridPerPixel;

    private static void AddArms(HashSet<int> ways, Coordinate spot, in RelatedEdge edge)
    {
        foreach (var (x, y) in (ReadOnlySpan<(double, double)>)[(edge.X0, edge.Y0), (edge.X1, edge.Y1)])
        {
            if (Plane.Length(x - spot.X, y - spot.Y) < 1 / GridPerPixel)
                continue;
            var way = double.RadiansToDegrees(Math.Atan2(y - spot.Y, x - spot.X));
            ways.Add(((int)Math.Round(way) + Degrees) % Degrees);
        }
    }
}
