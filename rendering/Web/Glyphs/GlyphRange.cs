using MapLabel.Engine.Text;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Rendering.Drawing.Png;
using ProtoBuf;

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

    public static byte[] Of(
        string font, int range, IEnumerable<(int CodePoint, Cluster Cluster)> letters,
        Dictionary<ulong, FontFace> faces)
    {
        var glyphs = letters
            .OrderBy(letter => letter.CodePoint)
            .Select(letter => GlyphOf(letter.CodePoint, letter.Cluster, faces));
        var stack = new StackMessage { Name = font, Range = GlyphFolder.NameOf(range), Glyphs = [.. glyphs] };
        using var bytes = new MemoryStream();
        Serializer.Serialize(bytes, new RangeMessage { Stack = stack });
        return bytes.ToArray();
    }

    private static GlyphMessage GlyphOf(int codePoint, Cluster cluster, Dictionary<ulong, FontFace> faces)
    {
        var rings = cluster.Glyphs.SelectMany(glyph => RingsOf(glyph, faces[glyph.Face], cluster.Stretch));
        var field = DistanceField.Of(new Silhouette(rings));
        return new GlyphMessage
        {
            Id = (uint)codePoint,
            Bitmap = field?.Pixels,
            Width = (uint)(field?.Width ?? 0),
            Height = (uint)(field?.Height ?? 0),
            Left = field?.Left ?? 0,
            Top = -Datum - (field?.Top ?? 0),
            Advance = (uint)cluster.Advance,
        };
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

    [ProtoContract]
    private sealed class RangeMessage
    {
        [ProtoMember(1)]
        public StackMessage? Stack { get; init; }
    }

    [ProtoContract]
    private sealed class StackMessage
    {
        [ProtoMember(1)]
        public string? Name { get; init; }

        [ProtoMember(2)]
        public string? Range { get; init; }

        [ProtoMember(3)]
        public List<GlyphMessage> Glyphs { get; init; } = [];
    }

    [ProtoContract]
    private sealed class GlyphMessage
    {
        [ProtoMember(1, IsRequired = true)]
        public uint Id { get; init; }

        [ProtoMember(2)]
        public byte[]? Bitmap { get; init; }

        [ProtoMember(3, IsRequired = true)]
        public uint Width { get; init; }

        [ProtoMember(4, IsRequired = true)]
        public uint Height { get; init; }

        [ProtoMember(5, IsRequired = true, DataFormat = DataFormat.ZigZag)]
        public int Left { get; init; }

        [ProtoMember(6, IsRequired = true, DataFormat = DataFormat.ZigZag)]
        public int Top { get; init; }

        [ProtoMember(7, IsRequired = true)]
        public uint Advance { get; init; }
    }
}
