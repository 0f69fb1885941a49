using MapLabel.Engine.Text;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Formats.Scratch;
using MapLabel.Rendering.Drawing.Png;

namespace MapLabel.Rendering.Web.Glyphs;

/// <summary>
/// Writes the glyphs of 256 code points in the protocol buffer that MapLibre asks a style's <c>glyphs</c> for.
/// </summary>
internal static class GlyphRange
{
    /// <summary>In em. How far the baseline lies below the height from which MapLibre hangs a glyph.</summary>
    public const double BaselineBelowDatum = (double)Datum / UnkernedFonts.PixelsPerEm + LineInk.BaselineDrop;

    /// <summary>In px. MapLibre counts a glyph's top upwards from this far above the middle of its line.</summary>
    private const int Datum = 17;

    /// <summary>How far a chord may stray from its curve, in an outline's units: a twentieth of a pixel.</summary>
    private const double Tolerance = 2;

    // In px. Ink beyond these is pressed flat, so that neither a tower of accents nor a damaged font makes a huge
    // picture.
    private const double MostAcross = 100;
    private const double MostAlong = 500;

    // The fields of glyphs.proto.
    private const int RangeStack = 1;
    private const int StackName = 1, StackRange = 2, StackGlyph = 3;
    private const int Id = 1, Bitmap = 2, Width = 3, Height = 4, Left = 5, Top = 6, Advance = 7;

    public static byte[] Of(
        string font, int range, IEnumerable<(int CodePoint, Cluster Cluster)> letters,
        Dictionary<ulong, FontFace> faces)
    {
        var stack = new ByteWriter();
        stack.Field(StackName, font);
        stack.Field(StackRange, GlyphFolder.NameOf(range));
        foreach (var (codePoint, cluster) in letters.OrderBy(letter => letter.CodePoint))
            stack.Field(StackGlyph, GlyphOf(codePoint, cluster, faces));

        var message = new ByteWriter();
        message.Field(RangeStack, stack.Written);
        return message.Written.ToArray();
    }

    private static ReadOnlySpan<byte> GlyphOf(int codePoint, Cluster cluster, Dictionary<ulong, FontFace> faces)
    {
        var rings = cluster.Glyphs.SelectMany(glyph => RingsOf(glyph, faces[glyph.Face], cluster.Stretch));
        var field = DistanceField.Of(new Silhouette(rings));
        var message = new ByteWriter();
        message.Field(Id, (uint)codePoint);
        if (field?.Pixels is { } pixels)
            message.Field(Bitmap, pixels);
        message.Field(Width, (uint)(field?.Width ?? 0));
        message.Field(Height, (uint)(field?.Height ?? 0));
        message.SignedField(Left, field?.Left ?? 0);
        message.SignedField(Top, -Datum - (field?.Top ?? 0));
        message.Field(Advance, (uint)cluster.Advance);
        return message.Written;
    }

    /// <summary>
    /// In px from the pen, and down from the middle of the line. The baseline lies where a sheet has it.
    /// </summary>
    private static double[][] RingsOf(ClusterGlyph glyph, FontFace face, double stretch)
    {
        var rings = GlyphContours.Of(face.Outline(glyph.Id), Tolerance, thickening: 0);
        foreach (var ring in rings)
        {
            for (var i = 0; i < ring.Length; i += 2)
            {
                var right = (glyph.X + ring[i] / GlyphOutline.UnitsPerEm) * stretch;
                var down = LineInk.BaselineDrop - glyph.Y - ring[i + 1] / GlyphOutline.UnitsPerEm;
                ring[i] = Math.Clamp(right * UnkernedFonts.PixelsPerEm, -MostAlong, MostAlong);
                ring[i + 1] = Math.Clamp(down * UnkernedFonts.PixelsPerEm, -MostAcross, MostAcross);
            }
        }

        return rings;
    }
}
