using MapLabel.Engine;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.DocumentLayoutAnalysis.WordExtractor;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>
/// Splits a PDF at the short lines that are larger or bolder than its body text. Failing those, it
/// is read as plain text.
/// </summary>
internal static class PdfGuidelines
{
    private const int LongestHeading = 90;

    // A point more than ordinary type, and so more than rounding.
    private const double LeastHeadingScale = 1.08;

    // In type sizes. Lines further apart than one-and-a-half spacing start a new paragraph.
    private const double WidestLeading = 1.7;

    // Running heads and page numbers lie outside these shares of the page's height.
    private const double BodyBottom = 0.08;
    private const double BodyTop = 0.93;

    private sealed record Line(
        string Text, int Page, double Baseline, double Size, bool Bold, bool InMargin);

    public static void Read(byte[] pdf, string path, SectionBuilder sections)
    {
        var lines = WithoutRunningHeads(ReadLines(pdf, path));
        if (lines.Count == 0)
        {
            throw new InputException(
                $"{path}: the PDF holds no text. If it is a scan, run OCR on it first.");
        }

        // One large line is only the document's title.
        var plain = MarkHeadings(lines);
        var hasHeadings = plain.Count(line => line.Level > 0) > 1;
        PlainGuidelines.Read(
            hasHeadings ? plain : PlainGuidelines.FindHeadings([.. plain]), sections);
    }

    /// <summary>The larger a heading's type, the higher its level.</summary>
    private static List<PlainLine> MarkHeadings(List<Line> lines)
    {
        var body = lines
            .GroupBy(line => (line.Size, line.Bold))
            .MaxBy(group => group.Sum(line => line.Text.Length))!
            .First();
        var headings = lines.Where(line => IsHeading(line, body));
        var sizes = headings.Select(line => line.Size).Distinct().OrderDescending().ToList();

        var plain = new List<PlainLine>();
        Line? previous = null;
        foreach (var line in lines)
        {
            var level = IsHeading(line, body) ? sizes.IndexOf(line.Size) + 1 : 0;
            if (previous is null || !Follows(line, previous))
                plain.Add(new PlainLine("", ""));
            if (level > 0 && plain[^1].Level == level)
                plain[^1] = plain[^1] with { Text = $"{plain[^1].Text} {line.Text}" };
            else
                plain.Add(new PlainLine(line.Text, $"page {line.Page}", level));
            previous = line;
        }
        return plain;
    }

    private static bool IsHeading(Line line, Line body)
    {
        if (line.Text.Length > LongestHeading || !line.Text.Any(char.IsLetter))
            return false;
        var isLarger = line.Size > body.Size * LeastHeadingScale;
        var isBolder = line.Bold && !body.Bold && line.Size >= body.Size;
        return isLarger || (isBolder && !line.Text.EndsWith('.'));
    }

    private static bool Follows(Line line, Line previous)
    {
        var leading = previous.Baseline - line.Baseline;
        return previous.Page == line.Page && leading > 0 && leading < line.Size * WidestLeading;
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
            throw new InputException(
                $"{path}: the PDF is damaged or locked. {error.Message}", error);
        }
    }

    // Words are taken in the order in which they were set, which keeps columns apart.
    private static IEnumerable<Line> LinesOf(Page page)
    {
        var order = new Dictionary<Letter, int>(ReferenceEqualityComparer.Instance);
        foreach (var (index, letter) in page.Letters.Index())
            order.Add(letter, index);
        var words = page.GetWords(NearestNeighbourWordExtractor.Instance)
            .Where(word => !string.IsNullOrWhiteSpace(word.Text))
            .OrderBy(word => order[word.Letters[0]]);
        var rows = new List<List<Word>>();
        foreach (var word in words)
        {
            if (rows.Count == 0 || IsOffRow(word.Letters[0], rows[^1][0].Letters[0]))
                rows.Add([]);
            rows[^1].Add(word);
        }
        return rows.Select(row => LineOf(row, page));
    }

    private static bool IsOffRow(Letter letter, Letter firstOfRow) =>
        Math.Abs(firstOfRow.StartBaseLine.Y - letter.StartBaseLine.Y) > letter.PointSize / 2;

    private static Line LineOf(List<Word> row, Page page)
    {
        var letters = row.SelectMany(word => word.Letters).ToList();
        var baseline = letters[0].StartBaseLine.Y;
        var text = string.Join(' ', row.Select(word => word.Text))
            .Replace("ﬁ", "fi", StringComparison.Ordinal)
            .Replace("ﬂ", "fl", StringComparison.Ordinal);
        var size = Math.Round(letters.Min(letter => letter.PointSize), 1);
        var inMargin = baseline < page.Height * BodyBottom || baseline > page.Height * BodyTop;
        return new Line(text, page.Number, baseline, size, letters.All(IsBold), inMargin);
    }

    private static bool IsBold(Letter letter) =>
        letter.FontName?.Contains("bold", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Drops a margin's lines that recur on other pages, or are only a number.</summary>
    private static List<Line> WithoutRunningHeads(List<Line> lines)
    {
        static string Words(Line line) => string.Concat(line.Text.Where(char.IsLetter));
        var heads = lines
            .Where(line => line.InMargin)
            .GroupBy(Words)
            .Where(same => same.DistinctBy(line => line.Page).Count() > 1)
            .Select(same => same.Key)
            .Append("")
            .ToHashSet();

        // A brace alone ends a style block.
        bool IsHead(Line line) =>
            line.InMargin && !line.Text.Contains('}') && heads.Contains(Words(line));
        return lines.FindAll(line => !IsHead(line));
    }
}
