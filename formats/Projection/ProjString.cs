using System.Globalization;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection.Methods;

namespace MapLabel.Formats.Projection;

/// <summary>A projection and its parameters in PROJ's words, such as <c>+proj=utm +zone=32</c>: degrees and metres.</summary>
internal sealed class ProjString
{
    private const double ParisMeridian = 2.33722917;

    private readonly Dictionary<string, string> values;
    private readonly double centralMeridian, falseEasting, falseNorthing, degreesPerUnit;

    public ProjString(Dictionary<string, string> values)
    {
        this.values = values;
        Name = values.GetValueOrDefault("proj", "");
        MetresPerUnit = values.GetValueOrDefault("units") switch
        {
            null or "m" => Number("to_meter", 1),
            "km" => 1000,
            "ft" => 0.3048,
            "us-ft" => 1200.0 / 3937,
            var unit => throw new FormatException($"the unit '{unit}' is not known"),
        };
        degreesPerUnit = Number("to_degree", 1);
        if (!(MetresPerUnit is > 1e-4 and < 1e5 && degreesPerUnit is > 1e-6 and < 100))
            throw new FormatException("its unit makes no sense");

        var isUtm = Name == "utm";
        var prime = values.GetValueOrDefault("pm") switch
        {
            "paris" => ParisMeridian,
            "ferro" => -17 - 2.0 / 3,
            { } named when char.IsLetter(named.FirstOrDefault()) => double.NaN,
            _ => Number("pm"),
        };
        centralMeridian = prime + (isUtm ? 6 * Number("zone") - 183 : Number("lon_0"));
        falseEasting = isUtm ? 500_000 : Number("x_0");
        falseNorthing = isUtm && values.ContainsKey("south") ? 10_000_000 : Number("y_0");
    }

    public string Name { get; }

    public double MetresPerUnit { get; }

    public bool IsLonLat => Name is "longlat" or "latlong" or "lonlat";

    public bool ShowsWorld => Name is "eqearth" or "robin" or "moll" or "eqc";

    public bool IsPolar => Name is "stere" or "laea" && Math.Abs(Number("lat_0")) == 90;

    private double Scale => Number("k_0", Number("k", 1));

    public static ProjString Parse(string text)
    {
        var values = new Dictionary<string, string>();
        foreach (var pair in text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.TrimStart('+').Split('=', 2)))
            values[pair[0]] = pair.Length > 1 ? pair[1] : "";
        if (values.Where(pair => pair.Key.StartsWith("lat_", StringComparison.Ordinal) || pair.Key is "k" or "k_0" or "a" or "b" or "alpha")
            .Any(pair => !double.TryParse(pair.Value, CultureInfo.InvariantCulture, out _)))
        {
            throw new FormatException("its parameters must be plain numbers");
        }
        return new(values);
    }

    /// <summary>The datum of a string that stands alone. Null if it is not known.</summary>
    public Datum? OwnDatum() => (values.GetValueOrDefault("datum"), values.GetValueOrDefault("ellps")) switch
    {
        ("WGS84", _) => Datum.Wgs84,
        ("NAD83", _) => SystemTable.FindDatum(4269),
        ("NAD27", _) => SystemTable.FindDatum(4267),
        (null, "WGS84" or "GRS80") when values.GetValueOrDefault("towgs84", "").Trim('0', ',').Length == 0 => Datum.Wgs84,
        _ => null,
    };

    /// <summary>Null if this projection cannot be computed here.</summary>
    public ProjectionMethod? Method(Ellipsoid ellipsoid)
    {
        if (double.IsNaN(centralMeridian) || values.GetValueOrDefault("axis", "enu") != "enu" || values.ContainsKey("R_A"))
            return null;
        // The web's Mercator takes WGS 84's latitudes as if they lay on a sphere.
        if (Number("R", Number("a", 0) == Number("b", -1) ? Number("a") : 0) is > 0 and var radius)
            ellipsoid = new Ellipsoid(radius, 0);

        var (origin, first) = (Angle("lat_0"), Angle("lat_1"));
        var second = values.ContainsKey("lat_2") ? Angle("lat_2") : first;
        return Name switch
        {
            _ when IsLonLat => new Unprojected(),
            "utm" => new TransverseMercator(ellipsoid, 0, 0.9996),
            "tmerc" or "etmerc" => new TransverseMercator(ellipsoid, origin, Scale),
            "merc" => new Mercator(ellipsoid, Angle("lat_ts") == 0 ? Scale : ellipsoid.ParallelRadius(Angle("lat_ts"))),
            "lcc" => new LambertConic(ellipsoid, origin, first, second, Scale),
            "aea" => new AlbersConic(ellipsoid, origin, first, second),
            "laea" => new LambertAzimuthal(ellipsoid, origin),
            "stere" when Math.Abs(Number("lat_0")) == 90 =>
                new PolarStereographic(ellipsoid, origin, values.ContainsKey("lat_ts") ? Angle("lat_ts") : origin, Scale),
            "sterea" => new ObliqueStereographic(ellipsoid, origin, Scale),
            "somerc" => new SwissOblique(ellipsoid, origin, Scale),
            "krovak" when !values.ContainsKey("czech") => new Krovak(ellipsoid, origin, Scale),
            "eqearth" => new EqualEarth(ellipsoid),
            "robin" => new Robinson(ellipsoid.Radius),
            "moll" => new Mollweide(ellipsoid.Radius),
            "eqc" => new Equirectangular(ellipsoid.Radius, Angle("lat_ts"), origin),
            _ => null,
        };
    }

    /// <summary>The degrees within which the projection neither folds nor runs off to infinity.</summary>
    public Rect Domain()
    {
        var origin = Number("lat_0");
        var isNorthern = Number("lat_1") + Number("lat_2") > 0;
        var (reach, south, north) = Name switch
        {
            _ when ShowsWorld => (180, -90, 90),
            "merc" => (180, -WebMercator.LastLatitude, WebMercator.LastLatitude),
            _ when IsPolar => (180, Math.Min(origin, 0), Math.Max(origin, 0)),
            "lcc" or "aea" => isNorthern ? (180, -30, 90) : (180, -90, 30),
            "utm" or "tmerc" or "etmerc" => (45, -90, 90),
            "laea" => (90, Math.Max(origin - 90, -90), Math.Min(origin + 90, 90)),
            _ => (45.0, Math.Max(origin - 45, -89), Math.Min(origin + 45, 89)),
        };
        return new Rect(centralMeridian - reach, south, centralMeridian + reach, north);
    }

    public (double Longitude, double Latitude) ToDegrees(ProjectionMethod method, double x, double y)
    {
        if (IsLonLat)
            return (x * degreesPerUnit + centralMeridian, y * degreesPerUnit);
        var (lambda, phi) = method.Inverse(x * MetresPerUnit - falseEasting, y * MetresPerUnit - falseNorthing);
        return (Math.IEEERemainder(double.RadiansToDegrees(lambda) + centralMeridian, 360), double.RadiansToDegrees(phi));
    }

    public (double X, double Y) FromDegrees(ProjectionMethod method, double longitude, double latitude)
    {
        var (x, y) = method.Forward(
            double.DegreesToRadians(Math.IEEERemainder(longitude - centralMeridian, 360)), double.DegreesToRadians(latitude));
        return ((x + falseEasting) / MetresPerUnit, (y + falseNorthing) / MetresPerUnit);
    }

    private double Angle(string key) => double.DegreesToRadians(Number(key));

    private double Number(string key, double absent = 0) => !values.TryGetValue(key, out var text) ? absent
        : double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number
        : throw new FormatException($"its {key} must be a plain number");
}
