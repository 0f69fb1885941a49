using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Api;

/// <summary>Copies a caller's geometry into the form that the engine expects: of one kind, valid, and cut far beyond the frame.</summary>
internal static class GivenGeometry
{
    private const double Overhang = 8192;
    private const double Farthest = 1e12;

    public static GeometryFactory Factory { get; } = new NtsGeometryServices(GeometryOverlay.NG).CreateGeometryFactory();

    public static bool IsSound(Coordinate spot) => Math.Abs(spot.X) <= Farthest && Math.Abs(spot.Y) <= Farthest;

    /// <summary>Null if it has no place, length or area.</summary>
    public static Geometry? Prepare(Geometry given, double width, double height)
    {
        var parts = PartsOf(given).ToList();
        var dimension = parts.Select(part => part.Dimension).DefaultIfEmpty().Max();
        if (Only(dimension, parts.Select(Copy).OfType<Geometry>()) is not { } whole)
            return null;
        if (dimension == Dimension.Point)
            return whole;

        try
        {
            var valid = dimension == Dimension.Curve || whole.IsValid ? whole : Only(dimension, PartsOf(GeometryFixer.Fix(whole)));
            var reach = new Envelope(-Overhang, width + Overhang, -Overhang, height + Overhang);
            return valid is null || reach.Covers(valid.EnvelopeInternal)
                ? valid
                : Only(dimension, PartsOf(valid.Intersection(Factory.ToGeometry(reach)))) ?? valid;
        }
        catch (TopologyException)
        {
            return whole;
        }
    }

    private static IEnumerable<Geometry> PartsOf(Geometry geometry) =>
        geometry is GeometryCollection members ? members.Geometries.SelectMany(PartsOf) : geometry.IsEmpty ? [] : [geometry];

    private static Geometry? Only(Dimension dimension, IEnumerable<Geometry> parts) =>
        parts.Where(part => part.Dimension == dimension).ToList() is { Count: > 0 } kept ? Factory.BuildGeometry(kept) : null;

    private static Geometry? Copy(Geometry part) => part switch
    {
        Polygon area => Ring(area.Shell) is { } shell
            ? Factory.CreatePolygon(shell, [.. area.Holes.Select(Ring).OfType<LinearRing>()])
            : null,
        LineString => Vertices(part) is { Length: >= 2 } path ? Factory.CreateLineString(path) : null,
        _ => Factory.CreatePoint(Vertices(part)[0]),
    };

    private static LinearRing? Ring(LinearRing ring) => Vertices(ring) is { Length: >= 4 } path ? Factory.CreateLinearRing(path) : null;

    private static Coordinate[] Vertices(Geometry part) =>
        CoordinateArrays.RemoveRepeatedPoints(Array.ConvertAll(part.Coordinates, spot => new Coordinate(spot.X, spot.Y)));
}
