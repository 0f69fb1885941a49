namespace MapLabel.Engine.Maps;

/// <summary>
/// Puts lengths, sizes and published ranks on the scale of a population, so that a river, a lake and a town can be
/// weighed against each other. Each is about as important as the town that maps begin to name at the same zoom.
/// </summary>
internal static class ImportanceScale
{
    /// <summary>Data in unknown units is taken for a street map.</summary>
    private const double UnknownZoom = 16;

    private const double KilometresPerPixelAtZoomZero = 156.543;

    /// <summary>A country of middling density then ranks with its population.</summary>
    private const double PerSquareKilometre = 100;

    // A river of 10 km ranks with a hamlet, the Rhine with a city of a million, and the Nile with one of ten.
    private const double OfOneKilometre = 10;
    private const double LengthExponent = 1.6;

    // Ten million people at zoom 3, a million at 5.2, and ten thousand at 9.7.
    private const double DoublingsAtZoomZero = 27.8;
    private const double DoublingsPerZoom = 1.5;

    public static double OfArea(double squarePixels, double? zoom)
    {
        var squareKilometres = squarePixels * Math.Pow(KilometresPerPixel(zoom), 2);
        return Settled(PerSquareKilometre * squareKilometres);
    }

    public static double OfLine(double pixels, double? zoom)
    {
        var kilometres = pixels * KilometresPerPixel(zoom);
        return Settled(OfOneKilometre * Math.Pow(kilometres, LengthExponent));
    }

    /// <param name="zoom">The zoom from which its publisher would name it.</param>
    public static double OfFirstZoom(double zoom) =>
        Settled(Math.Pow(2, DoublingsAtZoomZero - DoublingsPerZoom * zoom));

    private static double KilometresPerPixel(double? zoom) =>
        KilometresPerPixelAtZoomZero / Math.Pow(2, zoom ?? UnknownZoom);

    /// <summary>A whole number, so that the last digits of a measure never decide between two equal features.</summary>
    private static double Settled(double importance) => Math.Clamp(Math.Round(importance), 1, 1e12);
}
