using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>One page of a series. Its rectangles are in the px of the whole map.</summary>
/// <param name="Neatline">The frame round what it shows of the map.</param>
/// <param name="Core">The part that it answers for. The rest overlaps its neighbours.</param>
internal sealed record MapPage(Rect Paper, Rect Neatline, Rect Core)
{
    /// <summary>That of its sheet line.</summary>
    public string? Name { get; init; }

    /// <summary>The N of 1:N at its own centre.</summary>
    public double? Scale { get; init; }

    /// <summary>The same rectangle in px from the paper's lower left corner.</summary>
    public Rect OnPaper(Rect area) =>
        new(area.MinX - Paper.MinX, area.MinY - Paper.MinY, area.MaxX - Paper.MinX, area.MaxY - Paper.MinY);
}
