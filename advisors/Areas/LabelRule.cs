using MapLabel.Engine.Styles;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Construct;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Simplify;

namespace MapLabel.Advisors.Areas;

/// <summary>
/// Where geometry alone puts a label: at the spot of the area's core that is nearest to its centre of room, or to the upper left
/// corner of its bounding box. These are the rule-generated labels of pre-training, and the fallback for an area without a peak.
/// </summary>
/// <param name="Core">What remains when the area shrinks by half the radius of its largest inner circle.</param>
/// <param name="CentreOfRoom">The centroid, with each spot weighted by its distance from the boundary. Null for the upper left.</param>
internal sealed record LabelRule(Polygon Area, Geometry Core, Point? CentreOfRoom)
{
    /// <summary>Finer outlines are simplified first, since shrinking a jagged ring takes quadratic time.</summary>
    private const int MostVertices = 500;

    /// <summary>The centre of room is summed over a grid of about so many spots, in no more rows or columns than that.</summary>
    private const int Samples = 800;

    public static Coordinate Place(Polygon area, AreaPlacement style) => For(area, style).Spot();

    public static LabelRule For(Polygon area, AreaPlacement style)
    {
        if (Tamed(area) is not { } shape)
            return new(area, Polygon.Empty, null);

        var core = shape.Buffer(-LargestCircle(shape).GetRadiusLine().Length / 2, new BufferParameters(quadrantSegments: 4));
        return new(area, core, style == AreaPlacement.UpperLeft ? null : FindCentreOfRoom(shape));
    }

    /// <summary>The pole of inaccessibility: the spot furthest from the boundary.</summary>
    public static Coordinate PoleOf(Polygon area) =>
        (Tamed(area) is { } shape ? LargestCircle(shape).GetCenter() : area.InteriorPoint).Coordinate;

    public Coordinate Spot()
    {
        var aim = CentreOfRoom ?? new Point(Area.EnvelopeInternal.MinX, Area.EnvelopeInternal.MaxY);
        if (!Core.IsEmpty && DistanceOp.NearestPoints(Core, aim) is [var nearest, _] && Interior.Holds(Area, nearest))
            return nearest;

        return Area.InteriorPoint.Coordinate;
    }

    /// <summary>The rule for the same area, turned or mirrored, without the slow work being done again.</summary>
    public LabelRule Turned(AffineTransformation turn) =>
        new((Polygon)turn.Transform(Area), turn.Transform(Core), CentreOfRoom is null ? null : (Point)turn.Transform(CentreOfRoom));

    private static Point FindCentreOfRoom(Polygon shape)
    {
        var (box, middle) = (shape.EnvelopeInternal, shape.EnvelopeInternal.Centre);
        var step = Math.Max(Math.Sqrt(shape.Area / Samples), box.MaxExtent / Samples);
        var rings = shape.Holes.Prepend(shape.Shell).Select(ring => ring.Coordinates).ToList();
        double weight = 0, x = 0, y = 0;
        for (var row = -Math.Floor(box.Height / 2 / step); row * step < box.Height / 2; row++)
        {
            foreach (var (enter, leave) in Crossings.Inside(shape, new(middle.X, middle.Y + row * step), 1, 0))
            {
                for (var column = Math.Ceiling(enter / step); column * step < leave; column++)
                {
                    var spot = new Coordinate(middle.X + column * step, middle.Y + row * step);
                    var clearance = rings.Min(ring => DistanceComputer.PointToSegmentString(spot, ring));
                    (weight, x, y) = (weight + clearance, x + clearance * column, y + clearance * row);
                }
            }
        }

        return weight > 0 ? new(middle.X + step * x / weight, middle.Y + step * y / weight) : shape.Centroid;
    }

    // Area over perimeter lies between half the radius and all of it for convex shapes, so the tolerance follows the radius.
    private static MaximumInscribedCircle LargestCircle(Polygon shape) => new(shape, 0.08 * shape.Area / shape.Length);

    /// <summary>A valid polygon with few vertices, or null for an area that has no width to speak of.</summary>
    private static Polygon? Tamed(Polygon area)
    {
        Geometry shape = area;
        for (var tolerance = area.EnvelopeInternal.MaxExtent / 2000; shape.NumPoints > MostVertices && tolerance > 0; tolerance *= 2)
            shape = new DouglasPeuckerSimplifier(shape) { DistanceTolerance = tolerance, EnsureValidTopology = false }.GetResultGeometry();

        var largest = PolygonExtracter.GetPolygons(shape.IsValid ? shape : GeometryFixer.Fix(shape)).MaxBy(part => part.Area);
        return largest is Polygon polygon && polygon.Area > 1e-9 * polygon.Length * polygon.Length ? polygon : null;
    }
}
