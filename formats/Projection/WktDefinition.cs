using System.Globalization;

namespace MapLabel.Formats.Projection;

/// <summary>Turns the method and parameters of a system's well-known text into PROJ's.</summary>
internal static class WktDefinition
{
    public static readonly string[] Geographic =
        ["GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "BASEGEOGCRS", "BASEGEODCRS"];

    // In degrees. Files give it in degrees or in grads, whatever unit they name.
    private const double ParisMeridian = 2.33722917;

    public static IEnumerable<WktNode> Parameters(WktNode system) =>
        system.Descendants().Where(node => node.Keyword == "PARAMETER");

    /// <param name="method">The method's name, as bare letters and digits.</param>
    public static ProjString Read(WktNode system, string method)
    {
        var numbers = ReadNumbers(system, method);
        var name = MethodName(method, numbers);
        SettleParallels(name, numbers);
        var values = numbers.ToDictionary(
            pair => pair.Key, pair => pair.Value.ToString(CultureInfo.InvariantCulture));
        values["proj"] = name;
        if (system.Children.Exists(IsAxisToWest))
            values["axis"] = "wsu";
        return new ProjString(values);
    }

    private static bool IsAxisToWest(WktNode node) =>
        node is { Keyword: "AXIS", Values: [_, "WEST" or "west", ..] };

    /// <summary>The parameters under PROJ's keys, in degrees and metres.</summary>
    private static Dictionary<string, double> ReadNumbers(WktNode system, string method)
    {
        var geographic = system.Child(Geographic) ?? system;
        var degrees = InDegrees(geographic.Child("UNIT", "ANGLEUNIT")?.Number(1) ?? Math.PI / 180);
        var metres = method == "longlat" ? 1 : MetresPerUnit(system);
        var numbers = new Dictionary<string, double>
        {
            ["to_meter"] = metres,
            ["to_degree"] = degrees,
            ["pm"] = PrimeMeridian(geographic),
        };
        foreach (var parameter in Parameters(system))
        {
            var key = ParameterKey(SystemTable.Bare(parameter.Name));
            var ownUnit = parameter.Child("LENGTHUNIT", "ANGLEUNIT")?.Number(1);
            var factor = key switch
            {
                "x_0" or "y_0" => ownUnit ?? metres,
                "k_0" => 1,
                _ => ownUnit is { } radians ? InDegrees(radians) : degrees,
            };
            numbers[key] = parameter.Number(1) * factor;
        }
        return numbers;
    }

    private static double MetresPerUnit(WktNode system)
    {
        var unit = system.Child("UNIT", "LENGTHUNIT") ?? system.Child("AXIS")?.Child("LENGTHUNIT");
        return unit?.Number(1) ?? 1;
    }

    private static double PrimeMeridian(WktNode geographic) => geographic.Child("PRIMEM") switch
    {
        null => 0,
        { Name: "Paris" } => ParisMeridian,
        var prime => prime.Number(1),
    };

    // WKT and PROJ give a method's standard parallel under different keys.
    private static void SettleParallels(string name, Dictionary<string, double> numbers)
    {
        var origin = numbers.GetValueOrDefault("lat_0");
        if (name == "lcc")
            numbers.TryAdd("lat_1", origin);
        if (name == "merc" && numbers.Remove("lat_1", out var parallel))
            numbers["lat_ts"] = parallel;
        if (name == "stere")
        {
            numbers["lat_ts"] = numbers.GetValueOrDefault("lat_1", origin);
            numbers["lat_0"] = numbers["lat_ts"] < 0 ? -90 : 90;
        }
    }

    // Files round the degree, and an origin at -90 times a hair more than 1 would lie beyond the
    // pole.
    private static double InDegrees(double radians) =>
        Math.Round(double.RadiansToDegrees(radians), 8);

    private static bool RunsEast(Dictionary<string, double> numbers) =>
        Math.Abs(numbers.GetValueOrDefault("alpha") - 90) < 1e-6;

    private static string MethodName(string method, Dictionary<string, double> numbers) => method switch
    {
        "transversemercator" or "gausskruger" => "tmerc",
        "mercator" or "mercator1sp" or "mercator2sp" => "merc",
        "mercatorvarianta" or "mercatorvariantb" => "merc",
        "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" => "lcc",
        "lambertconicconformal1sp" or "lambertconicconformal2sp" => "lcc",
        "albers" or "albersconicequalarea" or "albersequalarea" => "aea",
        "lambertazimuthalequalarea" => "laea",
        "obliquestereographic" or "doublestereographic" => "sterea",
        "polarstereographicvarianta" or "polarstereographicvariantb" => "stere",
        "polarstereographic" or "stereographicnorthpole" or "stereographicsouthpole" => "stere",
        "hotineobliquemercatorazimuthcenter" or "hotineobliquemercatorvariantb"
            when RunsEast(numbers) => "somerc",
        "longlat" => method,
        _ => $"({method})",
    };

    private static string ParameterKey(string name) => name switch
    {
        "latitudeoforigin" or "latitudeofcenter" or "latitudeofnaturalorigin" => "lat_0",
        "latitudeoffalseorigin" or "latitudeofprojectioncentre" => "lat_0",
        "centralmeridian" or "longitudeofcenter" or "longitudeoforigin" => "lon_0",
        "longitudeofnaturalorigin" or "longitudeoffalseorigin" => "lon_0",
        "longitudeofprojectioncentre" => "lon_0",
        "standardparallel1" or "latitudeof1ststandardparallel" => "lat_1",
        "latitudeofstandardparallel" => "lat_1",
        "standardparallel2" or "latitudeof2ndstandardparallel" => "lat_2",
        "scalefactor" or "scalefactoratnaturalorigin" => "k_0",
        "scalefactoroninitialline" or "scalefactoratprojectioncentre" => "k_0",
        "falseeasting" or "eastingatfalseorigin" or "eastingatprojectioncentre" => "x_0",
        "falsenorthing" or "northingatfalseorigin" or "northingatprojectioncentre" => "y_0",
        "azimuth" or "azimuthofinitialline" or "azimuthatprojectioncentre" => "alpha",
        _ => $"({name})",
    };
}
