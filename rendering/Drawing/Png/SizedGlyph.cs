using MapLabel.Engine.Text;
using MapLabel.Rendering.Drawing.Raster;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>A glyph, or its halo, at one size in pixels. Threads may share it.</summary>
internal sealed class SizedGlyph
{
    /// <summary>
    /// A level glyph has a stamp for each quarter of a pixel that it may start at.
    /// </summary>
    public const int Phases = 4;

    /// <summary>
    /// A stamp's longest side. Larger glyphs are few, and their stamps would be costly.
    /// </summary>
    public const int LargestStamp = 96;

    /// <summary>
    /// Stems are thickened by this many outline units, since anti-aliasing makes small type look
    /// pale.
    /// </summary>
    public const double Darkening = 12;

    // How far chords may stray from curves, in pixels. A halo's edge is faint, and each of its
    // chords costs more.
    private const double TextTolerance = 0.03;
    private const double HaloTolerance = 0.15;

    private readonly Stamp?[] stamps = new Stamp?[Phases];
    private readonly double[][] rings;
    private readonly double scale;
    private readonly Pen haloPen;
    private readonly int width;
    private readonly int height;

    /// <param name="scale">Pixels for each unit of the outline.</param>
    /// <param name="halo">
    /// The width of the halo's stroke in outline units, or zero for the glyph itself.
    /// </param>
    public SizedGlyph(GlyphOutline outline, double scale, double halo)
    {
        this.scale = scale;
        var tolerance = halo > 0 ? HaloTolerance : TextTolerance;
        rings = GlyphContours.Of(outline, tolerance / scale, Darkening);
        haloPen = new Pen(Math.Max(0, halo - Darkening) * scale);
        if (rings.Length == 0)
            return;

        var bounds = Bounds.Of(rings);
        var margin = haloPen.Width / 2;
        StampLeft = (int)Math.Floor(bounds.MinX * scale - margin);
        StampTop = (int)Math.Floor(-bounds.MaxY * scale - margin);

        // One more column holds the later phases.
        width = (int)Math.Ceiling(bounds.MaxX * scale + margin) + 1 - StampLeft;
        height = (int)Math.Ceiling(-bounds.MinY * scale + margin) - StampTop;
    }

    public bool FitsStamp => width <= LargestStamp && height <= LargestStamp;

    /// <summary>The corner of the stamps, in pixels from the glyph's origin.</summary>
    public int StampLeft { get; }

    public int StampTop { get; }

    public void Trace(Tracer tracer, in Transform toPixels)
    {
        tracer.Fill(rings, toPixels, FillRule.NonZero);
        if (haloPen.Width > 0)
            tracer.Stroke(rings, closed: true, toPixels, haloPen);
    }

    /// <summary>
    /// Two threads may both make a stamp. They make the same one, so either may be kept.
    /// </summary>
    /// <param name="scratch">The caller's own, of the size of the largest stamp.</param>
    public Stamp StampAt(int phase, Tracer scratch)
    {
        if (stamps[phase] is { } known)
            return known;
        var originX = (double)phase / Phases - StampLeft;
        Trace(scratch, new Transform(scale, 0, 0, -scale, originX, -StampTop));
        return stamps[phase] = new Stamp(scratch.Coverage, width, height);
    }
}
