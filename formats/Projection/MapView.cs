using System.Text.Json.Serialization;
using MapLabel.Engine.Shapes;

namespace MapLabel.Formats.Projection;

/// <summary>Ties a scene's pixels to the system that its labels come back in.</summary>
internal sealed record MapView
{
    /// <summary>The output's system: <c>EPSG:n</c>, its definition where it has no code, or null for pixels and unknown units.</summary>
    public string? Crs { get; init; }

    /// <summary>Whether the output is in degrees. The origin and the units are then those of the projection.</summary>
    public bool IsLonLat { get; init; }

    /// <summary>The system that the user chose to draw in. Null is Web Mercator for degrees, and otherwise the output's own.</summary>
    public string? Projection { get; init; }

    /// <summary>On paper, the part of the frame that shows the map, in px.</summary>
    public Rect? Neatline { get; init; }

    /// <summary>Whether the user chose the frame, by a box or a paper. It then does not follow the data.</summary>
    public bool IsFrameGiven { get; init; }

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
        if (Projection is not null)
        {
            var plane = DrawnProjection.Of(Projection);
            var (longitude, latitude) = plane.ToDegrees(planeX, planeY);
            var middle = plane.ToDegrees(OriginX + centreX * UnitsPerPixel, planeY).Longitude;
            return (longitude - 360 * Math.Round((longitude - middle) / 360), latitude);
        }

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

    /// <summary>The world's edge as a ring in px, if the projection has one and the map is small enough in scale to come near it.</summary>
    public double[]? Outline()
    {
        const double LargestWorld = 100_000;
        if (Projection is null || DrawnProjection.Of(Projection) is not { HasOutline: true } plane
            || WebMercator.WorldWidth / UnitsPerPixel > LargestWorld)
            return null;
        var ring = plane.RingOf(plane.Domain);
        PlaneToPixels(ring);
        return ring;
    }

    public (double X, double Y) ToPixels(double x, double y)
    {
        if (IsLonLat && Projection is not null)
        {
            (x, y) = DrawnProjection.Of(Projection).ToPlane(x, y);
        }
        else if (IsLonLat)
        {
            (x, y) = (WebMercator.X(x), WebMercator.Y(y));
            x -= WebMercator.WorldWidth * Math.Round((x - OriginX - Width / 2 * UnitsPerPixel) / WebMercator.WorldWidth);
        }
        return ((x - OriginX) / UnitsPerPixel, (y - OriginY) / UnitsPerPixel);
    }
}
