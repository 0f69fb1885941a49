using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>
/// Reads guidelines from Markdown, text and PDF files, or those that are built in.
/// </summary>
internal static class GuidelineFiles
{
    private const int MaxBytes = 200 << 20;
    private const string ResourcePrefix = "guidelines/";

    // PDF readers accept a header anywhere in this many bytes.
    private const int PdfHeaderBytes = 1024;

    private static readonly string[] Endings = [".md", ".markdown", ".txt", ".text", ".pdf"];

    // A link may lead back to its own folder.
    private static readonly EnumerationOptions Below =
        new() { RecurseSubdirectories = true, MaxRecursionDepth = 8 };

    public static IEnumerable<string> BuiltInNames =>
        typeof(GuidelineFiles).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(name => name[ResourcePrefix.Length..])
            .Order(StringComparer.Ordinal);

    public static byte[] BuiltInFile(string name)
    {
        var assembly = typeof(GuidelineFiles).Assembly;
        using var stream = assembly.GetManifestResourceStream(ResourcePrefix + name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static List<GuidelineSection> ReadBuiltIn() =>
    [
        .. BuiltInNames
            .Where(IsGuideline)
            .SelectMany(name => Parse(BuiltInFile(name), name, new StyleOrigin(name))),
    ];

    /// <summary>A file, or every guideline file in and below a folder.</summary>
    public static List<GuidelineSection> Read(string path)
    {
        try
        {
            List<GuidelineSection> sections = Directory.Exists(path)
                ? [.. NamesIn(path).SelectMany(name => ReadFile(Path.Combine(path, name), name))]
                : ReadFile(path, Path.GetFileName(path));
            if (sections.Count > 0)
                return sections;
            throw new InputException($"{path}: no guidelines were found. "
                + "They are Markdown, text or PDF files with some text.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: the guidelines cannot be read. {error.Message}", error);
        }
    }

    public static List<GuidelineSection> Parse(byte[] bytes, string name, StyleOrigin origin)
    {
        var sections = new SectionBuilder(name, origin);
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, PdfHeaderBytes));
        if (start.IndexOf("%PDF-"u8) >= 0 || HasEnding(name, ".pdf"))
        {
            PdfGuidelines.Read(bytes, origin.Name, sections);
            return sections.Finish();
        }

        var text = SavedText.Decode(bytes, origin.Name).ReplaceLineEndings("\n");
        if (text.Contains('\0') || text.StartsWith("{\\rtf", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{origin.Name}: this is not Markdown, text or PDF. Save it as one of those.");
        }
        if (HasMarkdownHeading(text))
            ReadMarkdown(text, origin, sections);
        else
            PlainGuidelines.Read(text, sections);
        return sections.Finish();
    }

    private static bool HasMarkdownHeading(string text) => text.StartsWith('#')
        || text.Contains("\n# ", StringComparison.Ordinal)
        || text.Contains("\n##", StringComparison.Ordinal);

    private static void ReadMarkdown(string text, StyleOrigin origin, SectionBuilder sections)
    {
        try
        {
            MarkdownGuidelines.Read(text, sections);
        }
        catch (ArgumentException error)
        {
            throw origin.Error($"the Markdown cannot be read. {error.Message}", error);
        }
    }

    private static List<GuidelineSection> ReadFile(string path, string name)
    {
        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException(
                $"{path}: a file of guidelines may have at most {MaxBytes >> 20} MB.");
        }
        return Parse(File.ReadAllBytes(path), name, StyleOrigin.OfFile(path, File.OpenRead));
    }

    private static IEnumerable<string> NamesIn(string folder) =>
        Directory.EnumerateFiles(folder, "*", Below)
            .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'))
            .Where(IsGuideline)
            .Order(StringComparer.Ordinal);

    private static bool IsGuideline(string name) => Endings.Any(ending => HasEnding(name, ending));

    private static bool HasEnding(string name, string ending) =>
        name.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
