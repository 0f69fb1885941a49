using HarfBuzzSharp;
using MapLabel.Engine.Text;

namespace MapLabel.Formats.Fonts;

/// <summary>Opens TrueType and OpenType files and collections. They are mapped, not read, so a whole folder costs little.</summary>
internal static class FontFiles
{
    private static readonly string[] Extensions = [".ttf", ".otf", ".ttc", ".otc"];

    /// <summary>Where Linux, macOS and Windows keep fonts.</summary>
    public static IEnumerable<string> SystemFolders()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var local = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        string[] folders =
            OperatingSystem.IsWindows()
            ? [Environment.GetFolderPath(Environment.SpecialFolder.Fonts), Path.Join(local, "Microsoft/Windows/Fonts")]
            : OperatingSystem.IsMacOS() ? ["/System/Library/Fonts", "/Library/Fonts", Path.Join(home, "Library/Fonts")]
            : ["/usr/share/fonts", "/usr/local/share/fonts", Path.Join(local, "fonts"), Path.Join(home, ".fonts")];
        return folders.Where(Path.IsPathRooted);
    }

    public static bool HasFontExtension(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>In the order of their paths, so that every run finds the same font first.</summary>
    public static IEnumerable<FontFace> InFolder(string folder, bool recurse)
    {
        if (!Directory.Exists(folder))
            return [];
        var options = new EnumerationOptions { RecurseSubdirectories = recurse, MaxRecursionDepth = 8 };
        return Directory.EnumerateFiles(folder, "*", options).Where(HasFontExtension).Order(StringComparer.Ordinal).SelectMany(InFile);
    }

    /// <summary>Empty if the file cannot be read or holds no font with outlines.</summary>
    public static List<FontFace> InFile(string path)
    {
        if (!File.Exists(path))
            return [];
        using var file = Blob.FromFile(path);
        return [.. Enumerable.Range(0, file.FaceCount).Select(index => new FontFace(file, index)).Where(face => face.HasOutlines)];
    }
}
