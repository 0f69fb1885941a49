using System.Text.Json.Nodes;
using MapLabel.Advisors.Language;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>Asks a model for the rules of one passage, and asks again with what was wrong.</summary>
internal static class RulePrompt
{
    private const int ReplyTokens = 4000;
    private const int LongestSentence = 1000;
    private const int LongestContext = 5000;

    /// <summary>No guideline speaks of these, and each line of the prompt is paid for.</summary>
    private static readonly string[] Unlisted = ["fallbackFonts", "missingGlyphs", "keyDigits", "language"];

    private static readonly string Task = WriteTask();

    public static Question Ask(Passage passage, MapDigest map)
    {
        var sentences = passage.Sentences.Select(
            (sentence, index) => $"{index + 1}. {PromptText.Quote(sentence, LongestSentence)}");
        List<string> lines = [$"Section: {PromptText.Quote(passage.Title)}"];
        if (passage.Section.Parents.Length > 0)
            lines.Add($"Under: {string.Join(", ", passage.Section.Parents.Select(title => PromptText.Quote(title)))}");
        if (passage.Section.AppliesTo is { } subject)
            lines.Add($"Applies to: {PromptText.Quote(subject, LongestSentence)}");
        lines.AddRange(["Sentences:", .. sentences]);
        if (passage.Context.Count > 0)
        {
            lines.Add("\nOther sections, only so that you understand this one:");
            lines.AddRange(passage.Context.Select(
                other => $"- {PromptText.Quote(other.Title)}: {PromptText.Quote(other.Text, LongestContext)}"));
        }

        lines.Add($"\n{map.Scale} Its classes and their types follow. Types in brackets have no names.\n{map.Classes}");
        if (passage.Classes.Count > 0)
        {
            lines.Add("\nThe fields and values of the classes that this section may be about:");
            lines.Add(map.FieldsOf(passage.Classes, passage.Words));
        }

        return new Question(Task, string.Join('\n', lines), Schema: null) { ReplyTokens = ReplyTokens };
    }

    /// <param name="reply">Null if the last one could not be read.</param>
    public static Question AskAgain(Question first, int attempt, RuleReply? reply, IEnumerable<string> faults)
    {
        List<string> lines = [first.User, "", $"Try: {attempt}"];
        if (reply is not null)
            lines.Add($"You replied: {reply.Json.Replace("<", "\\u003c", StringComparison.Ordinal)}");
        lines.Add("The program found this:");
        lines.AddRange(faults.Select(fault => $"- {fault}"));
        lines.Add(
            "Reply again in full. Mend what is wrong, and keep a rule that is right but has no features on this map.");
        return first with { User = string.Join('\n', lines) };
    }

    private static string WriteTask()
    {
        using var reader = new StreamReader(typeof(RulePrompt).Assembly.GetManifestResourceStream("RuleLanguage.txt")!);
        var keys = StyleKeys.All.Where(key => !Unlisted.Contains(key.Name)).Select(LineOf);
        var language = reader.ReadToEnd().ReplaceLineEndings("\n");
        return language.Replace("{keys}", string.Join('\n', keys), StringComparison.Ordinal) + PromptText.DataWarning;
    }

    private static string LineOf(StyleKey key)
    {
        var meaning = key.Name switch
        {
            "font" => "A font family. Give it only if the guidelines name one.",
            "icon" => "A Maki icon's name. null draws a disc.",
            "abbreviations" => "Words and their short forms, over the built-in ones.",
            "repeatAfter" => $"{key.Meaning} It takes C.",
            _ => key.Meaning,
        };
        var sort = SortOf(JsonNode.Parse(key.Value.Schema())!, key);
        return $"- {key.Name}{(sort.Length > 0 ? $" ({sort})" : "")}: {meaning}";
    }

    private static string SortOf(JsonNode schema, StyleKey key)
    {
        if (schema["anyOf"] is JsonArray forms)
            return SortOf(forms[0]!, key);
        if (schema["items"] is { } items)
            return items["enum"] is null ? "" : $"list of {SortOf(items, key)}";
        if (schema["enum"] is JsonArray names)
            return string.Join('|', names);
        return $"{key.ModelRange ?? key.Value.Range}" is { Length: > 0 } range
            ? range
            : $"{schema["type"]}" == "boolean" ? "true|false" : "";
    }
}
