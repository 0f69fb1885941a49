using System.Text.Json.Serialization;
using MapLabel.Engine.Shapes;

namespace MapLabel.Formats.Projection;

/// <summary>Ties a scene's pixels to the system that its labels come back in.</summary>
internal sealed record MapView
{
    /// <summary>The output's system: <c>EPSG:n</c>, its definition where it has no code, or null for pixels and unknown units.</summary>
    public string? Crs { get; init; }

    /// <summary>Whether the output is in degrees. The origin and the units are then Web Mercator's.</summary>
    public bool IsLonLat { get; init; }

    /// <summary>The frame's lower left corner.</summary>
    public double OriginX { get; init; }

    public double OriginY { get; init; }

    public double UnitsPerPixel { get; init; } = 1;

    public double Width { get; init; }

    public double Height { get; init; }

    public double? Zoom { get; init; }

    /// <summary>The N of 1:N at 96 dpi, true at the map's centre.</summary>
    public double? Scale { get; init; }

    /// <summary>Enough decimals in the output's units for a thousandth of a pixel.</summary>
    [JsonIgnore]
    public int Decimals =>
        Math.Clamp((int)Math.Ceiling(3 - Math.Log10(IsLonLat ? WebMercator.Longitude(UnitsPerPixel) / 10 : UnitsPerPixel)), 0, 15);

    /// <summary>The name for GeoJSON's legacy <c>crs</c> member, or null if none should be written.</summary>
    [JsonIgnore]
    public string? GeoJsonCrsName => Crs switch
    {
        null or "EPSG:4326" => null,
        _ when Crs.StartsWith("EPSG:", StringComparison.Ordinal) => $"urn:ogc:def:crs:EPSG::{Crs[5..]}",
        _ => Crs,
    };

    public (double X, double Y) ToOutput(double x, double y) => ToOutput(x, y, x);

    /// <summary>
    /// Brings a longitude within ±180° as it would the pixel column <paramref name="centreX"/>, so that no ring is torn apart.
    /// </summary>
    public (double X, double Y) ToOutput(double x, double y, double centreX)
    {
        var (planeX, planeY) = (OriginX + x * UnitsPerPixel, OriginY + y * UnitsPerPixel);
        if (!IsLonLat)
            return (planeX, planeY);
        var turns = Math.Round((OriginX + centreX * UnitsPerPixel) / WebMercator.WorldWidth);
        return (WebMercator.Longitude(planeX) - 360 * turns, WebMercator.Latitude(planeY));
    }

    /// <summary>The frame on the map's plane, with a margin in px.</summary>
    public Rect OnPlane(double margin) =>
        new Rect(OriginX, OriginY, OriginX + Width * UnitsPerPixel, OriginY + Height * UnitsPerPixel).Grow(margin * UnitsPerPixel);

    public Rect PlaneToPixels(in Rect box) => new(
        (box.MinX - OriginX) / UnitsPerPixel,
        (box.MinY - OriginY) / UnitsPerPixel,
        (box.MaxX - OriginX) / UnitsPerPixel,
        (box.MaxY - OriginY) / UnitsPerPixel);

    /// <summary>Converts a path of x, y, x, y and so on in place.</summary>
    public void PlaneToPixels(Span<double> path)
    {
        for (var i = 0; i < path.Length; i += 2)
        {
            path[i] = (path[i] - OriginX) / UnitsPerPixel;
            path[i + 1] = (path[i + 1] - OriginY) / UnitsPerPixel;
        }
    }

    public (double X, double Y) ToPixels(double x, double y)
    {
        if (IsLonLat)
        {
            (x, y) = (WebMercator.X(x), WebMercator.Y(y));
            x -= WebMercator.WorldWidth * Math.Round((x - OriginX - Width / 2 * UnitsPerPixel) / WebMercator.WorldWidth);
        }
        return ((x - OriginX) / UnitsPerPixel, (y - OriginY) / UnitsPerPixel);
    }
}
