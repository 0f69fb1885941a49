using System.Text;
using System.Text.Json.Nodes;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>Lays rules out as a style file for a person to read: each under the sentences that it stands for.</summary>
internal static class CompiledStyle
{
    private const int LineWidth = 116;

    public static string Write(IEnumerable<JsonObject> rules, IEnumerable<Sentence> sentences, string? objective)
    {
        var text = new StringBuilder($"{{\n  \"version\": {StyleSheet.Version},\n");
        if (objective is not null)
            text.Append($"  {CompactJson.Member("objective", objective)},\n");
        text.Append($"  \"rules\": [\n{string.Join(",\n\n", rules.Select(Write))}\n  ],\n");
        text.Append($"  \"sentences\": [\n{string.Join(",\n", sentences.Select(Write))}\n  ]\n}}\n");
        return text.ToString();
    }

    private static string Write(JsonObject rule)
    {
        static string Member(KeyValuePair<string, JsonNode?> member) =>
            CompactJson.Member(
                member.Key, member is { Key: "cites", Value: JsonArray and [var only] } ? only : member.Value);

        var groups = rule.GroupBy(
            member => member.Key is "section" or "cites" or "note" ? 0 : Conditions.Names.Contains(member.Key) ? 1 : 2);
        var lines = groups.OrderBy(group => group.Key).SelectMany(group => Filled(group.Select(Member)));
        return $"    {{ {string.Join(",\n      ", lines)} }}";
    }

    private static string Write(Sentence sentence) => $"    {CompactJson.Of(sentence.ToJson())}";

    /// <summary>As many members on a line as fit.</summary>
    private static List<string> Filled(IEnumerable<string> members)
    {
        List<string> lines = [];
        foreach (var member in members)
        {
            if (lines.Count > 0 && lines[^1].Length + member.Length < LineWidth)
                lines[^1] += $", {member}";
            else
                lines.Add(member);
        }

        return lines;
    }
}
