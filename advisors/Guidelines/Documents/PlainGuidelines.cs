namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>A line of a document without markup. An empty one parts paragraphs.</summary>
/// <param name="Level">From 1 for a heading, and 0 for other text.</param>
internal sealed record PlainLine(string Text, string Place, int Level = 0);

/// <summary>Splits plain text at the lines that look like headings: underlined, numbered, in capitals, or short and alone.</summary>
internal static class PlainGuidelines
{
    private const int LongestHeading = 70;

    public static void Read(string text, SectionBuilder sections) =>
        Read(FindHeadings([.. text.ReplaceLineEndings("\n").Split('\n').Select((line, i) => new PlainLine(line.Trim(), $"{i + 1}"))]),
            sections);

    public static void Read(IReadOnlyList<PlainLine> lines, SectionBuilder sections)
    {
        var hasHeadings = lines.Any(line => line.Level > 0);
        for (var i = 0; i < lines.Count;)
        {
            var first = lines[i];
            var count = first.Text.StartsWith('{') ? LinesOfObject(lines, i)
                : Math.Max(1, lines.Skip(i).TakeWhile(line => line is { Level: 0, Text: [not '{', ..] } && !IsRule(line.Text)).Count());
            var text = string.Join('\n', lines.Skip(i).Take(count).Select(line => line.Text));
            i += count;
            if (first.Level > 0)
                sections.Heading(first.Level, text.TrimEnd(':'), first.Place);
            else if (text.StartsWith('{'))
                sections.StyleBlock(text.Replace('“', '"').Replace('”', '"'), int.TryParse(first.Place, out var number) ? number : 1);
            else if (text.Length > 0 && !IsRule(text))
            {
                // With no headings at all, each paragraph is a section, named by its opening.
                if (!hasHeadings && !text.StartsWith("Applies to:", StringComparison.OrdinalIgnoreCase))
                    sections.Heading(1, string.Join(' ', text.Split(['.', ':', ';', '\n'])[0].Split(' ').Take(8)), first.Place);
                sections.Paragraph(text);
            }
        }
    }

    public static PlainLine[] FindHeadings(PlainLine[] lines) => [.. lines.Select((line, i) => line with
    {
        Level = LevelOf(i > 0 ? lines[i - 1].Text : "", line.Text, i + 1 < lines.Length ? lines[i + 1].Text : ""),
    })];

    private static int LevelOf(string before, string line, string after)
    {
        if (line.Length > LongestHeading || !line.Any(char.IsLetter) || line.AsSpan().ContainsAny('{', '}', '"') || IsRule(line))
            return 0;
        if (after is ['=' or '-', ..] && IsRule(after))
            return after[0] == '=' ? 1 : 2;
        var startsParagraph = before.Length == 0 || IsRule(before);
        if (line[^1] is '.' or ',' or ';' || line.Contains(": ", StringComparison.Ordinal)
            || !(startsParagraph || before[^1] is '.' or '}'))
            return 0;
        var number = line.Split(' ')[0];
        if (char.IsAsciiDigit(number[0]) && number.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ')'))
            return number.TrimEnd('.', ')').Count('.') + 2;
        if (line.Any(char.IsUpper) && !line.Any(char.IsLower))
            return 2;
        var standsAlone = after.Length == 0 || line[^1] == ':' || (!char.IsLower(after[0]) && line.Length < 40);
        return startsParagraph && standsAlone && char.IsLetter(line[0]) && !char.IsLower(line[0]) ? 6 : 0;
    }

    private static bool IsRule(string line) =>
        line.StartsWith("```", StringComparison.Ordinal) || (line.Length >= 3 && !line.AsSpan().ContainsAnyExcept("=-_*"));

    private static int LinesOfObject(IReadOnlyList<PlainLine> lines, int first)
    {
        var (depth, count) = (0, 0);
        do
        {
            var text = lines[first + count++].Text;
            depth += text.Count('{') - text.Count('}');
        }
        while (depth > 0 && first + count < lines.Count);
        return count;
    }
}
