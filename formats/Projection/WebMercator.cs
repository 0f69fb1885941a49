namespace MapLabel.Formats.Projection;

/// <summary>The projection of web maps, in metres at the equator.</summary>
internal static class WebMercator
{
    public const double Radius = 6378137;
    public const double WorldWidth = 2 * Math.PI * Radius;

    /// <summary>The latitude at which the world is square. The poles lie infinitely far, so whatever is beyond is drawn here.</summary>
    public const double LastLatitude = 85.0511287798066;

    public static double X(double longitude) => longitude / 360 * WorldWidth;

    public static double Y(double latitude) =>
        Radius * Math.Atanh(Math.Sin(double.DegreesToRadians(Math.Clamp(latitude, -LastLatitude, LastLatitude))));

    public static double Longitude(double x) => x / WorldWidth * 360;

    public static double Latitude(double y) => double.RadiansToDegrees(Math.Atan(Math.Sinh(y / Radius)));

    public static double UnitsPerPixel(double zoom) => WorldWidth / 256 / Math.Pow(2, zoom);

    public static double Zoom(double unitsPerPixel) => Math.Log2(WorldWidth / 256 / unitsPerPixel);

    /// <summary>Metres on the ground per unit on the map.</summary>
    public static double Shrinkage(double latitude) => Math.Cos(double.DegreesToRadians(Math.Clamp(latitude, -LastLatitude, LastLatitude)));
}
