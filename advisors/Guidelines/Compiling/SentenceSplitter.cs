using System.Text.RegularExpressions;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>
/// Cuts a section's text into sentences. Each row of a Markdown table is one, with its columns' headings.
/// </summary>
internal static partial class SentenceSplitter
{
    private static readonly HashSet<string> ShortForms = new(
        "e.g i.e cf vs approx ca fig no nos para sec st ste mt av ave rd dr z.b bzw ggf p.ex".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static List<string> Split(string text) =>
        [.. text.Split('\n').SelectMany(paragraph => RowsOf(paragraph) ?? SentencesOf(paragraph)).Distinct()];

    private static List<string> SentencesOf(string paragraph)
    {
        List<string> sentences = [];
        var start = 0;
        foreach (Match stop in Stop().Matches(paragraph))
        {
            var end = stop.Index + stop.Length;
            var sentence = paragraph[start..end].Trim();

            // A word or two at the start of a paragraph are its heading.
            var isHeading = start == 0 && sentence.Count(' ') < 2 && sentence[^1] == '.';
            if (isHeading || !IsWhole(sentence))
                continue;
            sentences.Add(sentence);
            start = end;
        }

        sentences.Add(paragraph[start..].Trim());
        return sentences.FindAll(sentence => sentence.Any(char.IsLetter));
    }

    /// <summary>
    /// It is not if it stops within brackets, after a short form or an initial, or after a clause's number.
    /// </summary>
    private static bool IsWhole(string sentence)
    {
        var lastWord = sentence[(sentence.LastIndexOfAny([' ', '(']) + 1)..].TrimEnd('.');
        var isInitial = lastWord is [var letter] && char.IsUpper(letter);
        var isOpen = sentence.Count('(') > sentence.Count(')') && sentence.Length < 400;
        return sentence.Count(char.IsLetter) > 1 && !isOpen && !isInitial && !ShortForms.Contains(lastWord);
    }

    /// <summary>Null unless it is a table, whose lines have been joined as any paragraph's are.</summary>
    private static List<string>? RowsOf(string paragraph)
    {
        if (TableRule().Match(paragraph) is not { Success: true } rule)
            return null;

        var columns = rule.Groups["column"].Captures.Count;
        var before = paragraph[..rule.Index].Trim().TrimEnd('|').Split('|', StringSplitOptions.TrimEntries);
        if (before.Length <= columns)
            return null;

        // A row's cells are followed by an empty one, between its last bar and the next row's first.
        var headings = before[^columns..];
        var cells = paragraph[(rule.Index + rule.Length)..].Split('|', StringSplitOptions.TrimEntries).Skip(1);
        List<string> sentences = SentencesOf(before[0]);
        foreach (var row in cells.Chunk(columns + 1))
        {
            var filled = headings.Zip(row).Where(cell => cell.Second.Length > 0);
            sentences.Add(string.Join("; ", filled.Select(cell => $"{cell.First}: {cell.Second}")));
            sentences.AddRange(row.Skip(columns).SelectMany(SentencesOf));
        }

        return sentences.FindAll(sentence => sentence.Length > 0);
    }

    [GeneratedRegex("""[.!?]["'”’»)]* +(?=[\p{Lu}\p{Lo}\d"'“„«(])|[。！？]""")]
    private static partial Regex Stop();

    [GeneratedRegex(@"\|(?<column> ?:?-+:? ?\|)+")]
    private static partial Regex TableRule();
}
