using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>A coordinate system. One that cannot be reprojected can still be drawn as it is.</summary>
/// <param name="Name"><c>EPSG:n</c>, the definition where there is no code, or null for pixels and unknown units.</param>
/// <param name="Title">What messages call it.</param>
internal sealed record CoordinateSystem(string? Name, string Title)
{
    public static CoordinateSystem Wgs84 { get; } = new("EPSG:4326", "WGS 84 (EPSG:4326)") { IsLonLat = true, Datum = Datum.Wgs84 };

    public static CoordinateSystem Pixels { get; } = new(null, "pixels") { IsPixels = true };

    public static CoordinateSystem Planar { get; } = new(null, "unknown flat units");

    public bool IsLonLat { get; init; }

    public bool IsPixels { get; private init; }

    /// <summary>Whether its units are known.</summary>
    public bool IsKnown => Definition is not null || IsLonLat;

    public Datum? Datum { get; init; }

    public ProjString? Definition { get; init; }

    public double MetresPerUnit => Definition?.MetresPerUnit ?? 1;

    /// <param name="source">The file or the option that gave the text.</param>
    public static CoordinateSystem Parse(string text, string source, string? advice = null)
    {
        text = text.Trim();
        if (text.Equals("pixels", StringComparison.OrdinalIgnoreCase))
            return Pixels;
        if (text.Equals("planar", StringComparison.OrdinalIgnoreCase))
            return Planar;
        try
        {
            return text.Contains('[') ? WktSystem.Parse(text) : text.Contains("+proj=") ? FromProjString(text) : FromName(text);
        }
        catch (FormatException error)
        {
            throw new InputException(
                $"{source}: the coordinate system '{ReadContext.Shorten(text)}' cannot be used: {error.Message}. " +
                (advice ?? "Give --crs with an EPSG code, such as EPSG:32632, or --crs planar or --crs pixels to draw the numbers as they are."),
                error);
        }
    }

    /// <summary>Null if the table has no such system.</summary>
    public static CoordinateSystem? FromCode(int code) => code switch
    {
        4326 or 4979 => Wgs84,
        900913 or 3785 or 102100 or 102113 => SystemTable.Find(3857),
        _ => SystemTable.Find(code),
    };

    public bool Equals(CoordinateSystem? other) => other is not null && Name == other.Name && IsPixels == other.IsPixels;

    public override int GetHashCode() => Name?.Length ?? 0;

    public double? LatitudeAt(double x, double y)
    {
        if (IsLonLat || Datum is null || Definition?.Method(Datum.Ellipsoid) is not { } method)
            return null;
        var (_, latitude) = Definition.ToDegrees(method, x, y);
        return double.IsFinite(latitude) ? latitude : null;
    }

    // EPSG:2154, 2154, urn:ogc:def:crs:EPSG::2154 and an OGC address all end in the code.
    private static CoordinateSystem FromName(string text)
    {
        var upper = text.ToUpperInvariant();
        if (upper.Contains("CRS84") || upper is "WGS84" or "WGS 84" or "CRS:84")
            return Wgs84;
        if (upper.EndsWith("CRS83", StringComparison.Ordinal) || upper.EndsWith("CRS27", StringComparison.Ordinal))
            return FromCode(upper[^1] == '3' ? 4269 : 4267)!;

        var authority = upper.TrimEnd("0123456789".ToCharArray());
        if (!int.TryParse(upper.AsSpan(authority.Length), out var code)
            || !(authority.Length == 0 || authority.Contains("EPSG") || authority.Contains("ESRI")))
            throw new FormatException("it is no EPSG code, WKT or PROJ string");
        return FromCode(code) ?? (authority.Contains("ESRI") && code / 1000 is 53 or 54 or 102 or 103
            ? new CoordinateSystem($"ESRI:{code}", $"ESRI:{code}")
            : throw new FormatException($"EPSG has no map system with the code {code}"));
    }

    private static CoordinateSystem FromProjString(string text)
    {
        var definition = ProjString.Parse(text);
        return new(text, ReadContext.Shorten(text))
        {
            IsLonLat = definition.IsLonLat,
            Definition = definition,
            Datum = definition.OwnDatum(),
        };
    }
}
