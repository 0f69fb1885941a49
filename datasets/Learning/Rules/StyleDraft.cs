using System.Text.Json;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>The parts of a learnt style, in the order in which they are written.</summary>
internal enum Section { Names, Type, Shields, Placement, Obstacles, Turns, Relations }

/// <summary>
/// The rules that have been learnt, and their text. Those of one section that share a condition are written as one.
/// </summary>
internal sealed record StyleDraft
{
    private const int LongestLine = 140;

    /// <summary>In a longer file, notes stay on the lines of their rules.</summary>
    private const int MostLines = 280;

    private static readonly string[] Titles =
    [
        "Which features are named, and how", "Type", "Shields and the sides of borders", "Placement",
        "What stands in a label's way", "Names that are turned", "Relations to other features",
    ];

    private IReadOnlyList<(Section Section, LearntRule Rule)> Rules { get; init; } = [];

    /// <summary>Whether the rules without a condition leave lines to the guidelines.</summary>
    public bool SparesLines { get; init; }

    public StyleDraft With(Section section, IEnumerable<LearntRule> rules) =>
        this with { Rules = [.. Rules, .. rules.Select(rule => (section, rule))] };

    public IReadOnlySet<Condition> Conditions => Rules.Select(each => each.Rule.Condition).ToHashSet();

    /// <summary>The rule takes the place of any for the same condition and key.</summary>
    public StyleDraft Replacing(Section section, LearntRule rule)
    {
        var others = Rules.Where(each => (each.Rule.Condition, each.Rule.Key) != (rule.Condition, rule.Key));
        return this with { Rules = [.. others, (section, rule)] };
    }

    public StyleDraft Without(string key) => this with { Rules = [.. Rules.Where(each => each.Rule.Key != key)] };

    public StyleDraft Without(Section section) =>
        this with { Rules = [.. Rules.Where(each => each.Section != section)] };

    public StyleSheet ToSheet() =>
        StyleSheet.Read(JsonElement.Parse(Write(null, int.MaxValue)), new StyleOrigin("The learnt style"));

    /// <param name="heading">Where the style came from.</param>
    public string ToText(string heading)
    {
        var wrapped = Write(heading, LongestLine);
        return wrapped.Count('\n') <= MostLines ? wrapped : Write(heading, int.MaxValue);
    }

    public int CountRules() => Enum.GetValues<Section>().Sum(section => LinesOf(section).Count);

    private static string Remark(string text) => $"    {{ {Setting.Of("note", text)} }}";

    private string Write(WrittenRule line, bool withNote, int longest)
    {
        List<string> parts = [.. line.Conditions(), .. line.Settings];
        if (SparesLines && !line.Conditions().Any())
            parts.Insert(0, $"\"kind\": {WrittenRule.PointOrArea}");
        var note = $"\"note\": {Setting.JsonOf(line.Note())}";
        var rule = $"    {{ {string.Join(", ", parts)}";
        return !withNote ? $"{rule} }}" : rule.Length + note.Length < longest
            ? $"{rule}, {note} }}"
            : $"{rule},\n      {note} }}";
    }

    private string Write(string? heading, int longest)
    {
        var sections =
            from section in Enum.GetValues<Section>()
            let rules = LinesOf(section).Select(line => Write(line, withNote: heading is not null, longest)).ToList()
            where rules.Count > 0
            select string.Join(",\n", rules.Prepend(Remark(Titles[(int)section])));
        var body = string.Join(",\n\n", sections.Prepend(Remark(heading ?? "A draft")));
        return $"{{\n  \"version\": {StyleSheet.Version},\n  \"rules\": [\n{body}\n  ]\n}}\n";
    }

    private List<WrittenRule> LinesOf(Section section) =>
        WrittenRule.Of(Rules.Where(each => each.Section == section).Select(each => each.Rule));
}
