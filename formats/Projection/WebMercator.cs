namespace MapLabel.Formats.Projection;

/// <summary>The projection of web maps, in metres at the equator.</summary>
internal static class WebMercator
{
    public const double Radius = 6378137;
    public const double WorldWidth = 2 * Math.PI * Radius;

    /// <summary>The latitude at which the world is square. The poles lie infinitely far, so whatever is beyond is drawn here.</summary>
    public const double LastLatitude = 85.0511287798066;

    /// <summary>A quarter of a millimetre is the grid on which shapes are stored most tightly.</summary>
    private const double StepsPerMetre = 4096;

    public static double X(double longitude) => longitude / 360 * WorldWidth;

    public static double Y(double latitude) =>
        Radius * Math.Atanh(Math.Sin(double.DegreesToRadians(Math.Clamp(latitude, -LastLatitude, LastLatitude))));

    /// <summary>
    /// For whatever is laid out on the plane. Operating systems differ in the last digit of a sine, and that digit
    /// would reach the hashes that order labels and seed the search.
    /// </summary>
    public static double RoundedY(double latitude) => Math.Round(Y(latitude) * StepsPerMetre) / StepsPerMetre;

    public static double Longitude(double x) => x / WorldWidth * 360;

    public static double Latitude(double y) => double.RadiansToDegrees(Math.Atan(Math.Sinh(y / Radius)));

    public static double UnitsPerPixel(double zoom) => WorldWidth / 256 / Math.Pow(2, zoom);

    public static double Zoom(double unitsPerPixel) => Math.Log2(WorldWidth / 256 / unitsPerPixel);

    /// <summary>Metres on the ground per unit on the map.</summary>
    public static double Shrinkage(double latitude) => Math.Cos(double.DegreesToRadians(Math.Clamp(latitude, -LastLatitude, LastLatitude)));
}
