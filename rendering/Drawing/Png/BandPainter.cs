using MapLabel.Rendering.Drawing.Raster;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>Paints one band after another on a canvas. Each thread has its own.</summary>
internal sealed class BandPainter
{
    /// <summary>How far the polygon that stands for a disc may stray from it, in pixels.</summary>
    private const double DiscTolerance = 0.05;

    private const int LeastDiscCorners = 8;

    private readonly Dictionary<double, Shape> discs = [];
    private readonly Canvas canvas;
    private readonly Tracer tracer;
    private readonly GlyphStamper stamper;
    private readonly double scale;

    /// <param name="scale">Pixels for each px of the picture.</param>
    public BandPainter(Canvas canvas, GlyphCache glyphs, double scale)
    {
        this.canvas = canvas;
        this.scale = scale;
        tracer = new Tracer(canvas.Shape);
        stamper = new GlyphStamper(canvas, tracer, glyphs, scale);
    }

    public void Paint(Band band, Color background)
    {
        canvas.Clear(band.Top, background);
        var toPixels = Transform.Scaling(scale);
        foreach (var (paint, shape, disc) in band.Ground)
        {
            if (shape is null)
                Paint(DiscAtOrigin(disc.Radius), paint, toPixels.At(disc.X, disc.Y));
            else
                Paint(shape, paint, toPixels);
        }

        foreach (var text in band.Text)
        {
            if (text.Label.HasHalo)
                stamper.Draw(text, text.Label.Halo, text.Label.HaloStrokeOf(text.Run.Part));
        }

        foreach (var text in band.Text)
            stamper.Draw(text, text.Label.ColorOf(text.Run.Part), halo: 0);
    }

    private void Paint(Shape shape, Paint paint, in Transform toPixels)
    {
        if (paint.Fill is { } fill)
        {
            tracer.Fill(shape.Parts, toPixels, FillRule.EvenOdd);
            canvas.Paint(new Ink(fill));
        }

        if (paint.Stroke is { } stroke)
        {
            var pen = new Pen(paint.Width * scale, paint.Dash * scale, paint.Gap * scale);
            tracer.Stroke(shape.Parts, shape.Closed, toPixels, pen);
            canvas.Paint(new Ink(stroke));
        }
    }

    private Shape DiscAtOrigin(double radius)
    {
        if (discs.TryGetValue(radius, out var known))
            return known;
        var needed = (int)Math.Ceiling(Math.PI * Math.Sqrt(radius * scale / (2 * DiscTolerance)));
        var corners = Math.Max(needed, LeastDiscCorners);

        // The corners lie a little outside the circle, so that the polygon has its area.
        var step = Math.Tau / corners;
        var outer = radius * Math.Sqrt(step / Math.Sin(step));
        return discs[radius] = Shape.Polygon(new Disc(0, 0, outer), corners);
    }
}
