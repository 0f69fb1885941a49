using MapLabel.Engine;
using MapLabel.Engine.Text;

namespace MapLabel.Formats.Fonts;

/// <summary>
/// Adds font files and installed fonts to the bundled ones. Folders are scanned only when a name
/// needs them.
/// </summary>
internal sealed class SystemFonts(Func<IEnumerable<string>> folders) : FontLibrary
{
    // Bold lies between 600 and 700, so that a family without a bold cut gives its semibold.
    private const double RegularWeight = 400;
    private const double BoldWeight = 660;
    private const double NormalStretch = 100;

    // In units of weight. The wrong slant is worse than any weight, and a condensed cut is worse
    // than the next weight.
    private const double SlantMismatch = 1000;
    private const double MismatchPerStretch = 20;

    private const int MostSuggestions = 4;

    // Families that sit well beside Noto Sans, best first: Noto's own, then those of Windows and
    // macOS.
    private static readonly string[] Kindred =
    [
        "Noto Sans CJK", "Noto Sans", "Source Han Sans",
        "Segoe UI", "Yu Gothic", "Microsoft YaHei", "Malgun Gothic", "Nirmala UI",
        "Hiragino Sans", "PingFang", "Apple SD Gothic",
        "Noto", "DejaVu Sans",
    ];

    private readonly Lazy<List<FontFace>> installed = new(() => Scan(folders()));

    public static FontLibrary Library { get; } = new SystemFonts(FontFiles.SystemFolders);

    protected override FontFace Open(string name, bool bold, bool italic)
    {
        if (Path.IsPathRooted(name) || FontFiles.HasFontExtension(name))
            return OpenFile(name, bold, italic);
        var cuts = installed.Value.Where(face => face.IsOf(name));
        return cuts.MinBy(face => Mismatch(face, bold, italic)) ?? throw new InputException(
            $"The style's font family \"{name}\" is not installed.{Suggestion(name)} "
            + "Install it, or give the path of a .ttf, .otf or .ttc file.");
    }

    protected override FontFace? FindCovering(int codePoint, bool bold, bool italic) =>
        installed.Value
            .Where(face => face.Covers(codePoint))
            .MinBy(face => (Kinship(face), Mismatch(face, bold, italic)));

    private static List<FontFace> Scan(IEnumerable<string> folders)
    {
        var faces = folders.SelectMany(folder => FontFiles.InFolder(folder, recurse: true));

        // LastResort draws a box for everything.
        return [.. faces.Where(face => !face.Family.Contains("LastResort", StringComparison.Ordinal))];
    }

    /// <summary>
    /// Bold and italic text takes the cut of the same family that lies beside the file, if there is
    /// one.
    /// </summary>
    private static FontFace OpenFile(string path, bool bold, bool italic)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: the style's font file does not exist.");
        if (FontFiles.InFile(path) is not [var given, ..])
        {
            throw new InputException($"{path}: not a readable TrueType or OpenType font with "
                + "outlines. Convert a WOFF file to .ttf first.");
        }
        if (!bold && !italic)
            return given;
        return FontFiles.InFolder(Path.GetDirectoryName(Path.GetFullPath(path))!, recurse: false)
            .Where(face => face.Family == given.Family && face.Stretch == given.Stretch)
            .Prepend(given)
            .MinBy(face => Mismatch(face, bold, italic || given.IsItalic))!;
    }

    private static double Mismatch(FontFace face, bool bold, bool italic)
    {
        var inWeight = Math.Abs(face.Weight - (bold ? BoldWeight : RegularWeight));
        var inSlant = face.IsItalic == italic ? 0 : SlantMismatch;
        var inStretch = MismatchPerStretch * Math.Abs(face.Stretch - NormalStretch);
        return inWeight + inSlant + inStretch;
    }

    private static int Kinship(FontFace face)
    {
        bool IsOfFace(string prefix) => face.Family.StartsWith(prefix, StringComparison.Ordinal);
        var rank = Array.FindIndex(Kindred, IsOfFace);
        return rank >= 0 ? rank : Kindred.Length;
    }

    private string Suggestion(string name)
    {
        var firstWord = name.Split(' ')[0];
        var similar = BundledFonts.Families
            .Union(installed.Value.Select(face => face.Family))
            .Where(family => family.Contains(firstWord, StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(family => family.AsSpan().CommonPrefixLength(name))
            .Take(MostSuggestions)
            .ToList();
        return similar.Count == 0 ? "" : $" Similar names: {string.Join(", ", similar)}.";
    }
}
