using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Text.Sorting;
using MapLabel.Rendering.Drawing.Page;

namespace MapLabel.Rendering.Indexing;

/// <summary>One line of a printed index: a heading, or a name on the left and squares on the right.</summary>
internal sealed record IndexLine(string Name, LabelStyle Style, string Squares = "")
{
    public bool IsHeading { get; init; }

    /// <summary>The letter that its name is listed under.</summary>
    public string? Initial { get; init; }

    /// <summary>Whether it goes on with the entry of the line above.</summary>
    public bool IsTurnover { get; init; }
}

/// <summary>Sets the sorted rows of an index into lines of one width.</summary>
/// <param name="hasPages">Whether there are several, so that a square needs its page's number.</param>
internal sealed class IndexLines(FontLibrary fonts, Collator collator, double width, bool hasPages)
{
    // In px.
    public const double Indent = 8;
    private const double LeastGap = 6;

    public static readonly LabelStyle Plain = new() { FontSize = 9, Color = "#26231f", HaloWidth = 0 };

    private static readonly LabelStyle Street = Plain with { Bold = true };
    private static readonly LabelStyle Heading = Plain with { FontSize = 12, Bold = true, Color = GridLines.Ink.Hex };

    private readonly Overlay ruler = new(fonts, frameHeight: 0);

    /// <summary>Each entry's lines. A heading comes with the first entry under it.</summary>
    public IEnumerable<List<IndexLine>> EntriesOf(IEnumerable<IndexRow> rows)
    {
        string? lastInitial = null;
        foreach (var same in ByName(rows))
        {
            var initial = collator.InitialOf(same[0].Text);
            var lines = LinesOf(same).ConvertAll(line => line with { Initial = initial });
            if (initial != lastInitial)
                lines.Insert(0, new IndexLine(initial ?? "", Heading) { IsHeading = true });
            lastInitial = initial;
            yield return lines;
        }
    }

    private static IEnumerable<List<IndexRow>> ByName(IEnumerable<IndexRow> rows)
    {
        List<IndexRow> same = [];
        foreach (var row in rows)
        {
            if (same.Count > 0 && same[0].Text != row.Text)
            {
                yield return same;
                same = [];
            }

            same.Add(row);
        }

        if (same.Count > 0)
            yield return same;
    }

    private List<IndexLine> LinesOf(List<IndexRow> same)
    {
        var name = same[0].Text;
        var style = same.Exists(row => row.IsLine) ? Street : Plain;
        var words = ruler.WidthOf(name, style) <= width ? [name] : ruler.Wrap(name, style, width - Indent);
        var lines = words.Select((text, index) => new IndexLine(text, style) { IsTurnover = index > 0 }).ToList();
        foreach (var (index, row) in same.Index())
        {
            var square = hasPages ? $"{row.Page} {row.Square()}" : row.Square();
            var reference = index < same.Count - 1 ? $"{square}," : square;
            var longer = lines[^1] with { Squares = $"{lines[^1].Squares} {reference}".TrimStart() };
            if (Fits(longer))
                lines[^1] = longer;
            else
                lines.Add(new IndexLine("", style, reference) { IsTurnover = true });
        }

        return lines;
    }

    private bool Fits(IndexLine line)
    {
        var name = (line.IsTurnover ? Indent : 0) + ruler.WidthOf(line.Name, line.Style);
        return name + LeastGap + ruler.WidthOf(line.Squares, Plain) <= width;
    }
}
