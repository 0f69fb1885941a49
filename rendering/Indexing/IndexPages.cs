using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Series;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Page;

namespace MapLabel.Rendering.Indexing;

/// <summary>Prints an index in columns, one page at a time, for the back of a PDF.</summary>
internal sealed class IndexPages
{
    // In px.
    private const double UsualColumn = 44 * Paper.PixelsPerMillimetre;
    private const double Gutter = 12;
    private const double LineHeight = 11.5;
    private const double DotGap = 3;

    /// <summary>In lines, with the space above it.</summary>
    private const int HeadingHeight = 2;

    /// <summary>An entry of up to so many lines is never parted between two columns.</summary>
    private const int KeptTogether = 6;

    private static readonly Paint Dots = Paint.Line(0x9a958c, 0.6, dash: 0.6, gap: 2);

    private readonly Rect paper;
    private readonly Rect room;
    private readonly PageOptions options;
    private readonly FontLibrary fonts;
    private readonly int columns;
    private readonly int linesInColumn;
    private readonly double columnWidth;

    /// <param name="mapPaper">That of the map's pages. Null, or one that is too small for columns, takes A4.</param>
    public IndexPages(Rect? mapPaper, PageOptions options, FontLibrary fonts)
    {
        this.options = options;
        this.fonts = fonts;
        var (width, height) = mapPaper is { } given && HoldsAColumn(given)
            ? (given.Width(), given.Height())
            : Paper.Parse("A4").For(isWideMap: false);
        paper = new Rect(0, 0, width, height);
        room = PageMargins.Within(paper);
        columns = Math.Max(1, (int)Math.Round(room.Width() / UsualColumn));
        columnWidth = (room.Width() + Gutter) / columns - Gutter;
        linesInColumn = (int)(room.Height() / LineHeight);
    }

    /// <param name="mapPages">How many pages come before.</param>
    public IEnumerable<Picture> Of(NameIndex index, int mapPages)
    {
        var lines = new IndexLines(fonts, index.Collator, columnWidth, hasPages: mapPages > 1);
        var entries = lines.EntriesOf(index.Rows());
        return ColumnsOf(entries).Chunk(columns).Select((page, before) => PictureOf(page, mapPages + before + 1));
    }

    private static bool HoldsAColumn(Rect paper)
    {
        var room = PageMargins.Within(paper);
        return Math.Min(room.Width(), room.Height()) >= PageMargins.SmallestMap;
    }

    private static int HeightOf(IndexLine line) => line.IsHeading ? HeadingHeight : 1;

    /// <summary>The first and the last letter of a page, as a dictionary has them at its head.</summary>
    private static string? GuideLetters(List<IndexLine>[] page)
    {
        var initials = page.SelectMany(column => column).Select(line => line.Initial).OfType<string>();

        // A range from one script into another would mislead, as a Latin E after a Cyrillic A does.
        var firstScript = initials.GroupBy(initial => initial[0] < Scripts.FirstAfterLatin).FirstOrDefault();
        return firstScript?.Distinct().ToList() switch
        {
            [var first, .., var last] => $"{first}–{last}",
            [var only] => only,
            _ => null,
        };
    }

    private IEnumerable<List<IndexLine>> ColumnsOf(IEnumerable<List<IndexLine>> entries)
    {
        List<IndexLine> column = [];
        var used = 0;
        foreach (var entry in entries)
        {
            foreach (var (index, line) in entry.Index())
            {
                var needed = index == 0 ? entry.Take(KeptTogether).Sum(HeightOf) : 1;
                if (used > 0 && used + needed > linesInColumn)
                {
                    yield return column;
                    column = [];
                    used = 0;
                }

                column.Add(line);
                used += HeightOf(line);
            }
        }

        if (column.Count > 0)
            yield return column;
    }

    private Picture PictureOf(List<IndexLine>[] page, int number)
    {
        var overlay = new Overlay(fonts, paper.Height());
        RunningHead.Add(overlay, room, number, GuideLetters(page), options.Title);
        foreach (var (index, column) in page.Index())
        {
            var left = room.MinX + index * (columnWidth + Gutter);
            var bottom = room.MaxY;
            foreach (var line in column)
            {
                bottom -= HeightOf(line) * LineHeight;
                Write(overlay, line, new Rect(left, bottom, left + columnWidth, bottom + LineHeight));
            }
        }

        return new Picture("", paper.Width(), paper.Height(), Color.White, overlay.Layers, [], overlay.Texts)
        {
            Page = options,
        };
    }

    private static void Write(Overlay overlay, IndexLine line, Rect cell)
    {
        var name = cell with { MinX = cell.MinX + (line.IsTurnover ? IndexLines.Indent : 0) };
        if (line.IsHeading)
            name = name with { MaxY = name.MaxY + LineHeight / 2 };
        if (line.Name.Length > 0)
            overlay.WriteWithin(line.Name, name, TextAlign.Left, line.Style);
        if (line.Squares.Length == 0)
            return;

        overlay.Write([line.Squares], cell, TextAlign.Right, IndexLines.Plain);
        var from = name.MinX + overlay.WidthOf(line.Name, line.Style) + DotGap;
        var to = cell.MaxX - overlay.WidthOf(line.Squares, IndexLines.Plain) - DotGap;
        var baseline = cell.MinY + LineHeight / 2 - LineInk.BaselineDrop * IndexLines.Plain.FontSize;
        if (line.Name.Length > 0 && to - from > DotGap)
            overlay.Add(Dots, closed: false, [from, baseline, to, baseline]);
    }
}
