using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using HarfBuzzSharp;

namespace MapLabel.Engine.Text;

/// <summary>One font of a font file. It may be shared between threads.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Faces are cached for the life of the process.")]
internal sealed class FontFace
{
    // Entries of OpenType's name table.
    private const uint Copyright = 0;
    private const uint FamilyName = 1;
    private const uint PostScriptEntry = 6;
    private const uint Licence = 13;
    private const uint TypographicFamilyName = 16;

    private const uint LongestName = 128;
    private const uint LongestNotice = 2048;

    private readonly Face face;
    private readonly ConcurrentDictionary<uint, GlyphOutline> outlines = new();

    public FontFace(Blob file, int index)
    {
        face = new Face(file, index);
        UnitsPerEm = face.UnitsPerEm;
        Font = new Font(face);
        Font.SetScale(face.UnitsPerEm, face.UnitsPerEm);
    }

    /// <summary>Scaled to the font's own units, so that no advance is rounded.</summary>
    public Font Font { get; }

    public double UnitsPerEm { get; }

    public nint Handle => face.Handle;

    public LatinLetters Latin => field ??= new LatinLetters(this);

    /// <summary>The same in every process, and different for another font or version of it.</summary>
    public ulong Id => field != 0 ? field : field = Identify();

    public string Family => field ??= Name(TypographicFamilyName) ?? Name(FamilyName) ?? "";

    public string PostScriptName => Name(PostScriptEntry) ?? Family;

    /// <summary>Its copyright and its licence, as far as it states them.</summary>
    public IEnumerable<string> Notices =>
        new[] { Name(Copyright, LongestNotice), Name(Licence, LongestNotice) }.OfType<string>();

    public bool HasCubicOutlines => !HasTable("glyf");

    /// <summary>400 is regular and 700 bold.</summary>
    public double Weight => StyleValue("wght");

    /// <summary>As a percentage of the family's normal width.</summary>
    public double Stretch => StyleValue("wdth");

    public bool IsItalic => StyleValue("ital") != 0 || StyleValue("slnt") != 0;

    /// <summary>
    /// False for a file that is no font, and for fonts of bitmaps, which could be measured but not
    /// drawn.
    /// </summary>
    public bool HasOutlines => face.GlyphCount > 0 && !HasTable("CBDT") && !HasTable("sbix")
        && (HasTable("glyf") || HasTable("CFF ") || HasTable("CFF2"));

    public bool Covers(int codePoint) =>
        Font.TryGetNominalGlyph(codePoint, out var glyph) && glyph != 0;

    /// <summary>The glyph of a character before any shaping, and its advance in em.</summary>
    public (uint Id, double Advance) GlyphOf(int codePoint)
    {
        Font.TryGetNominalGlyph(codePoint, out var glyph);
        return (glyph, Font.GetHorizontalGlyphAdvance(glyph) / UnitsPerEm);
    }

    /// <summary>The bounds of a glyph's ink, in em from its origin. Null if it is blank.</summary>
    public (double Left, double Bottom, double Right, double Top)? InkOf(uint glyph)
    {
        if (!Font.TryGetGlyphExtents(glyph, out var ink) || ink.Height == 0)
            return null;
        var left = ink.XBearing / UnitsPerEm;
        var top = ink.YBearing / UnitsPerEm;
        return (left, top + ink.Height / UnitsPerEm, left + ink.Width / UnitsPerEm, top);
    }

    public bool IsOf(string family) => Family.Equals(family, StringComparison.OrdinalIgnoreCase)
        || family.Equals(Name(FamilyName), StringComparison.OrdinalIgnoreCase);

    public GlyphOutline Outline(uint glyph) => outlines.GetOrAdd(
        glyph, static (id, self) => new GlyphOutline(self.Font, id, self.UnitsPerEm), this);

    /// <summary>The table "head" holds the dates and the checksum of the whole file.</summary>
    private ulong Identify()
    {
        using var head = face.ReferenceTable(Tag.Parse("head"));
        var name = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{PostScriptName} {Weight} {Stretch} "));
        return BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData([.. name, .. head.AsSpan()]));
    }

    private bool HasTable(string tag)
    {
        using var table = face.ReferenceTable(Tag.Parse(tag));
        return table.Length > 0;
    }

    private double StyleValue(string tag) =>
        HarfBuzzImports.GetStyleValue(Font.Handle, Tag.Parse(tag));

    private unsafe string? Name(uint id, uint length = LongestName)
    {
        var text = stackalloc char[(int)length];
        var fullLength = HarfBuzzImports.GetName(face.Handle, id, 0, ref length, text);
        return fullLength == 0 ? null : new string(text, 0, (int)length);
    }
}
