using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;

namespace MapLabel.Formats.Series;

/// <summary>The margins of a page of a series, in px. They are wider than a sheet's, since they carry text.</summary>
internal static class PageMargins
{
    public const double SmallestMap = 40 * Paper.PixelsPerMillimetre;

    private const double Side = 12 * Paper.PixelsPerMillimetre;
    private const double HeadAndFoot = 19 * Paper.PixelsPerMillimetre;

    /// <summary>The room for the map.</summary>
    public static Rect Within(Rect paper) =>
        new(paper.MinX + Side, paper.MinY + HeadAndFoot, paper.MaxX - Side, paper.MaxY - HeadAndFoot);

    /// <summary>The paper that has a part of the map in its middle.</summary>
    public static Rect PaperAround(Rect map, double width, double height) =>
        Rect.Around((map.MinX + map.MaxX) / 2, (map.MinY + map.MaxY) / 2, width / 2, height / 2);
}
