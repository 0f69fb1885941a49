using System.Globalization;
using MapLabel.Engine.Text;
using MapLabel.Formats.Reading;
using SkiaSharp;

namespace MapLabel.Formats.Drawing;

/// <summary>Paints a picture with Skia. No other format loads Skia.</summary>
internal sealed class PngWriter(SKCanvas canvas) : IDisposable
{
    /// <summary>Common viewers refuse a longer side.</summary>
    private const double LongestSide = 32767;

    /// <summary>Skia counts a bitmap's bytes in 32 bits.</summary>
    private const double MostPixels = 500e6;

    private readonly Dictionary<GlyphOutline, SKPath> glyphs = [];

    /// <summary>Returns a note if the picture had to be scaled down.</summary>
    public static string? Write(Picture picture, InputLimits limits, Stream output)
    {
        var possible = Math.Min(LongestSide / Math.Max(picture.Width, picture.Height), Math.Sqrt(MostPixels / picture.Width / picture.Height));
        var scale = Math.Min(limits.PictureScale(picture.Width, picture.Height), possible);
        int Side(double length) => Math.Max(1, (int)(scale < 1 ? Math.Floor(length * scale) : Math.Round(length)));

        using var bitmap = new SKBitmap(new SKImageInfo(Side(picture.Width), Side(picture.Height), SKColorType.Rgba8888, SKAlphaType.Opaque));
        using (var canvas = new SKCanvas(bitmap))
        using (var writer = new PngWriter(canvas))
        {
            canvas.Scale((float)scale);
            writer.Draw(picture);
        }

        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 4))
            ?? throw new IOException("map.png could not be encoded.");
        png.SaveTo(output);
        return scale >= 1 ? null : string.Create(CultureInfo.InvariantCulture,
            $"map.png is scaled down from {picture.Width:0} × {picture.Height:0} to {bitmap.Width} × {bitmap.Height} px. "
            + $"SVG and PDF keep the full size{(scale < possible ? ", and --max-picture-pixels raises the limit" : "")}.");
    }

    public void Dispose()
    {
        foreach (var path in glyphs.Values)
            path.Dispose();
    }

    private static SKColor Ink(Color color) => new(color.Red, color.Green, color.Blue, color.Alpha);

    private static SKPaint Brush(Color color) => new() { Color = Ink(color), IsAntialias = true };

    private static SKPaint Pen(Color color, double width, SKPathEffect? dashes = null) => new()
    {
        Color = Ink(color),
        IsAntialias = true,
        IsStroke = true,
        StrokeWidth = (float)width,
        StrokeJoin = SKStrokeJoin.Round,
        StrokeCap = dashes is null ? SKStrokeCap.Round : SKStrokeCap.Butt,
        PathEffect = dashes,
    };

    private static SKPath PathOf(Shape shape)
    {
        using var path = new SKPathBuilder { FillType = SKPathFillType.EvenOdd };
        foreach (var part in shape.Parts)
            path.AddPoly([.. part.Chunk(2).Select(point => new SKPoint((float)point[0], (float)point[1]))], shape.Closed);
        return path.Detach();
    }

    private static SKPath PathOf(GlyphOutline outline)
    {
        using var path = new SKPathBuilder();
        foreach (var (command, points) in outline.Steps)
        {
            switch (command)
            {
                case 'M': path.MoveTo(points[0], points[1]); break;
                case 'L': path.LineTo(points[0], points[1]); break;
                case 'Q': path.QuadTo(points[0], points[1], points[2], points[3]); break;
                case 'C': path.CubicTo(points[0], points[1], points[2], points[3], points[4], points[5]); break;
                default: path.Close(); break;
            }
        }

        return path.Detach();
    }

    private void Draw(Picture picture)
    {
        canvas.Clear(Ink(picture.Background));
        foreach (var layer in picture.Layers)
            Draw(layer);
        foreach (var label in picture.Letterings.Where(label => label.HasHalo))
        {
            using var pen = Pen(label.Halo, label.HaloStroke);
            Draw(label, pen);
        }

        foreach (var label in picture.Letterings)
        {
            using var brush = Brush(label.Color);
            Draw(label, brush);
        }
    }

    private void Draw(PaintLayer layer)
    {
        var paint = layer.Paint;
        using var dashes = paint.Dash > 0 ? SKPathEffect.CreateDash([(float)paint.Dash, (float)paint.Gap], 0) : null;
        using var brush = paint.Fill is { } fill ? Brush(fill) : null;
        using var pen = paint.Stroke is { } stroke ? Pen(stroke, paint.Width, dashes) : null;
        var inks = new[] { brush, pen }.OfType<SKPaint>().ToList();
        foreach (var shape in layer.Shapes)
        {
            using var path = PathOf(shape);
            inks.ForEach(ink => canvas.DrawPath(path, ink));
        }

        foreach (var disc in layer.Discs)
            inks.ForEach(ink => canvas.DrawCircle((float)disc.X, (float)disc.Y, (float)disc.Radius, ink));
    }

    private void Draw(Lettering label, SKPaint ink)
    {
        foreach (var ((a, b, c, d, x, y), placed) in label.Runs)
        {
            foreach (var glyph in placed)
            {
                if (!glyphs.TryGetValue(glyph.Outline, out var path))
                    glyphs[glyph.Outline] = path = PathOf(glyph.Outline);
                var (left, top) = (x + a * glyph.X + c * glyph.Y, y + b * glyph.X + d * glyph.Y);
                canvas.Save();
                canvas.Concat(new SKMatrix((float)a, (float)c, (float)left, (float)b, (float)d, (float)top, 0, 0, 1));
                canvas.DrawPath(path, ink);
                canvas.Restore();
            }
        }
    }
}
