using MapLabel.Engine;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.DocumentLayoutAnalysis.WordExtractor;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>
/// Splits a PDF at the short lines that are larger or bolder than its body text. Failing those, it is read as plain text.
/// </summary>
internal static class PdfGuidelines
{
    private sealed record Line(string Text, int Page, double Baseline, double Size, bool Bold, bool InMargin);

    public static void Read(byte[] pdf, string path, SectionBuilder sections)
    {
        var lines = WithoutRunningHeads(ReadLines(pdf, path));
        if (lines.Count == 0)
            throw new InputException($"{path}: the PDF holds no text. If it is a scan, run OCR on it first.");

        var body = lines.GroupBy(line => (line.Size, line.Bold)).MaxBy(group => group.Sum(line => line.Text.Length))!.Key;
        bool IsHeading(Line line) => line.Text.Length <= 90 && line.Text.Any(char.IsLetter)
            && (line.Size > body.Size * 1.08 || (line.Bold && !body.Bold && line.Size >= body.Size && !line.Text.EndsWith('.')));
        var ranks = lines.Where(IsHeading).Select(line => line.Size).Distinct().OrderDescending().ToList();

        var plain = new List<PlainLine>();
        Line? previous = null;
        foreach (var line in lines)
        {
            var level = IsHeading(line) ? ranks.IndexOf(line.Size) + 1 : 0;
            var follows = previous?.Page == line.Page && previous.Baseline - line.Baseline is > 0 and var gap && gap < line.Size * 1.7;
            if (!follows)
                plain.Add(new PlainLine("", ""));
            if (level > 0 && plain[^1].Level == level)
                plain[^1] = plain[^1] with { Text = $"{plain[^1].Text} {line.Text}" };
            else
                plain.Add(new PlainLine(line.Text, $"page {line.Page}", level));
            previous = line;
        }
        // One large line is only the document's title.
        PlainGuidelines.Read(plain.Count(line => line.Level > 0) > 1 ? plain : PlainGuidelines.FindHeadings([.. plain]), sections);
    }

    private static List<Line> ReadLines(byte[] pdf, string path)
    {
        try
        {
            using var document = PdfDocument.Open(pdf);
            return [.. document.GetPages().SelectMany(LinesOf)];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // PdfPig throws exceptions of many types for damaged files.
            throw new InputException($"{path}: the PDF is damaged or locked. {error.Message}", error);
        }
    }

    // Words are taken in the order in which they were set, which keeps columns apart.
    private static IEnumerable<Line> LinesOf(Page page)
    {
        var order = page.Letters.Index().ToDictionary(each => (object)each.Item, each => each.Index, ReferenceEqualityComparer.Instance);
        var words = page.GetWords(NearestNeighbourWordExtractor.Instance).Where(word => !string.IsNullOrWhiteSpace(word.Text));
        var rows = new List<List<Word>>();
        foreach (var word in words.OrderBy(word => order[word.Letters[0]]))
        {
            var letter = word.Letters[0];
            if (rows.Count == 0 || Math.Abs(rows[^1][0].Letters[0].StartBaseLine.Y - letter.StartBaseLine.Y) > letter.PointSize / 2)
                rows.Add([]);
            rows[^1].Add(word);
        }
        return rows.Select(row =>
        {
            var letters = row.SelectMany(word => word.Letters).ToList();
            var baseline = letters[0].StartBaseLine.Y;
            var text = string.Join(' ', row.Select(word => word.Text)).Replace("ﬁ", "fi", StringComparison.Ordinal)
                .Replace("ﬂ", "fl", StringComparison.Ordinal);
            var bold = letters.All(letter => letter.FontName?.Contains("bold", StringComparison.OrdinalIgnoreCase) == true);
            var inMargin = baseline < page.Height * 0.08 || baseline > page.Height * 0.93;
            return new Line(text, page.Number, baseline, Math.Round(letters.Min(letter => letter.PointSize), 1), bold, inMargin);
        });
    }

    private static List<Line> WithoutRunningHeads(List<Line> lines)
    {
        static string Words(Line line) => string.Concat(line.Text.Where(char.IsLetter));
        var repeated = lines.Where(line => line.InMargin).GroupBy(Words).Where(same => same.DistinctBy(line => line.Page).Count() > 1);
        var heads = repeated.Select(same => same.Key).Append("").ToHashSet();
        return [.. lines.Where(line => !line.InMargin || line.Text.Contains('}') || !heads.Contains(Words(line)))];
    }
}
