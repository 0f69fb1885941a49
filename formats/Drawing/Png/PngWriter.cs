using System.Globalization;
using MapLabel.Formats.Reading;
using SkiaSharp;

namespace MapLabel.Formats.Drawing.Png;

/// <summary>Paints a picture with Skia. No other format loads Skia.</summary>
internal static class PngWriter
{
    /// <summary>Common viewers refuse a longer side.</summary>
    private const double LongestSide = 32767;

    /// <summary>Skia counts a bitmap's bytes in 32 bits.</summary>
    private const double MostPixels = 500e6;

    /// <summary>Returns a note if the picture had to be scaled down.</summary>
    public static string? Write(Picture picture, InputLimits limits, Stream output)
    {
        var possible =
            Math.Min(LongestSide / Math.Max(picture.Width, picture.Height), Math.Sqrt(MostPixels / picture.Width / picture.Height));
        var scale = Math.Min(limits.PictureScale(picture.Width, picture.Height), possible);
        int Side(double length) => Math.Max(1, (int)(scale < 1 ? Math.Floor(length * scale) : Math.Round(length)));

        using var bitmap = new SKBitmap(
            new SKImageInfo(Side(picture.Width), Side(picture.Height), SKImageInfo.PlatformColorType, SKAlphaType.Opaque));
        using (var canvas = new SKCanvas(bitmap))
            Draw(picture, canvas, scale);

        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3))
            ?? throw new IOException("map.png could not be encoded.");
        png.SaveTo(output);
        return scale >= 1 ? null : string.Create(CultureInfo.InvariantCulture,
            $"map.png is scaled down from {picture.Width:0} × {picture.Height:0} to {bitmap.Width} × {bitmap.Height} px. "
            + $"SVG and PDF keep the full size{(scale < possible ? ", and --max-picture-pixels raises the limit" : "")}.");
    }

    private static void Draw(Picture picture, SKCanvas canvas, double scale)
    {
        canvas.Clear(picture.Background.ToSkia());
        canvas.Scale((float)scale);
        foreach (var layer in picture.Layers)
            Draw(layer, canvas);

        canvas.ResetMatrix();
        using var glyphs = new GlyphStamper(canvas, scale);
        foreach (var label in picture.Letterings.Where(label => label.HasHalo))
            glyphs.Draw(label, label.Halo, label.HaloStroke);
        foreach (var label in picture.Letterings)
            glyphs.Draw(label, label.Color, halo: 0);
    }

    private static void Draw(PaintLayer layer, SKCanvas canvas)
    {
        var paint = layer.Paint;
        using var dashes = paint.Dash > 0 ? SKPathEffect.CreateDash([(float)paint.Dash, (float)paint.Gap], 0) : null;
        using var brush = paint.Fill?.Brush();
        using var pen = paint.Stroke?.Pen(paint.Width, dashes);
        var inks = new[] { brush, pen }.OfType<SKPaint>().ToList();
        foreach (var shape in layer.Shapes)
        {
            using var path = PathOf(shape);
            inks.ForEach(ink => canvas.DrawPath(path, ink));
        }

        foreach (var disc in layer.Discs)
            inks.ForEach(ink => canvas.DrawCircle((float)disc.X, (float)disc.Y, (float)disc.Radius, ink));
    }

    private static SKPath PathOf(Shape shape)
    {
        using var path = new SKPathBuilder { FillType = SKPathFillType.EvenOdd };
        foreach (var part in shape.Parts)
            path.AddPoly([.. part.Chunk(2).Select(point => new SKPoint((float)point[0], (float)point[1]))], shape.Closed);
        return path.Detach();
    }
}
