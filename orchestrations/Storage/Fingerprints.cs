using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using MapLabel.Advisors.Advice;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Storage;

/// <summary>Hashes of what shapes a result without being part of its input. A process opens each font once, and hashes it once.</summary>
internal static class Fingerprints
{
    private static readonly ConcurrentDictionary<string, string> FontHashes = new();

    private static readonly Lazy<string> Installed = new(() => Of(FontFiles.SystemFolders().Where(Directory.Exists)
        .SelectMany(folder => new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true }))
        .Where(file => FontFiles.HasFontExtension(file.Name))
        .Select(file => $"{file.Name} {file.Length}")
        .Order(StringComparer.Ordinal)));

    /// <summary>Changes with the code and with the fonts, guidelines and models inside it. Equal sources build equal module ids.</summary>
    public static string Release { get; } = Of(
        new[] { typeof(WorkArea), typeof(MapLoader), typeof(MapResult), typeof(StageOutcome), typeof(Fingerprints) }
            .Select(type => type.Module.ModuleVersionId.ToString()));

    public static string Of(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    /// <summary>The font files that the styles name, and the installed fonts that any text may fall back on.</summary>
    public static string OfFonts(IEnumerable<LabelStyle> styles) => Of(styles
        .SelectMany(style => style.FallbackFonts.Prepend(style.Font).Concat(style.Parts.Select(part => part.Font)))
        .OfType<string>()
        .Distinct()
        .Select(font => FontHashes.GetOrAdd(font, OfFont))
        .Append(Installed.Value));

    private static string OfFont(string font) =>
        Path.IsPathRooted(font) && File.Exists(font) ? Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(font))) : font;
}
