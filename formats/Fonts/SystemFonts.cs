using MapLabel.Engine;
using MapLabel.Engine.Text;

namespace MapLabel.Formats.Fonts;

/// <summary>Adds font files and installed fonts to the bundled ones. Folders are scanned only when a name needs them.</summary>
internal sealed class SystemFonts(Func<IEnumerable<string>> folders) : FontLibrary
{
    // Families that sit well beside Noto Sans, best first: Noto's own, then those of Windows and macOS.
    private static readonly string[] Kindred =
    [
        "Noto Sans CJK", "Noto Sans", "Source Han Sans", "Segoe UI", "Yu Gothic", "Microsoft YaHei", "Malgun Gothic", "Nirmala UI",
        "Hiragino Sans", "PingFang", "Apple SD Gothic", "Noto", "DejaVu Sans",
    ];

    private readonly Lazy<List<FontFace>> installed = new(() =>
    [
        .. folders().SelectMany(folder => FontFiles.InFolder(folder, recurse: true))
            .Where(face => !face.Family.Contains("LastResort", StringComparison.Ordinal)), // It draws a box for everything.
    ]);

    public static FontLibrary Library { get; } = new SystemFonts(FontFiles.SystemFolders);

    protected override FontFace Open(string name, bool bold, bool italic)
    {
        if (Path.IsPathRooted(name) || FontFiles.HasFontExtension(name))
            return OpenFile(name, bold, italic);
        return installed.Value.Where(face => face.IsOf(name)).MinBy(face => Mismatch(face, bold, italic))
            ?? throw new InputException($"The style's font family \"{name}\" is not installed.{Suggestion(name)} "
                + "Install it, or give the path of a .ttf, .otf or .ttc file.");
    }

    protected override FontFace? FindCovering(int codePoint, bool bold, bool italic) =>
        installed.Value.Where(face => face.Covers(codePoint)).MinBy(face => (Kinship(face), Mismatch(face, bold, italic)));

    /// <summary>Bold and italic text takes the cut of the same family that lies beside the file, if there is one.</summary>
    private static FontFace OpenFile(string path, bool bold, bool italic)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: the style's font file does not exist.");
        if (FontFiles.InFile(path) is not [var given, ..])
            throw new InputException($"{path}: not a readable TrueType or OpenType font with outlines. Convert a WOFF file to .ttf first.");
        if (!bold && !italic)
            return given;
        return FontFiles.InFolder(Path.GetDirectoryName(Path.GetFullPath(path))!, recurse: false)
            .Where(face => face.Family == given.Family && face.Stretch == given.Stretch)
            .Prepend(given)
            .MinBy(face => Mismatch(face, bold, italic || given.IsItalic))!;
    }

    private static double Mismatch(FontFace face, bool bold, bool italic) =>
        Math.Abs(face.Weight - (bold ? 660 : 400)) + (face.IsItalic == italic ? 0 : 1000) + 20 * Math.Abs(face.Stretch - 100);

    private static int Kinship(FontFace face) =>
        Array.FindIndex(Kindred, prefix => face.Family.StartsWith(prefix, StringComparison.Ordinal)) is >= 0 and var rank
            ? rank : Kindred.Length;

    private string Suggestion(string name)
    {
        var firstWord = name.Split(' ')[0];
        var similar = BundledFonts.Families.Concat(installed.Value.Select(face => face.Family)).Distinct()
            .Where(family => family.Contains(firstWord, StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(family => family.AsSpan().CommonPrefixLength(name)).Take(4).ToList();
        return similar.Count == 0 ? "" : $" Similar names: {string.Join(", ", similar)}.";
    }
}
