using System.Collections.Concurrent;
using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>
/// The glyphs of one picture, each prepared once for every size and halo. Threads may share it.
/// </summary>
internal sealed class GlyphCache
{
    private readonly ConcurrentDictionary<Size, SizedGlyphs> sizes = new();

    /// <param name="scale">Pixels for each unit of an outline.</param>
    /// <param name="halo">
    /// The width of the halo's stroke in outline units, or zero for the glyphs themselves.
    /// </param>
    public SizedGlyphs At(double scale, double halo) =>
        sizes.GetOrAdd(new Size(scale, halo), static size => new(size.Scale, size.Halo));

    private sealed record Size(double Scale, double Halo);
}

/// <summary>Glyphs of one size and halo.</summary>
internal sealed class SizedGlyphs(double scale, double halo)
{
    private readonly ConcurrentDictionary<GlyphOutline, SizedGlyph> glyphs = new();

    public SizedGlyph this[GlyphOutline outline] => glyphs.TryGetValue(outline, out var known)
        ? known
        : glyphs.GetOrAdd(outline, new SizedGlyph(outline, scale, halo));
}
