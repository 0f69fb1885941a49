using MapLabel.Engine.Text;
using MapLabel.Rendering.Drawing.Raster;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>
/// Draws glyphs as a font renderer would. Level ones are traced once for each quarter pixel, and
/// stamped with their baseline on a pixel's edge, which is both sharper and several times faster
/// than filling each outline anew.
/// </summary>
/// <param name="scale">Pixels of the canvas for each px of the picture.</param>
internal sealed class GlyphStamper(Canvas canvas, Tracer tracer, GlyphCache cache, double scale)
{
    /// <summary>
    /// In pixels to the em, with the halo. Larger type is sharp without being moved onto the
    /// pixels.
    /// </summary>
    private const double LargestSnapped = 64;

    private readonly Tracer scratch =
        new(new Coverage(SizedGlyph.LargestStamp, SizedGlyph.LargestStamp));

    /// <param name="halo">
    /// The width of the halo's stroke in outline units, or zero for the glyphs themselves.
    /// </param>
    public void Draw(LabelRun text, Color color, double halo)
    {
        var ink = new Ink(color);
        var toPixels = text.Run.ToPicture.Scaled(scale);
        var glyphs = cache.At(text.Label.SizeOf(text.Run.Part) * scale / GlyphOutline.UnitsPerEm, halo);
        var isLevel = toPixels.B == 0 && toPixels.A == -toPixels.D && toPixels.A > 0;
        var isSnapped = isLevel && toPixels.A * (GlyphOutline.UnitsPerEm + halo) <= LargestSnapped;
        foreach (var placed in text.Run.Glyphs)
        {
            var glyph = glyphs[placed.Outline];
            var place = toPixels.At(placed.X, placed.Y);

            // The run's baseline and the glyph's rise are rounded apart, so that lines are evenly
            // spaced.
            var baseline = Math.Round(toPixels.Y) + Math.Round(toPixels.D * placed.Y);
            if (isSnapped)
                place = place with { Y = baseline };
            if (isSnapped && glyph.FitsStamp)
            {
                Stamp(glyph, place.X, (int)place.Y, ink);
                continue;
            }

            glyph.Trace(tracer, place);
            canvas.Paint(ink);
        }
    }

    private void Stamp(SizedGlyph glyph, double x, int baseline, in Ink ink)
    {
        var phases = Math.Floor(x * SizedGlyph.Phases + 0.5);
        var column = Math.Floor(phases / SizedGlyph.Phases);
        var stamp = glyph.StampAt((int)(phases - column * SizedGlyph.Phases), scratch);
        canvas.Paint(stamp, (int)column + glyph.StampLeft, baseline + glyph.StampTop, ink);
    }
}
