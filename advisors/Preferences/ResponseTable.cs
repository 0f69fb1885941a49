using MapLabel.Engine;
using Microsoft.VisualBasic.FileIO;

namespace MapLabel.Advisors.Preferences;

/// <summary>
/// Answers as a spreadsheet saves them: one to a row, in columns whose headings give the rank.
/// Other columns are ignored.
/// </summary>
internal static class ResponseTable
{
    private static readonly string[] Separators = [",", ";", "\t", "|"];
    private static readonly string[] Ordinals =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];

    public static List<Ranking> Read(string text, string name)
    {
        foreach (var separator in Separators)
        {
            if (TryRead(text, separator, name) is { } rankings)
                return rankings;
        }

        throw new InputException($"{name}: JSON is expected, or a table with the columns "
            + "'chosen' and 'rejected', or 'first', 'second' and so on.");
    }

    /// <summary>Null if this separator gives no row of headings.</summary>
    private static List<Ranking>? TryRead(string text, string separator, string name)
    {
        int[]? columns = null;
        List<Ranking> rankings = [];
        foreach (var (line, cells) in Rows(text, separator))
        {
            if (ColumnsByRank(cells ?? []) is { Length: >= 2 } headings)
            {
                columns = headings;
                continue;
            }
            if (columns is null)
                continue;

            var place = $"{name}: line {line}";
            if (cells is null)
            {
                throw new InputException(
                    $"{place}: a quotation mark is not closed, or stands inside a cell.");
            }
            if (!cells.All(string.IsNullOrWhiteSpace))
                rankings.Add(RankingOf(cells, columns, place));
        }
        return columns is null ? null : rankings;
    }

    // A ranking may be shorter than the table is wide.
    private static Ranking RankingOf(string[] cells, int[] columns, string place)
    {
        var ranked = Array.ConvertAll(columns, column => cells.ElementAtOrDefault(column) ?? "");
        var last = Array.FindLastIndex(ranked, cell => !string.IsNullOrWhiteSpace(cell));
        var options = ranked.Take(last + 1).Select(cell => LabelOption.Parse(cell, place));
        return Ranking.Checked([.. options], place);
    }

    private static int[] ColumnsByRank(string[] headings)
    {
        var ranks = Array.ConvertAll(headings, RankOf);
        var ranked = Enumerable.Range(0, ranks.Length).Where(column => ranks[column] > 0);
        return [.. ranked.OrderBy(column => ranks[column])];
    }

    private static string Bare(string heading) =>
        string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>From 1, or 0 for a heading that gives none.</summary>
    private static int RankOf(string heading) => Bare(heading) switch
    {
        "chosen" or "preferred" => 1,
        "rejected" => int.MaxValue,
        ['r', 'a', 'n', 'k', .. var digits] when int.TryParse(digits, out var rank) => rank,
        var word => Array.IndexOf(Ordinals, word) + 1,
    };

    /// <summary>
    /// The cells are null where a line cannot be split, which matters only below the headings.
    /// </summary>
    private static IEnumerable<(int Line, string[]? Cells)> Rows(string text, string separator)
    {
        // The parser counts lines only while some are left, so empty ones follow the last row.
        var padded = text.TrimEnd('\x1a', '\0') + "\n\n";
        using var parser = new TextFieldParser(new StringReader(padded))
        {
            Delimiters = [separator],
            CommentTokens = ["#"],
        };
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

            var line = cells is null ? parser.ErrorLineNumber : parser.LineNumber - 1;
            yield return ((int)line, cells);
        }
    }
}
