using HarfBuzzSharp;
using MapLabel.Engine.Text;

namespace MapLabel.Formats.Fonts;

/// <summary>
/// Opens TrueType and OpenType files and collections. They are mapped, not read, so a whole folder
/// costs little.
/// </summary>
internal static class FontFiles
{
    // A link may lead back to its own folder.
    private const int DeepestFolder = 8;

    private static readonly string[] Extensions = [".ttf", ".otf", ".ttc", ".otc"];

    /// <summary>
    /// The folder <c>fonts</c> beside the program, and where Linux, macOS and Windows keep fonts. A user may have no home.
    /// </summary>
    public static IEnumerable<string> SystemFolders() =>
        UsualFolders().Prepend(Path.Join(AppContext.BaseDirectory, "fonts")).Where(Path.IsPathRooted);

    public static bool HasFontExtension(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>In the order of their paths, so that every run finds the same font first.</summary>
    public static IEnumerable<FontFace> InFolder(string folder, bool recurse)
    {
        if (!Directory.Exists(folder))
            return [];
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = recurse,
            MaxRecursionDepth = DeepestFolder,
        };
        return Directory.EnumerateFiles(folder, "*", options)
            .Where(HasFontExtension)
            .Order(StringComparer.Ordinal)
            .SelectMany(InFile);
    }

    /// <summary>Empty if the file cannot be read or holds no font with outlines.</summary>
    public static List<FontFace> InFile(string path)
    {
        if (!File.Exists(path))
            return [];
        using var file = Blob.FromFile(path);
        var faces = Enumerable.Range(0, file.FaceCount).Select(index => new FontFace(file, index));
        return [.. faces.Where(face => face.HasOutlines)];
    }

    private static string[] UsualFolders()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var local = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        if (OperatingSystem.IsWindows())
        {
            var shared = Environment.GetFolderPath(Environment.SpecialFolder.Fonts);
            return [shared, Path.Join(local, "Microsoft/Windows/Fonts")];
        }
        if (OperatingSystem.IsMacOS())
            return ["/System/Library/Fonts", "/Library/Fonts", Path.Join(home, "Library/Fonts")];
        return
        [
            "/usr/share/fonts", "/usr/local/share/fonts",
            Path.Join(local, "fonts"), Path.Join(home, ".fonts"),
        ];
    }
}
