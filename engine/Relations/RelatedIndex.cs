using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Relations;

/// <summary>A segment of a line or of an area's outline. A point is one without length.</summary>
internal readonly record struct RelatedEdge(double X0, double Y0, double X1, double Y1, uint Name, bool IsOutline)
{
    /// <summary>Whether it is the outline of a land that is only there to bound the sea.</summary>
    public bool IsOfLand { get; init; }

    public Rect Bounds() => Rect.Between(X0, Y0, X1, Y1);

    public Box AsBox() => BoxGeometry.OfSegment(X0, Y0, X1, Y1);
}

/// <summary>The features of one selection, for asking what lies where. Threads may share it.</summary>
internal sealed class RelatedIndex
{
    /// <summary>The ground is looked at this many px to each side of an outline. Narrower gaps are slivers.</summary>
    private const double Beside = 0.25;

    private readonly bool isRestSea;
    private readonly bool haveCoasts;
    private readonly RelatedShape[] areas;
    private readonly IndexedPointInAreaLocator?[] locators;
    private readonly RectIndex areaIndex;
    private readonly RelatedEdge[] edges;
    private readonly RectIndex edgeIndex;
    private readonly Lazy<RectIndex> junctions;

    public RelatedIndex(RelatedFeatures features)
    {
        isRestSea = features.IsRestSea;
        haveCoasts = features.HaveCoasts;
        areas = [.. features.Shapes.Where(shape => shape.Geometry is Polygon)];
        locators = new IndexedPointInAreaLocator[areas.Length];
        areaIndex = new RectIndex(Array.ConvertAll(areas, area => Rect.Of(area.Geometry)));
        edges = [.. features.Shapes.SelectMany(EdgesOf)];
        edgeIndex = new RectIndex(Array.ConvertAll(edges, edge => edge.Bounds()));
        junctions = new Lazy<RectIndex>(() => Junctions.Among(edges, edgeIndex));
    }

    public static RelatedIndex Empty { get; } = new(new RelatedFeatures("", IsRestSea: false, []));

    /// <summary>Each as a rectangle without size.</summary>
    public RectIndex JunctionSpots => junctions.Value;

    public ref readonly RelatedEdge this[int edge] => ref edges[edge];

    public void FindEdges(in Rect area, List<int> found) => edgeIndex.Find(area, found);

    /// <summary>Whether a spot lies on one of the areas.</summary>
    /// <param name="ignored">The name of the areas that do not count, or zero.</param>
    /// <param name="found">Scratch space.</param>
    public bool Covers(double x, double y, uint ignored, List<int> found)
    {
        var isOnLand = false;
        areaIndex.Find(Rect.At(x, y), found);
        foreach (var area in found)
        {
            if (ignored != 0 && areas[area].Name == ignored)
                continue;
            if (!Holds(area, x, y))
                continue;
            if (!areas[area].IsLand)
                return true;
            isOnLand = true;
        }

        return isRestSea && !isOnLand;
    }

    /// <summary>
    /// Whether the features end at a spot on an edge. They do not where two of their areas adjoin, as at a border.
    /// </summary>
    public bool EndAt(in RelatedEdge edge, double x, double y, uint ignored, List<int> found)
    {
        if (!edge.IsOutline)
            return true;
        var way = edge.AsBox();
        var (left, up) = (Beside * way.Sin, Beside * way.Cos);
        return Covers(x - left, y + up, ignored, found) != Covers(x + left, y - up, ignored, found);
    }

    /// <summary>Whether a country's outline has no land beyond a spot on it.</summary>
    public bool IsCoast(in RelatedEdge edge, double x, double y, List<int> found)
    {
        if (!haveCoasts || !edge.IsOutline)
            return false;

        bool IsOnLand(double besideX, double besideY)
        {
            areaIndex.Find(Rect.At(besideX, besideY), found);
            return found.Exists(area => Holds(area, besideX, besideY));
        }

        var way = edge.AsBox();
        var (left, up) = (Beside * way.Sin, Beside * way.Cos);
        return !IsOnLand(x - left, y + up) || !IsOnLand(x + left, y - up);
    }

    private bool Holds(int area, double x, double y)
    {
        var locator = locators[area] ??= new IndexedPointInAreaLocator(areas[area].Geometry);
        return locator.Locate(new Coordinate(x, y)) != Location.Exterior;
    }

    private static IEnumerable<RelatedEdge> EdgesOf(RelatedShape shape)
    {
        if (shape.Geometry is Point point)
            yield return new RelatedEdge(point.X, point.Y, point.X, point.Y, shape.Name, IsOutline: false);

        LineString[] lines = shape.Geometry switch
        {
            Polygon polygon => [polygon.Shell, .. polygon.Holes],
            LineString line => [line],
            _ => [],
        };
        foreach (var spots in lines.Select(SpotSequence.SpotsOf))
        {
            for (var i = 1; i < spots.Length; i++)
            {
                var (from, to) = (spots[i - 1], spots[i]);
                var edge = new RelatedEdge(from.X, from.Y, to.X, to.Y, shape.Name, shape.Geometry is Polygon);
                if (from != to)
                    yield return edge with { IsOfLand = shape.IsLand };
            }
        }
    }
}
