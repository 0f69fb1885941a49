using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Series;
using MapLabel.Rendering.Indexing;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>What a page of a series has round its map. All of it stands in the margin, so it costs no name.</summary>
internal sealed class SeriesFurniture(MapPage page, PageOptions options, FontLibrary fonts)
{
    // In px. The first is from the room for the map, below the grid's letters and the pointers.
    private const double FootDrop = 29;
    private const double CreditLine = 10;
    private const double Gap = 12;

    private static readonly LabelStyle Credit = new() { FontSize = 8, Color = "#5c5850", HaloWidth = 0 };

    /// <param name="printed">All pages, in the order of their numbers.</param>
    public Overlay Of(int number, IReadOnlyList<MapPage> printed, IReadOnlyList<string> credits)
    {
        var (paper, neatline) = (page.OnPaper(page.Paper), page.OnPaper(page.Neatline));
        var room = PageMargins.Within(paper);
        var overlay = new Overlay(fonts, paper.Height());
        overlay.Add(new Paint(Color.White), closed: true, Overlay.RingOf(paper.Grow(1)), Overlay.RingOf(neatline));
        if (options.HasIndex)
            GridLines.Add(overlay, IndexGrid.Over(neatline), GridMarks.OnAllSides);
        overlay.Add(Paint.Line(Overlay.Ink, 0.6), closed: true, Overlay.RingOf(neatline));

        RunningHead.Add(overlay, room, number, page.Name, options.Title);
        foreach (var pointer in Pointers.From(page, printed))
            Pointers.Add(overlay, pointer, neatline);
        AddFoot(overlay, room with { MaxY = room.MinY - FootDrop }, credits);

        // The table of key numbers must keep off the margins.
        overlay.Taken.AddRange(
        [
            paper with { MinY = neatline.MaxY }, paper with { MaxY = neatline.MinY },
            paper with { MinX = neatline.MaxX }, paper with { MaxX = neatline.MinX },
        ]);
        return overlay;
    }

    /// <param name="foot">Only its sides and its top count. Credits that need more than the paper lengthen it.</param>
    private void AddFoot(Overlay overlay, Rect foot, IReadOnlyList<string> credits)
    {
        if (options.HasScaleBar)
            foot = foot with { MinX = Furniture.AddScaleBarBelow(overlay, page.Scale, foot).MaxX + Gap };
        if (credits.Count == 0)
            return;

        var lines = overlay.Wrap(string.Join(" · ", credits), Credit, foot.Width());
        var block = foot with { MinY = foot.MaxY - Gap / 2 - lines.Count * CreditLine, MaxY = foot.MaxY - Gap / 2 };
        if (block.MinY < 0)
            overlay.AddPlate(new Rect(0, block.MinY - Gap, page.Paper.Width(), 0), new Paint(Color.White));
        overlay.Write(lines, block, TextAlign.Right, Credit);
    }
}
