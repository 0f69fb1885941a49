namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>A line of a document without markup. An empty one parts paragraphs.</summary>
/// <param name="Level">From 1 for a heading, and 0 for other text.</param>
internal sealed record PlainLine(string Text, string Place, int Level = 0);

/// <summary>
/// Splits plain text at the lines that look like headings: underlined, numbered, in capitals, or
/// short and alone.
/// </summary>
internal static class PlainGuidelines
{
    private const int LongestHeading = 70;

    // With text right below it, a longer line is more likely the start of a paragraph.
    private const int LongestTightHeading = 39;

    // Below any numbered heading, as the last of Markdown's levels is.
    private const int LowestLevel = 6;

    private const int MostOpeningWords = 8;

    public static void Read(string text, SectionBuilder sections)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n')
            .Select((line, i) => new PlainLine(line.Trim(), $"{i + 1}"));
        Read(FindHeadings([.. lines]), sections);
    }

    public static void Read(IReadOnlyList<PlainLine> lines, SectionBuilder sections)
    {
        var hasHeadings = lines.Any(line => line.Level > 0);
        for (var i = 0; i < lines.Count;)
        {
            var first = lines[i];
            var isObject = first.Text.StartsWith('{');
            var count = isObject ? LinesOfObject(lines, i) : LinesOfParagraph(lines, i);
            var text = string.Join('\n', lines.Skip(i).Take(count).Select(line => line.Text));
            i += count;
            if (first.Level > 0)
            {
                sections.Heading(first.Level, text.TrimEnd(':'), first.Place);
            }
            else if (isObject)
            {
                var firstLine = int.TryParse(first.Place, out var number) ? number : 1;
                sections.StyleBlock(text.Replace('“', '"').Replace('”', '"'), firstLine);
            }
            else if (text.Length > 0 && !IsRule(text))
            {
                // With no headings at all, each paragraph is a section, named by its opening.
                if (!hasHeadings && !SectionBuilder.IsAppliesTo(text))
                    sections.Heading(1, OpeningOf(text), first.Place);
                sections.Paragraph(text);
            }
        }
    }

    public static PlainLine[] FindHeadings(PlainLine[] lines)
    {
        string TextAt(int i) => i >= 0 && i < lines.Length ? lines[i].Text : "";
        int LevelAt(int i) => LevelOf(TextAt(i - 1), TextAt(i), TextAt(i + 1));
        return [.. lines.Select((line, i) => line with { Level = LevelAt(i) })];
    }

    private static string OpeningOf(string paragraph)
    {
        var clause = paragraph.Split(['.', ':', ';', '\n'])[0];
        return string.Join(' ', clause.Split(' ').Take(MostOpeningWords));
    }

    private static int LevelOf(string before, string line, string after)
    {
        if (line.Length > LongestHeading || !line.Any(char.IsLetter))
            return 0;
        if (line.AsSpan().ContainsAny('{', '}', '"') || IsRule(line))
            return 0;
        if (after is ['=' or '-', ..] && IsRule(after))
            return after[0] == '=' ? 1 : 2;

        var startsParagraph = before.Length == 0 || IsRule(before);
        var startsSentence = startsParagraph || before[^1] is '.' or '}';
        var isProse =
            line[^1] is '.' or ',' or ';' || line.Contains(": ", StringComparison.Ordinal);
        if (isProse || !startsSentence)
            return 0;

        var number = line.Split(' ')[0];
        if (char.IsAsciiDigit(number[0]) && SectionBuilder.IsNumbering(number))
            return number.TrimEnd('.', ')').Count('.') + 2;
        if (line.Any(char.IsUpper) && !line.Any(char.IsLower))
            return 2;

        var startsWithCapital = char.IsLetter(line[0]) && !char.IsLower(line[0]);
        return startsParagraph && startsWithCapital && StandsAlone(line, after) ? LowestLevel : 0;
    }

    private static bool StandsAlone(string line, string after)
    {
        if (after.Length == 0 || line[^1] == ':')
            return true;
        return !char.IsLower(after[0]) && line.Length <= LongestTightHeading;
    }

    private static bool IsRule(string line) => line.StartsWith("```", StringComparison.Ordinal)
        || (line.Length >= 3 && !line.AsSpan().ContainsAnyExcept("=-_*"));

    private static int LinesOfParagraph(IReadOnlyList<PlainLine> lines, int first)
    {
        static bool IsProse(PlainLine line) =>
            line is { Level: 0, Text: [not '{', ..] } && !IsRule(line.Text);
        return Math.Max(1, lines.Skip(first).TakeWhile(IsProse).Count());
    }

    private static int LinesOfObject(IReadOnlyList<PlainLine> lines, int first)
    {
        var depth = 0;
        var count = 0;
        do
        {
            var text = lines[first + count].Text;
            depth += text.Count('{') - text.Count('}');
            count++;
        }
        while (depth > 0 && first + count < lines.Count);
        return count;
    }
}
