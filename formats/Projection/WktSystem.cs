using System.Globalization;
using MapLabel.Formats.Projection.Methods;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>Reads a system from well-known text, in OGC's and Esri's dialects, and finds its EPSG code where it has one.</summary>
internal static class WktSystem
{
    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "BASEGEOGCRS", "BASEGEODCRS"];

    public static CoordinateSystem Parse(string text)
    {
        var root = WktNode.Parse(text);
        if (root.Keyword is "LOCAL_CS" or "ENGCRS")
            return CoordinateSystem.Planar;
        var node = root.Descendants()
            .Prepend(root).FirstOrDefault(found => Projected.Contains(found.Keyword) || Geographic.Contains(found.Keyword))
            ?? throw new FormatException("it is neither projected nor geographic");
        if (node.Child("AUTHORITY", "ID") is { Values: ["EPSG", var id, ..] } && int.TryParse(id, out var code)
            && CoordinateSystem.FromCode(code) is { } coded)
            return coded;

        var isLonLat = Geographic.Contains(node.Keyword);
        var method = SystemTable.Bare(node.Descendant("PROJECTION", "METHOD")?.Name ?? "");
        if (method is "mercatorauxiliarysphere" or "popularvisualisationpseudomercator"
            && Parameters(node).All(parameter => parameter.Number(1) == 0))
            return CoordinateSystem.FromCode(3857)!;

        var own = new CoordinateSystem(text, ReadContext.Shorten(node.Name))
        {
            IsLonLat = isLonLat,
            Datum = ReadDatum(node),
            Definition = ReadDefinition(node, isLonLat ? "longlat" : method),
        };
        if (isLonLat && own.Datum == Datum.Wgs84 && Agree(own, CoordinateSystem.FromCode(4269)! with { Datum = Datum.Wgs84 }))
            return CoordinateSystem.Wgs84;
        return SystemTable.Find(node.Name) is { } named && (Agree(own, named) || named.Name == "EPSG:3857") ? named : own;
    }

    // A name proves nothing, since people edit the parameters under it. Two spots must come out the same.
    private static bool Agree(CoordinateSystem own, CoordinateSystem named)
    {
        if (own.IsLonLat != named.IsLonLat || own.Datum!.Name != named.Datum!.Name
            || Math.Abs(own.MetresPerUnit / named.MetresPerUnit - 1) > 1e-7)
            return false;
        if (own.Definition!.Method(own.Datum.Ellipsoid) is not { } ours
            || named.Definition?.Method(named.Datum.Ellipsoid) is not { } theirs)
            return true;
        return Array.TrueForAll<double>(own.IsLonLat ? [10.0, 50] : [2e5, 6e5], spot =>
        {
            var (a, b) = (own.Definition.ToDegrees(ours, spot, spot), named.Definition.ToDegrees(theirs, spot, spot));
            return Math.Abs(a.Longitude - b.Longitude) + Math.Abs(a.Latitude - b.Latitude) < 1e-6;
        });
    }

    private static Datum ReadDatum(WktNode system)
    {
        var datum = system.Descendant("DATUM", "ENSEMBLE", "GEODETICDATUM") ?? throw new FormatException("it has no datum");
        var shape = datum.Child("SPHEROID", "ELLIPSOID") ?? throw new FormatException("it has no ellipsoid");
        var ellipsoid = new Ellipsoid(shape.Number(1), shape.Number(2) == 0 ? 0 : 1 / shape.Number(2));
        if (ellipsoid is not { Radius: > 1000 and < 1e9, Flattening: >= 0 and < 0.1 })
            throw new FormatException("its ellipsoid makes no sense");
        var shift = datum.Child("TOWGS84");
        return SystemTable.FindDatum(datum.Name) is { } known && Math.Abs(known.Ellipsoid.Radius - ellipsoid.Radius) < 1
            && (known.IsExact || shift is null)
            ? known
            : Datum.Custom(ReadContext.Shorten(datum.Name), ellipsoid, shift?.Values.Select((_, index) => shift.Number(index)).ToArray());
    }

    private static IEnumerable<WktNode> Parameters(WktNode system) => system.Descendants().Where(node => node.Keyword == "PARAMETER");

    private static ProjString ReadDefinition(WktNode system, string method)
    {
        var geographic = system.Child(Geographic) ?? system;
        var degrees = InDegrees(geographic.Child("UNIT", "ANGLEUNIT")?.Number(1) ?? Math.PI / 180);
        var metres = method == "longlat"
            ? 1
            : (system.Child("UNIT", "LENGTHUNIT") ?? system.Child("AXIS")?.Child("LENGTHUNIT"))?.Number(1) ?? 1;
        var numbers = new Dictionary<string, double>
        {
            ["to_meter"] = metres,
            ["to_degree"] = degrees,
            ["pm"] = geographic.Child("PRIMEM") is { } prime ? prime.Name == "Paris" ? 2.33722917 : prime.Number(1) : 0,
        };
        foreach (var parameter in Parameters(system))
        {
            var key = ParameterKey(SystemTable.Bare(parameter.Name));
            var unit = parameter.Child("LENGTHUNIT", "ANGLEUNIT")?.Number(1);
            var factor = key is "x_0" or "y_0" ? unit ?? metres : key == "k_0" ? 1 : unit is { } radians ? InDegrees(radians) : degrees;
            numbers[key] = parameter.Number(1) * factor;
        }

        var name = MethodName(method, numbers);
        if (name == "lcc")
            numbers.TryAdd("lat_1", numbers.GetValueOrDefault("lat_0"));
        if (name == "merc" && numbers.Remove("lat_1", out var parallel))
            numbers["lat_ts"] = parallel;
        if (name == "stere")
        {
            numbers["lat_ts"] = numbers.GetValueOrDefault("lat_1", numbers.GetValueOrDefault("lat_0"));
            numbers["lat_0"] = numbers["lat_ts"] < 0 ? -90 : 90;
        }
        var values = numbers.ToDictionary(pair => pair.Key, pair => pair.Value.ToString(CultureInfo.InvariantCulture));
        values["proj"] = name;
        if (system.Children.Exists(child => child is { Keyword: "AXIS", Values: [_, "WEST" or "west", ..] }))
            values["axis"] = "wsu";
        return new ProjString(values);
    }

    // Files round the degree, and an origin at -90 times a hair more than 1 would lie beyond the pole.
    private static double InDegrees(double radians) => Math.Round(double.RadiansToDegrees(radians), 8);

    private static string MethodName(string method, Dictionary<string, double> numbers) => method switch
    {
        "transversemercator" or "gausskruger" => "tmerc",
        "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => "merc",
        "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" => "lcc",
        "lambertconicconformal1sp" or "lambertconicconformal2sp" => "lcc",
        "albers" or "albersconicequalarea" or "albersequalarea" => "aea",
        "lambertazimuthalequalarea" => "laea",
        "obliquestereographic" or "doublestereographic" => "sterea",
        "polarstereographic" or "polarstereographicvarianta" or "polarstereographicvariantb" => "stere",
        "stereographicnorthpole" or "stereographicsouthpole" => "stere",
        "hotineobliquemercatorazimuthcenter" or "hotineobliquemercatorvariantb"
            when Math.Abs(numbers.GetValueOrDefault("alpha") - 90) < 1e-6 => "somerc",
        "longlat" => method,
        _ => $"({method})",
    };

    private static string ParameterKey(string name) => name switch
    {
        "latitudeoforigin" or "latitudeofcenter" or "latitudeofnaturalorigin" or "latitudeoffalseorigin" or "latitudeofprojectioncentre" =>
            "lat_0",
        "centralmeridian" or "longitudeofcenter" or "longitudeoforigin" => "lon_0",
        "longitudeofnaturalorigin" or "longitudeoffalseorigin" or "longitudeofprojectioncentre" => "lon_0",
        "standardparallel1" or "latitudeof1ststandardparallel" or "latitudeofstandardparallel" => "lat_1",
        "standardparallel2" or "latitudeof2ndstandardparallel" => "lat_2",
        "scalefactor" or "scalefactoratnaturalorigin" or "scalefactoroninitialline" or "scalefactoratprojectioncentre" => "k_0",
        "falseeasting" or "eastingatfalseorigin" or "eastingatprojectioncentre" => "x_0",
        "falsenorthing" or "northingatfalseorigin" or "northingatprojectioncentre" => "y_0",
        "azimuth" or "azimuthofinitialline" or "azimuthatprojectioncentre" => "alpha",
        _ => $"({name})",
    };
}
