using MapLabel.Engine;
using Microsoft.VisualBasic.FileIO;

namespace MapLabel.Advisors.Preferences;

/// <summary>
/// Answers as a spreadsheet saves them: one to a row, in columns whose headings give the rank. Other columns are ignored.
/// </summary>
internal static class ResponseTable
{
    private static readonly string[] Separators = [",", ";", "\t", "|"];
    private static readonly string[] Ordinals = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];

    public static List<Ranking> Read(string text, string name)
    {
        foreach (var separator in Separators)
        {
            int[]? columns = null;
            List<Ranking> rankings = [];
            foreach (var (line, cells) in Rows(text, separator))
            {
                var place = $"{name}: line {line}";
                if (ColumnsByRank(cells ?? []) is { Length: >= 2 } headings)
                    columns = headings;
                else if (columns is not null && cells is null)
                    throw new InputException($"{place}: a quotation mark is not closed, or stands inside a cell.");
                else if (columns is not null && !cells!.All(string.IsNullOrWhiteSpace))
                    rankings.Add(RankingOf(cells!, columns, place));
            }

            if (columns is not null)
                return rankings;
        }

        throw new InputException(
            $"{name}: JSON is expected, or a table with the columns 'chosen' and 'rejected', or 'first', 'second' and so on.");
    }

    private static Ranking RankingOf(string[] cells, int[] columns, string place)
    {
        var given = columns.Select(column => cells.ElementAtOrDefault(column)).Reverse().SkipWhile(string.IsNullOrWhiteSpace).Reverse();
        return Ranking.Checked([.. given.Select(cell => LabelOption.Parse(cell ?? "", place))], place);
    }

    private static int[] ColumnsByRank(string[] headings) =>
        [.. Enumerable.Range(0, headings.Length).Where(column => RankOf(headings[column]) > 0).OrderBy(column => RankOf(headings[column]))];

    /// <summary>From 1, or 0 for a heading that gives none.</summary>
    private static int RankOf(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
    {
        "chosen" or "preferred" => 1,
        "rejected" => int.MaxValue,
        ['r', 'a', 'n', 'k', .. var digits] when int.TryParse(digits, out var rank) => rank,
        var word => Array.IndexOf(Ordinals, word) + 1,
    };

    /// <summary>The cells are null where a line cannot be split, which matters only below the headings.</summary>
    private static IEnumerable<(int Line, string[]? Cells)> Rows(string text, string separator)
    {
        using var parser =
            new TextFieldParser(new StringReader(text.TrimEnd('\x1a', '\0') + "\n\n")) { Delimiters = [separator], CommentTokens = ["#"] };
        while (!parser.EndOfData)
        {
            string[]? cells;
            try
            {
                cells = parser.ReadFields();
            }
            catch (MalformedLineException)
            {
                cells = null;
            }

            yield return ((int)(cells is null ? parser.ErrorLineNumber : parser.LineNumber - 1), cells);
        }
    }
}
