using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>Tells on which page the map goes on.</summary>
/// <param name="Right">With <paramref name="Up"/>, its direction. One of the two is 0, and the other 1 or -1.</param>
/// <param name="Along">Its place along that side, in px from the paper's lower left corner.</param>
internal sealed record Pointer(int Page, int Right, int Up, double Along);

/// <summary>The arrows in a page's margin that point to its neighbours.</summary>
internal static class Pointers
{
    // In px. A neighbour lies this near to a side, and along at least so much of it.
    private const double WidestGap = 12;
    private const double ShortestBorder = 24;

    // In px. The first is from the neatline to the middle of an arrow, beyond the grid's marks.
    private const double Distance = 22;
    private const double ArrowSize = 4;
    private const double TextRoom = 20;

    private static readonly Color Ink = 0xa8402c;
    private static readonly LabelStyle Figures = new() { FontSize = 10, Bold = true, Color = Ink.Hex, HaloWidth = 0 };
    private static readonly (int Right, int Up)[] Sides = [(0, 1), (1, 0), (0, -1), (-1, 0)];

    /// <param name="printed">All pages, in the order of their numbers.</param>
    public static List<Pointer> From(MapPage page, IReadOnlyList<MapPage> printed)
    {
        List<Pointer> pointers = [];
        foreach (var (right, up) in Sides)
        {
            var strip = StripBeyond(page.Core, right, up);
            foreach (var (index, other) in printed.Index().Where(each => each.Item.Core.Meets(strip)))
            {
                var border = other.Core.Intersection(strip);
                var (from, to) = right == 0 ? (border.MinX, border.MaxX) : (border.MinY, border.MaxY);
                var side = right == 0 ? page.Core.Width() : page.Core.Height();
                if (to - from < Math.Min(ShortestBorder, side / 2))
                    continue;

                var along = (from + to) / 2 - (right == 0 ? page.Paper.MinX : page.Paper.MinY);
                if (!pointers.Exists(known => (known.Right, known.Up) == (right, up) && IsNear(known.Along, along)))
                    pointers.Add(new Pointer(index + 1, right, up, along));
            }
        }

        return pointers;
    }

    /// <summary>The number stands beside an arrow at the head or foot, and below one at a side.</summary>
    public static void Add(Overlay overlay, Pointer pointer, Rect neatline)
    {
        var (page, right, up, along) = pointer;
        var middles = neatline.Grow(Distance);
        var x = right == 0 ? along - 2 * ArrowSize : right > 0 ? middles.MaxX : middles.MinX;
        var y = up == 0 ? along + 2 * ArrowSize : up > 0 ? middles.MaxY : middles.MinY;
        var (aheadX, aheadY) = (right * ArrowSize, up * ArrowSize);
        double[] arrow =
        [
            x + aheadX, y + aheadY,
            x - aheadX - aheadY, y - aheadY + aheadX,
            x - aheadX + aheadY, y - aheadY - aheadX,
        ];
        overlay.Add(new Paint(Ink), closed: true, arrow);

        if (right == 0)
        {
            var room = Rect.Around(x + 2 * ArrowSize + TextRoom / 2, y, TextRoom / 2, ArrowSize);
            overlay.WriteWithin($"{page}", room, TextAlign.Left, Figures);
        }
        else
        {
            var room = Rect.Around(x, y - 3 * ArrowSize, Distance - GridLines.MarkSize, ArrowSize);
            overlay.WriteWithin($"{page}", room, TextAlign.Center, Figures);
        }
    }

    /// <summary>Sheets that overlap each other may ask for one place.</summary>
    private static bool IsNear(double along, double other) => Math.Abs(along - other) < ShortestBorder;

    private static Rect StripBeyond(Rect core, int right, int up) => (right, up) switch
    {
        (1, _) => core with { MinX = core.MaxX + 1, MaxX = core.MaxX + WidestGap },
        (-1, _) => core with { MinX = core.MinX - WidestGap, MaxX = core.MinX - 1 },
        (_, 1) => core with { MinY = core.MaxY + 1, MaxY = core.MaxY + WidestGap },
        _ => core with { MinY = core.MinY - WidestGap, MaxY = core.MinY - 1 },
    };
}
