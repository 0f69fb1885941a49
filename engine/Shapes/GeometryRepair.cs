using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Shapes;

/// <summary>What checking an area found.</summary>
internal enum Soundness { Valid, Repaired, TooJaggedToCheck, TooTangledToRepair, Empty }

/// <summary>Makes areas valid, and cuts off what lies far beyond a map, for files and for the library alike.</summary>
internal static class GeometryRepair
{
    /// <summary>Geometry is cut this many px beyond the frame, so that no step walks a line that nobody sees.</summary>
    public const double Overhang = 8192;

    public static GeometryFactory Factory { get; } = new(
        new PrecisionModel(), 0, CoordinateArraySequenceFactory.Instance, new NtsGeometryServices(GeometryOverlay.NG));

    /// <summary>Returns the area as it was, unless it was repaired.</summary>
    public static (Geometry Area, Soundness Soundness) Check(Geometry area)
    {
        var tangle = Tangle.Of(area);
        if (tangle.IsBeyondRepair)
            return (area, Soundness.TooTangledToRepair);
        if (tangle.IsSlowToCheck)
            return (area, Soundness.TooJaggedToCheck);
        if (Validity.Holds(area))
            return (area, Soundness.Valid);

        try
        {
            var mended = Only(Dimension.Surface, GeometryFixer.Fix(area));
            return mended is null ? (area, Soundness.Empty) : (mended, Soundness.Repaired);
        }
        catch (Exception error) when (error is TopologyException or ArgumentException)
        {
            // The second comes from a ring so small that its scale is no longer a number.
            return (area, Soundness.Empty);
        }
    }

    /// <summary>A line or a valid area, cut to a rectangle. One that lies wholly outside stays as it is.</summary>
    public static Geometry Trim(Geometry geometry, Envelope reach)
    {
        var extent = geometry.EnvelopeInternal;
        if (reach.Covers(extent) || !reach.Intersects(extent))
            return geometry;
        if (geometry.Dimension == Dimension.Curve && Tangle.Of(geometry).IsBeyondRepair)
            return geometry;

        try
        {
            return Only(geometry.Dimension, geometry.Intersection(Factory.ToGeometry(reach))) ?? geometry;
        }
        catch (TopologyException)
        {
            return geometry;
        }
    }

    /// <summary>The members of one dimension, as a single or a multi-part geometry. Null if there are none.</summary>
    public static Geometry? Only(Dimension dimension, Geometry geometry)
    {
        var members = PartsOf(geometry).Where(part => part.Dimension == dimension).ToList();
        return members.Count == 0 ? null : Factory.BuildGeometry(members);
    }

    /// <summary>The points, lines and polygons that are not empty, however deeply they are collected.</summary>
    public static IEnumerable<Geometry> PartsOf(Geometry geometry) => geometry switch
    {
        GeometryCollection members => members.Geometries.SelectMany(PartsOf),
        { IsEmpty: true } => [],
        _ => [geometry],
    };
}
