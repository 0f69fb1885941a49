using MapLabel.Engine.Styles;
using NetTopologySuite.Algorithm.Construct;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Simplify;

namespace MapLabel.Advisors.Areas;

/// <summary>
/// Where geometry alone puts a label: at the spot of the area's core that is nearest to its centroid, or to the upper left corner
/// of its bounding box. These are the rule-generated labels of pre-training, and the fallback for an area without a peak.
/// </summary>
internal static class LabelRule
{
    /// <summary>Finer outlines are simplified first, since shrinking a jagged ring takes quadratic time.</summary>
    private const int MostVertices = 500;

    public static Coordinate Place(Polygon area, AreaPlacement style) => Place(area, CoreOf(area, style), style);

    public static Coordinate Place(Polygon area, Geometry core, AreaPlacement style)
    {
        var box = area.EnvelopeInternal;
        var aim = style == AreaPlacement.UpperLeft ? new Point(box.MinX, box.MaxY) : area.Centroid;
        if (!core.IsEmpty && DistanceOp.NearestPoints(core, aim) is [var nearest, _] && Interior.Holds(area, nearest))
            return nearest;

        return area.InteriorPoint.Coordinate;
    }

    /// <summary>What remains when the area shrinks by 0.6 (centre) or 0.5 (upper left) of the radius of its largest inner circle.</summary>
    public static Geometry CoreOf(Polygon area, AreaPlacement style)
    {
        var shape = Tamed(area);
        if (!HasWidth(shape))
            return Polygon.Empty;

        var radius = LargestCircle(shape).GetRadiusLine().Length;
        return shape.Buffer(-radius * (style == AreaPlacement.UpperLeft ? 0.5 : 0.6), new BufferParameters(quadrantSegments: 4));
    }

    /// <summary>The pole of inaccessibility: the spot furthest from the boundary.</summary>
    public static Coordinate PoleOf(Polygon area) =>
        (Tamed(area) is var shape && HasWidth(shape) ? LargestCircle(shape).GetCenter() : area.InteriorPoint).Coordinate;

    private static bool HasWidth(Geometry shape) => shape.Area > 1e-9 * shape.Length * shape.Length;

    // Area over perimeter lies between half the radius and all of it for convex shapes, so the tolerance follows the radius.
    private static MaximumInscribedCircle LargestCircle(Geometry shape) => new(shape, 0.08 * shape.Area / shape.Length);

    private static Geometry Tamed(Polygon area)
    {
        Geometry shape = area;
        for (var tolerance = area.EnvelopeInternal.MaxExtent / 2000; shape.NumPoints > MostVertices && tolerance > 0; tolerance *= 2)
            shape = new DouglasPeuckerSimplifier(shape) { DistanceTolerance = tolerance, EnsureValidTopology = false }.GetResultGeometry();

        return shape.IsValid ? shape : GeometryFixer.Fix(shape).Buffer(0);
    }
}
