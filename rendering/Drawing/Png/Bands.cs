using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>A shape to paint, or else a disc.</summary>
internal readonly record struct GroundItem(Paint Paint, Shape? Shape, Disc Disc = default);

internal readonly record struct LabelRun(Lettering Label, GlyphRun Run);

/// <summary>
/// Some rows of pixels, and all that may reach into them, in the order of drawing.
/// </summary>
internal sealed record Band(int Top, int Height)
{
    public List<GroundItem> Ground { get; } = [];

    public List<LabelRun> Text { get; } = [];
}

/// <summary>Cuts a picture into bands, which can be painted apart.</summary>
internal sealed class Bands
{
    /// <summary>
    /// In pixels: for anti-aliasing, and for moving a baseline onto a pixel's edge.
    /// </summary>
    private const double Slack = 2;

    private readonly Dictionary<GlyphOutline, GlyphBox> glyphBoxes = [];
    private readonly Band[] bands;
    private readonly int bandHeight;
    private readonly double scale;

    private Bands(int height, int bandHeight, double scale)
    {
        this.bandHeight = bandHeight;
        this.scale = scale;
        bands = new Band[(height + bandHeight - 1) / bandHeight];
        for (var i = 0; i < bands.Length; i++)
            bands[i] = new Band(i * bandHeight, Math.Min(bandHeight, height - i * bandHeight));
    }

    /// <param name="scale">Pixels for each px of the picture.</param>
    /// <param name="height">Of all the bands together, in pixels.</param>
    public static Band[] Of(Picture picture, double scale, int height, int bandHeight)
    {
        var cut = new Bands(height, bandHeight, scale);
        foreach (var layer in picture.Layers)
            cut.Add(layer);
        foreach (var label in picture.Letterings)
        {
            foreach (var run in label.Runs)
                cut.Add(label, run);
        }

        return cut.bands;
    }

    private void Add(PaintLayer layer)
    {
        var margin = layer.Paint.Stroke is null ? 0 : layer.Paint.Width / 2;
        foreach (var shape in layer.Shapes)
        {
            var bounds = Bounds.Of(shape.Parts);
            foreach (var band in Between(bounds.MinY - margin, bounds.MaxY + margin))
                band.Ground.Add(new GroundItem(layer.Paint, shape));
        }

        foreach (var disc in layer.Discs)
        {
            var reach = disc.Radius + margin;
            foreach (var band in Between(disc.Y - reach, disc.Y + reach))
                band.Ground.Add(new GroundItem(layer.Paint, null, disc));
        }
    }

    /// <summary>
    /// A level run stays whole. A turned one is costly to trace, so each glyph goes to its own
    /// bands.
    /// </summary>
    private void Add(Lettering label, GlyphRun run)
    {
        if (run.ToPicture.B == 0 || run.Glyphs.Length == 1)
        {
            AddWhole(label, run);
            return;
        }

        foreach (var glyph in run.Glyphs)
            AddWhole(label, run with { Glyphs = [glyph] });
    }

    private void AddWhole(Lettering label, GlyphRun run)
    {
        var place = run.ToPicture;
        var (top, bottom) = (double.MaxValue, double.MinValue);
        foreach (var glyph in run.Glyphs)
        {
            var box = BoxOf(glyph.Outline);
            var middle = place.MapY(glyph.X + box.X, glyph.Y + box.Y);
            var reach = Math.Abs(place.B) * box.HalfWidth + Math.Abs(place.D) * box.HalfHeight;
            top = Math.Min(top, middle - reach);
            bottom = Math.Max(bottom, middle + reach);
        }

        var darkening = SizedGlyph.Darkening * label.SizeOf(run.Part) / GlyphOutline.UnitsPerEm;
        var margin = label.HaloWidth + darkening;
        foreach (var band in Between(top - margin, bottom + margin))
            band.Text.Add(new LabelRun(label, run));
    }

    private GlyphBox BoxOf(GlyphOutline outline)
    {
        if (glyphBoxes.TryGetValue(outline, out var known))
            return known;

        // A curve stays within its control points.
        var points = new List<double[]>();
        foreach (var step in outline.Steps)
            points.Add([.. step.Points]);
        var (minX, minY, maxX, maxY) = Bounds.Of([.. points]);
        var (halfWidth, halfHeight) = ((maxX - minX) / 2, (maxY - minY) / 2);
        var box = new GlyphBox(minX + halfWidth, minY + halfHeight, halfWidth, halfHeight);
        return glyphBoxes[outline] = box;
    }

    private ReadOnlySpan<Band> Between(double top, double bottom)
    {
        var first = (int)Math.Clamp((top * scale - Slack) / bandHeight, 0, bands.Length);
        var end = (int)Math.Clamp((bottom * scale + Slack) / bandHeight + 1, first, bands.Length);
        return bands.AsSpan(first, end - first);
    }

    private sealed record GlyphBox(double X, double Y, double HalfWidth, double HalfHeight);
}
