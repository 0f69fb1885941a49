using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Rendering.Web.Glyphs;

/// <summary>A glyph of a font, with its origin in em from the left end of its cluster's baseline.</summary>
/// <param name="Face">The <see cref="FontFace.Id"/> of the font.</param>
internal readonly record struct ClusterGlyph(ulong Face, uint Id, double X, double Y);

/// <summary>What MapLibre takes for one letter: a character, or a shaped syllable with all its marks.</summary>
/// <param name="Advance">In px of a glyph range.</param>
/// <param name="Stretch">
/// Letters that join are widened or narrowed to their whole advance, so that they still meet.
/// </param>
internal sealed record Cluster(int Advance, double Stretch, ClusterGlyph[] Glyphs)
{
    private const int Decimals = 3;

    /// <summary>A letter that is this narrow, in px, would be spoilt by stretching.</summary>
    private const int LeastStretched = 3;

    /// <summary>The cluster of a line that has been shaped by <see cref="UnkernedFonts"/>.</summary>
    /// <param name="scale">That of its part.</param>
    /// <param name="raise">In em.</param>
    public static Cluster Of(ShapedText line, int index, double scale = 1, double raise = 0)
    {
        var advance = UnkernedFonts.PixelsOf(line.ClusterAdvances[index] / scale);
        var stretch = line.Metrics.CanSpread || advance < LeastStretched
            ? 1
            : line.ClusterAdvances[index] / line.NaturalAdvances[index];
        var glyphs = line.Glyphs
            .Where(glyph => glyph.Cluster == index)
            .Select(glyph => new ClusterGlyph(glyph.Face.Id, glyph.Id, Rounded(glyph.X), Rounded(glyph.Y + raise)));
        return new Cluster(advance, Rounded(stretch), [.. glyphs]);
    }

    /// <summary>A character as its font has it, in the middle of its whole advance.</summary>
    public static Cluster Of(FontFace face, int character)
    {
        var (glyph, natural) = face.GlyphOf(character);
        var advance = UnkernedFonts.PixelsOf(natural);
        var spare = (double)advance / UnkernedFonts.PixelsPerEm - natural;
        return new Cluster(advance, Stretch: 1, [new ClusterGlyph(face.Id, glyph, spare / 2, 0)]);
    }

    /// <summary>The same for all clusters that look the same.</summary>
    public ulong Key()
    {
        var hash = default(ContentHash).With(Advance).With(Stretch);
        foreach (var glyph in Glyphs)
            hash = new ContentHash(hash.Value ^ glyph.Face).With(glyph.Id).With(glyph.X).With(glyph.Y);
        return hash.Value;
    }

    private static double Rounded(double number) => Math.Round(number, Decimals);
}
