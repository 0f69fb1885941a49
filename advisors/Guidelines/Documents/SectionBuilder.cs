using System.Text.Json;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>Gathers a document's headings, paragraphs and style blocks into sections, whatever its format.</summary>
/// <param name="name">The file's name within the guidelines, which also heads any text before the first heading.</param>
internal sealed class SectionBuilder(string name, StyleOrigin origin)
{
    private const string AppliesToLead = "Applies to:";

    private readonly List<GuidelineSection> sections = [];
    private readonly List<(int Level, string Title)> headings = [];
    private readonly List<string> paragraphs = [];
    private string place = "1";
    private string? appliesTo;
    private StyleSheet? keys;

    public void Heading(int level, string title, string at)
    {
        Close();
        headings.RemoveAll(heading => heading.Level >= level);
        headings.Add((level, WithoutNumber(Tidy(title))));
        place = at;
    }

    public void Paragraph(string text)
    {
        // The lead may follow the prose with no empty line between.
        var lead = ("\n" + text).IndexOf("\n" + AppliesToLead, StringComparison.OrdinalIgnoreCase);
        if (lead >= 0)
            appliesTo = (appliesTo is null ? "" : appliesTo + ", ") + Tidy(text[(lead + AppliesToLead.Length)..]);
        if (Tidy(lead < 0 ? text : text[..lead]) is { Length: > 0 } prose)
            paragraphs.Add(prose);
    }

    /// <param name="block">A JSON object, or its keys without the braces, or a <c>key: value</c> on each line.</param>
    public void StyleBlock(string block, int firstLine)
    {
        var within = origin with { Name = $"{origin.Name}: section '{Spelling.Shorten(Title)}'" };
        var sheet = StyleSheet.Read(TolerantJson.Parse(AsJson(block), origin.Name, firstLine), within);
        keys = keys is null ? sheet : new StyleSheet([.. keys.Rules, .. sheet.Rules], sheet.Objective ?? keys.Objective);
    }

    public List<GuidelineSection> Finish()
    {
        Close();
        return sections;
    }

    /// <summary>Whether a block of code that is not marked as a style starts as one does.</summary>
    public static bool LooksLikeStyle(string block)
    {
        var first = block.Split(':', 2)[0].Trim().TrimStart('{').Trim().Trim('"', '“', '”');
        return StyleSheet.Keys.Contains(first) || StyleKeys.All.Any(key => key.Name == first);
    }

    private string Title => headings.Count > 0 ? headings[^1].Title : Path.GetFileNameWithoutExtension(name);

    private void Close()
    {
        if (paragraphs.Count > 0 || keys is not null)
        {
            string[] parents = [.. headings.SkipLast(1).Select(heading => heading.Title)];
            sections.Add(new GuidelineSection(Title, $"{name}:{place}", parents, string.Join("\n", paragraphs), appliesTo, keys));
        }
        paragraphs.Clear();
        (appliesTo, keys) = (null, null);
    }

    private static string AsJson(string block)
    {
        var start = block.TrimStart();
        if (start.StartsWith('{') || start.StartsWith('/'))
            return block;
        if (start.StartsWith('"'))
            return $"{{{block}\n}}";
        var lines = block.Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value]
            ? $"{Quoted(key)}: {AsJsonValue(value.TrimEnd(','))},"
            : line);
        return $"{{{string.Join('\n', lines)}\n}}";
    }

    private static string AsJsonValue(string value) => value switch
    {
        "true" or "false" or "null" or ['"' or '{', ..] or ['[', '{' or ']', ..] => value,
        ['[', .. var items, ']'] => $"[{string.Join(", ", items.Split(',', StringSplitOptions.TrimEntries).Select(AsJsonValue))}]",
        _ when value.Length > 0 && value.All(letter => char.IsAsciiDigit(letter) || letter is '.' or '-') => value,
        _ => Quoted(value.Trim('\'')),
    };

    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    private static string Tidy(string text) => string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string WithoutNumber(string title) =>
        title.Split(' ', 2) is [var first, var rest] && first.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ')')
            ? rest : title;
}
