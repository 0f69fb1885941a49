using MapLabel.Formats.Projection.Methods;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>
/// Reads a system from well-known text, in OGC's and Esri's dialects, and finds its EPSG code where
/// it has one.
/// </summary>
internal static class WktSystem
{
    private const int WebMercatorCode = 3857;

    // Any system in degrees from Greenwich would do for comparing the units and the meridian.
    private const int Nad83Code = 4269;

    // What rounding in a file may do: to a unit, as a share, and to a spot, in degrees.
    private const double SameUnit = 1e-7;
    private const double SameSpot = 1e-6;

    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];

    public static CoordinateSystem Parse(string text)
    {
        var root = WktNode.Parse(text);
        if (root.Keyword is "LOCAL_CS" or "ENGCRS")
            return CoordinateSystem.Planar;
        var node = root.Descendants().Prepend(root).FirstOrDefault(IsSystem)
            ?? throw new FormatException("it is neither projected nor geographic");
        if (ByCode(node) is { } coded)
            return coded;

        var isLonLat = WktDefinition.Geographic.Contains(node.Keyword);
        var method = SystemTable.Bare(node.Descendant("PROJECTION", "METHOD")?.Name ?? "");
        if (IsWebMercator(node, method))
            return CoordinateSystem.FromCode(WebMercatorCode)!;

        var own = new CoordinateSystem(text, ReadContext.Shorten(node.Name))
        {
            IsLonLat = isLonLat,
            Datum = ReadDatum(node),
            Definition = WktDefinition.Read(node, isLonLat ? "longlat" : method),
        };
        if (IsWgs84(own))
            return CoordinateSystem.Wgs84;
        if (SystemTable.Find(node.Name) is not { } named)
            return own;
        return Agree(own, named) || named.Name == "EPSG:3857" ? named : own;
    }

    private static bool IsSystem(WktNode node) =>
        Projected.Contains(node.Keyword) || WktDefinition.Geographic.Contains(node.Keyword);

    private static CoordinateSystem? ByCode(WktNode system)
    {
        if (system.Child("AUTHORITY", "ID") is not { Values: ["EPSG", var id, ..] })
            return null;
        return int.TryParse(id, out var code) ? CoordinateSystem.FromCode(code) : null;
    }

    private static bool IsWebMercator(WktNode system, string method) =>
        method is "mercatorauxiliarysphere" or "popularvisualisationpseudomercator"
        && WktDefinition.Parameters(system).All(parameter => parameter.Number(1) == 0);

    private static bool IsWgs84(CoordinateSystem own)
    {
        if (!own.IsLonLat || own.Datum != Datum.Wgs84)
            return false;
        return Agree(own, CoordinateSystem.FromCode(Nad83Code)! with { Datum = Datum.Wgs84 });
    }

    // A name proves nothing, since people edit the parameters under it. Two spots must come out the
    // same.
    private static bool Agree(CoordinateSystem own, CoordinateSystem named)
    {
        if (own.IsLonLat != named.IsLonLat || own.Datum!.Name != named.Datum!.Name)
            return false;
        if (Math.Abs(own.MetresPerUnit / named.MetresPerUnit - 1) > SameUnit)
            return false;
        if (own.Definition!.Method(own.Datum.Ellipsoid) is not { } ours)
            return true;
        if (named.Definition?.Method(named.Datum.Ellipsoid) is not { } theirs)
            return true;

        double[] spots = own.IsLonLat ? [10, 50] : [2e5, 6e5];
        return Array.TrueForAll(spots, spot =>
        {
            var a = own.Definition.ToDegrees(ours, spot, spot);
            var b = named.Definition.ToDegrees(theirs, spot, spot);
            var apart = Math.Abs(a.Longitude - b.Longitude) + Math.Abs(a.Latitude - b.Latitude);
            return apart < SameSpot;
        });
    }

    private static Datum ReadDatum(WktNode system)
    {
        var datum = system.Descendant("DATUM", "ENSEMBLE", "GEODETICDATUM")
            ?? throw new FormatException("it has no datum");
        var ellipsoid = ReadEllipsoid(datum);
        var shift = datum.Child("TOWGS84");
        if (SystemTable.FindDatum(datum.Name) is { } known)
        {
            var isWithinMetre = Math.Abs(known.Ellipsoid.Radius - ellipsoid.Radius) < 1;
            if (isWithinMetre && (known.IsExact || shift is null))
                return known;
        }

        var terms = shift?.Values.Select((_, index) => shift.Number(index)).ToArray();
        return Datum.Custom(ReadContext.Shorten(datum.Name), ellipsoid, terms);
    }

    private static Ellipsoid ReadEllipsoid(WktNode datum)
    {
        var shape = datum.Child("SPHEROID", "ELLIPSOID")
            ?? throw new FormatException("it has no ellipsoid");
        var radius = shape.Number(1);
        var inverseFlattening = shape.Number(2);
        var ellipsoid = new Ellipsoid(radius, inverseFlattening == 0 ? 0 : 1 / inverseFlattening);

        // Wide enough for any moon or planet.
        if (ellipsoid is not { Radius: > 1000 and < 1e9, Flattening: >= 0 and < 0.1 })
            throw new FormatException("its ellipsoid makes no sense");
        return ellipsoid;
    }
}
