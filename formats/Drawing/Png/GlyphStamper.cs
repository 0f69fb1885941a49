using MapLabel.Engine.Text;
using SkiaSharp;

namespace MapLabel.Formats.Drawing.Png;

/// <summary>
/// Draws glyphs as a font renderer would. Level ones are rasterised once for each quarter pixel, and stamped with their
/// baseline on a pixel's edge, which is both sharper and several times faster than filling each outline anew.
/// </summary>
/// <param name="scale">Pixels of the canvas for each px of the picture.</param>
internal sealed class GlyphStamper(SKCanvas canvas, double scale) : IDisposable
{
    private const int Phases = 4;

    /// <summary>In pixels to the em. Larger glyphs are few, and their stamps would be costly.</summary>
    private const double LargestStamp = 64;

    /// <summary>Stems are thickened by this many outline units, since anti-aliasing makes small type look pale.</summary>
    private const double Darkening = 12;

    private readonly Dictionary<(GlyphOutline, double), SKPath> paths = [];
    private readonly Dictionary<(SKPath, double, int), (SKImage Image, SKPointI Corner)> stamps = [];

    /// <param name="halo">Zero draws the glyphs themselves; otherwise they are thickened by this much, in outline units.</param>
    public void Draw(Lettering label, Color color, double halo)
    {
        using var brush = color.Brush();
        foreach (var ((a, b, c, d, x, y), glyphs) in label.Runs)
        {
            var stamped = b == 0 && a == -d && a > 0 && a * scale * (GlyphOutline.UnitsPerEm + halo) <= LargestStamp;
            foreach (var glyph in glyphs)
            {
                var path = PathOf(glyph.Outline, halo);
                var (left, top) = ((x + a * glyph.X + c * glyph.Y) * scale, (y + b * glyph.X + d * glyph.Y) * scale);
                if (stamped)
                {
                    Stamp(path, a * scale, left, Math.Round(top - d * glyph.Y * scale) + Math.Round(d * glyph.Y * scale), brush);
                    continue;
                }

                canvas.SetMatrix(new SKMatrix(
                    (float)(a * scale), (float)(c * scale), (float)left, (float)(b * scale), (float)(d * scale), (float)top, 0, 0, 1));
                canvas.DrawPath(path, brush);
                canvas.ResetMatrix();
            }
        }
    }

    public void Dispose()
    {
        foreach (var (image, _) in stamps.Values)
            image.Dispose();
        foreach (var path in paths.Values)
            path.Dispose();
    }

    private static SKPath Trace(GlyphOutline outline)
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

    private static (SKImage, SKPointI) Rasterise(SKPath path, double size, int phase)
    {
        var matrix = new SKMatrix((float)size, 0, (float)phase / Phases, 0, (float)-size, 0, 0, 0, 1);
        var bounds = SKRectI.Ceiling(SKRect.Inflate(matrix.MapRect(path.Bounds), 1, 1), outwards: true);
        using var surface = SKSurface.Create(new SKImageInfo(bounds.Width, bounds.Height, SKColorType.Alpha8));
        using var brush = Color.White.Brush();
        surface.Canvas.SetMatrix(matrix.PostConcat(SKMatrix.CreateTranslation(-bounds.Left, -bounds.Top)));
        surface.Canvas.DrawPath(path, brush);
        return (surface.Snapshot(), bounds.Location);
    }

    private SKPath PathOf(GlyphOutline outline, double halo)
    {
        if (paths.TryGetValue((outline, halo), out var known))
            return known;
        using var bare = Trace(outline);
        using var pen = Color.White.Pen(Math.Max(halo, Darkening));
        pen.Style = SKPaintStyle.StrokeAndFill;
        return paths[(outline, halo)] = pen.GetFillPath(bare, resScale: 0.2f) ?? Trace(outline);
    }

    private void Stamp(SKPath path, double size, double left, double top, SKPaint brush)
    {
        var column = Math.Floor(left + 0.5 / Phases);
        var phase = (int)Math.Round((left - column) * Phases);
        if (!stamps.TryGetValue((path, size, phase), out var stamp))
            stamps[(path, size, phase)] = stamp = Rasterise(path, size, phase);
        canvas.DrawImage(stamp.Image, (float)column + stamp.Corner.X, (float)top + stamp.Corner.Y, SKSamplingOptions.Default, brush);
    }
}
