using System.Collections.Concurrent;
using System.IO.Compression;
using HarfBuzzSharp;

namespace MapLabel.Engine.Text;

/// <summary>
/// The Noto Sans fonts inside this assembly. Each is opened when a name first needs it.
/// </summary>
internal static class BundledFonts
{
    public const string DefaultFamily = "Noto Sans";

    private static readonly string[] HanFamilies = ["Noto Sans SC", "Noto Sans JP", "Noto Sans TC", "Noto Sans KR"];

    private static readonly ConcurrentDictionary<string, Lazy<FontFace>> Opened = new();

    /// <summary>
    /// In the order that they are tried. The default family holds Latin, Greek, Cyrillic and
    /// Devanagari.
    /// </summary>
    public static IReadOnlyList<string> Families { get; } =
        [DefaultFamily, "Noto Sans Arabic", "Noto Sans Hebrew", "Noto Sans Thai", .. HanFamilies];

    /// <summary>The same, with a language's own forms of Han characters before the others.</summary>
    /// <param name="codePoint">The large fonts are unpacked only for their own scripts.</param>
    public static IEnumerable<string> FamiliesFor(int codePoint, string hanRegion)
    {
        if (!Scripts.IsEastAsian(codePoint))
            return Families.Except(HanFamilies);
        var region = Scripts.IsIdeographic(codePoint) ? hanRegion : "KR";
        return HanFamilies.OrderBy(family => family.EndsWith(region, StringComparison.Ordinal) ? 0 : 1).Prepend(DefaultFamily);
    }

    /// <summary>
    /// Null if the family is not bundled. Only the default family has italics; the other scripts
    /// have no such tradition.
    /// </summary>
    public static FontFace? Find(string family, bool bold, bool italic)
    {
        var name = Families.FirstOrDefault(
            known => known.Equals(family, StringComparison.OrdinalIgnoreCase));
        if (name is null)
            return null;
        var cut = (bold, italic && name == DefaultFamily) switch
        {
            (true, true) => "SemiBoldItalic",
            (true, false) => "SemiBold",
            (false, true) => "Italic",
            _ => "Regular",
        };
        var stem = name.Replace(" ", "", StringComparison.Ordinal);
        return HanFamilies.Contains(name)
            ? Opened.GetOrAdd($"{stem}-Regular.ttf.br", resource => new(() => Unpack(resource))).Value
            : Opened.GetOrAdd($"{stem}-{cut}.ttf", resource => new(() => Open(resource))).Value;
    }

    private static unsafe FontFace Unpack(string resource)
    {
        using var packed = typeof(BundledFonts).Assembly.GetManifestResourceStream(resource)!;
        using var brotli = new BrotliStream(packed, CompressionMode.Decompress);
        using var plain = new MemoryStream();
        brotli.CopyTo(plain);
        fixed (byte* start = plain.GetBuffer())
        {
            using var file = new Blob((nint)start, (int)plain.Length, MemoryMode.Duplicate);
            return new FontFace(file, 0);
        }
    }

    private static unsafe FontFace Open(string resource)
    {
        // A resource lies in the mapped assembly, which is never unloaded, so HarfBuzz can read it
        // in place.
        var assembly = typeof(BundledFonts).Assembly;
        using var stream = (UnmanagedMemoryStream)assembly.GetManifestResourceStream(resource)!;
        var start = (nint)stream.PositionPointer;
        using var file = new Blob(start, (int)stream.Length, MemoryMode.ReadOnly);
        return new FontFace(file, 0);
    }
}
