using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>
/// Gathers a document's headings, paragraphs and style blocks into sections, whatever its format.
/// </summary>
/// <param name="name">
/// The file's name within the guidelines, which also heads any text before the first heading.
/// </param>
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
        {
            var names = Tidy(text[(lead + AppliesToLead.Length)..]);
            appliesTo = appliesTo is null ? names : $"{appliesTo}, {names}";
        }
        var prose = Tidy(lead < 0 ? text : text[..lead]);
        if (prose.Length > 0)
            paragraphs.Add(prose);
    }

    public void StyleBlock(string block, int firstLine)
    {
        var within = origin with { Name = $"{origin.Name}: section '{Spelling.Shorten(Title)}'" };
        var json = TolerantJson.Parse(LooseKeys.AsJson(block), origin.Name, firstLine);
        var sheet = StyleSheet.Read(json, within);
        keys = keys is null
            ? sheet
            : new StyleSheet([.. keys.Rules, .. sheet.Rules], sheet.Objective ?? keys.Objective);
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
        return StyleSheet.Keys.Contains(first) || StyleKeys.Find(first) is not null;
    }

    public static bool IsAppliesTo(string text) =>
        text.StartsWith(AppliesToLead, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a heading's first word is like <c>2.1</c> or <c>3)</c>.</summary>
    public static bool IsNumbering(string word) =>
        word.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ')');

    private string Title =>
        headings.Count > 0 ? headings[^1].Title : Path.GetFileNameWithoutExtension(name);

    private void Close()
    {
        if (paragraphs.Count > 0 || keys is not null)
        {
            string[] parents = [.. headings.SkipLast(1).Select(heading => heading.Title)];
            var text = string.Join("\n", paragraphs);
            sections.Add(new(Title, $"{name}:{place}", parents, text, appliesTo, keys));
        }
        paragraphs.Clear();
        appliesTo = null;
        keys = null;
    }

    private static string Tidy(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string WithoutNumber(string title) =>
        title.Split(' ', 2) is [var first, var rest] && IsNumbering(first) ? rest : title;
}
