using System.Text;
using System.Text.Json;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.StyleSheets;

/// <summary>The <c>replace</c> key: words of a name that are always changed or dropped.</summary>
internal static class Replacements
{
    public static StyleValue Value { get; } =
        new(() => """{"type":"object","additionalProperties":{"type":"string"}}""", Read);

    /// <summary>A name that would be left with nothing stays as it is.</summary>
    public static string Apply(IReadOnlyDictionary<string, string> entries, string name) => PartMarks.AreIn(name)
        ? PartMarks.Map(name, piece => InPlain(entries, piece.Text))
        : InPlain(entries, name).Trim();

    private static string InPlain(IReadOnlyDictionary<string, string> entries, string name)
    {
        var changed = new StringBuilder();
        var at = 0;
        while (at < name.Length)
        {
            var (length, replacement) = LongestAt(entries, name, at);
            if (length == 0)
            {
                changed.Append(name[at++]);
                continue;
            }

            changed.Append(replacement);
            at += length;
            var leavesGap = replacement.Length == 0 && (changed.Length == 0 || !char.IsLetterOrDigit(changed[^1]));
            if (leavesGap && at < name.Length && name[at] is ' ' or '-')
                at++;
        }

        var text = changed.ToString();
        return text.Any(char.IsLetterOrDigit) ? text : name;
    }

    private static (int Length, string Replacement) LongestAt(
        IReadOnlyDictionary<string, string> entries, string name, int at)
    {
        var longest = (Length: 0, Replacement: "");
        foreach (var (entry, replacement) in entries)
        {
            var isEnding = entry[0] == '-';
            var words = entry.AsSpan(isEnding ? 1 : 0);
            if (words.Length <= longest.Length
                || !name.AsSpan(at).StartsWith(words, StringComparison.OrdinalIgnoreCase))
                continue;
            if ((isEnding || IsWordEdge(name, at)) && IsWordEdge(name, at + words.Length))
                longest = (words.Length, InCaseOf(name[at], replacement));
        }

        return longest;
    }

    /// <summary>
    /// Chinese and Japanese put no space between words, so one may end after any of their characters.
    /// </summary>
    private static bool IsWordEdge(string name, int at)
    {
        static bool Joins(char sign) => char.IsLetterOrDigit(sign) && sign is < '\u3040' or > '\u9fff';
        return at == 0 || at == name.Length || !Joins(name[at - 1]) || !Joins(name[at]);
    }

    private static string InCaseOf(char first, string replacement) =>
        char.IsUpper(first) && replacement.Length > 0
            ? char.ToUpperInvariant(replacement[0]) + replacement[1..]
            : replacement;

    private static Dictionary<string, string> Read(JsonElement json, StyleOrigin at) =>
        json.ValueKind == JsonValueKind.Object
            ? AbbreviationList.ReadObject(json, at)
            : throw at.Expected("words and what takes their place, such as {\"Saint\": \"St\", \"Hotel\": \"\"}", json);
}
