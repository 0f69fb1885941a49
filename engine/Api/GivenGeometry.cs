using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Api;

/// <summary>Copies a caller's geometry into the form that the engine expects: of one kind, valid, and cut far beyond the frame.</summary>
internal static class GivenGeometry
{
    private const double Farthest = 1e12;

    private static GeometryFactory Factory => GeometryRepair.Factory;

    public static bool IsSound(Coordinate spot) => Math.Abs(spot.X) <= Farthest && Math.Abs(spot.Y) <= Farthest;

    /// <summary>Null if it has no place, length or area.</summary>
    public static Geometry? Prepare(Geometry given, double width, double height)
    {
        var parts = GeometryRepair.PartsOf(given).ToList();
        var dimension = parts.Select(part => part.Dimension).DefaultIfEmpty().Max();
        var copies = parts.Where(part => part.Dimension == dimension).Select(Copy).OfType<Geometry>().ToList();
        if (copies.Count == 0)
            return null;

        var whole = Factory.BuildGeometry(copies);
        if (dimension == Dimension.Point)
            return whole;

        var reach = new Envelope(0, width, 0, height);
        reach.ExpandBy(GeometryRepair.Overhang);
        var (sound, soundness) = dimension == Dimension.Surface ? GeometryRepair.Check(whole) : (whole, Soundness.Valid);
        return soundness switch
        {
            Soundness.Empty => null,
            Soundness.Valid or Soundness.Repaired => GeometryRepair.Trim(sound, reach),
            _ => whole,
        };
    }

    private static Geometry? Copy(Geometry part) => part switch
    {
        Polygon area => Copy(area),
        LineString => Vertices(part) is { Length: >= 2 } path ? Factory.CreateLineString(path) : null,
        _ => Factory.CreatePoint(Vertices(part)[0]),
    };

    private static Polygon? Copy(Polygon area) => Ring(area.Shell) is { } shell
        ? Factory.CreatePolygon(shell, [.. area.Holes.Select(Ring).OfType<LinearRing>()])
        : null;

    private static LinearRing? Ring(LinearRing ring) =>
        Vertices(ring) is { Length: >= 4 } path ? Factory.CreateLinearRing(path) : null;

    private static Coordinate[] Vertices(Geometry part)
    {
        var flat = Array.ConvertAll(part.Coordinates, spot => new Coordinate(spot.X, spot.Y));
        return CoordinateArrays.RemoveRepeatedPoints(flat);
    }
}
