using MapLabel.Engine;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Drawing.Page;
using MapLabel.Rendering.Drawing.Raster;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>
/// Paints and packs a picture in bands of rows, on the caller's threads. Each holds the pixels of
/// one band.
/// </summary>
internal static class PngWriter
{
    /// <summary>
    /// Fixed, so that threads change no byte. A band of a city's map then fits a processor's cache.
    /// </summary>
    public const int BandHeight = 64;

    /// <summary>Common viewers refuse a longer side.</summary>
    private const double LongestSide = 32767;

    /// <summary>Common decoders count a bitmap's bytes in 32 bits.</summary>
    private const double MostPixels = 500e6;

    /// <summary>Returns a note if the picture had to be scaled down.</summary>
    public static string? Write(Picture picture, InputLimits limits, Stream output, CancellationToken cancellation = default)
    {
        var sideLimit = LongestSide / Math.Max(picture.Width, picture.Height);
        var areaLimit = Math.Sqrt(MostPixels / picture.Width / picture.Height);
        var possible = Math.Min(sideLimit, areaLimit);
        var asked = picture.Page.Dpi / PageOptions.ScreenDpi;
        var allowed = Math.Min(asked * limits.PictureScale(asked * picture.Width, asked * picture.Height), possible);
        var scale = Math.Min(allowed, Overdraw.LargestScale(picture, limits));
        Write(picture, scale, BandHeight, output, cancellation);
        return scale >= asked ? null : Note(picture, asked, scale, isOverdrawn: scale < allowed, canBeRaised: scale < possible);
    }

    /// <param name="scale">Pixels for each px of the picture.</param>
    public static void Write(Picture picture, double scale, int bandHeight, Stream output, CancellationToken cancellation = default)
    {
        var width = Pixels(picture.Width, scale);
        var height = Pixels(picture.Height, scale);
        var bands = Bands.Of(picture, scale, height, bandHeight);
        var glyphs = new GlyphCache();
        double? dpi = picture.Page.Dpi == PageOptions.ScreenDpi ? null : scale * PageOptions.ScreenDpi;
        var file = new PngFile(output, width, height, dpi);

        // Whichever threads come take the bands from the top, so that few wait to be written.
        var taken = -1;
        Cores.Share(bands.Length, 1, (_, _) => PaintBandsThatAreLeft());
        file.Finish();

        void PaintBandsThatAreLeft()
        {
            var index = Interlocked.Increment(ref taken);
            if (index >= bands.Length)
                return;
            var canvas = new Canvas(width, bandHeight);
            var painter = new BandPainter(canvas, glyphs, scale);
            using var scratch = new MemoryStream();
            for (; index < bands.Length; index = Interlocked.Increment(ref taken))
            {
                cancellation.ThrowIfCancellationRequested();
                painter.Paint(bands[index], picture.Background);
                file.Add(index, PackedBand.Of(canvas, bands[index].Height, scratch));
            }
        }
    }

    /// <summary>A scaled picture is rounded down, so that it keeps within the limit.</summary>
    private static int Pixels(double length, double scale) =>
        Math.Max(1, (int)(scale < 1 ? Math.Floor(length * scale) : Math.Round(length * scale)));

    private static string Note(Picture picture, double asked, double scale, bool isOverdrawn, bool canBeRaised)
    {
        var from = FormattableString.Invariant($"{asked * picture.Width:0} × {asked * picture.Height:0}");
        var to = $"{Pixels(picture.Width, scale)} × {Pixels(picture.Height, scale)}";
        var advice = canBeRaised ? ", and --max-picture-pixels raises the limit" : "";
        var cause = isOverdrawn ? ", because so many large shapes lie on each other" : "";
        return $"map.png is scaled down from {from} to {to} px{cause}. "
            + $"SVG and PDF keep the full size{advice}.";
    }
}
