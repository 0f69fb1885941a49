using System.Collections.Concurrent;
using HarfBuzzSharp;

namespace MapLabel.Engine.Text;

/// <summary>
/// The Noto Sans fonts inside this assembly. Each is opened when a name first needs it.
/// </summary>
internal static class BundledFonts
{
    public const string DefaultFamily = "Noto Sans";

    private static readonly ConcurrentDictionary<string, FontFace> Opened = new();

    /// <summary>
    /// In the order that they are tried. The default family holds Latin, Greek, Cyrillic and
    /// Devanagari.
    /// </summary>
    public static IReadOnlyList<string> Families { get; } =
        [DefaultFamily, "Noto Sans Arabic", "Noto Sans Hebrew", "Noto Sans Thai"];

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
        return Opened.GetOrAdd($"{stem}-{cut}.ttf", Open);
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
