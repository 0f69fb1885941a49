using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>
/// The data credits. They take the paper's margin, a corner that holds no label or symbol, or else a strip below the
/// frame.
/// </summary>
internal static class CreditPlate
{
    private const double Margin = 4;
    private const double LineHeight = 13;

    private static readonly LabelStyle Style = new() { FontSize = 10, Color = "#5c5850", HaloWidth = 0 };

    /// <summary>In a corner, the map shows faintly through the plate.</summary>
    private static readonly Paint InCorner = new(Color.White.Faded(0.75));

    public static void Add(Overlay overlay, IReadOnlyList<string> credits, MapView view, FreeRoom free)
    {
        if (credits.Count == 0)
            return;

        var mapWidth = view.Neatline?.Width() ?? view.Width;
        var lines = overlay.Wrap(string.Join(" · ", credits), Style, mapWidth - 2 * Margin);
        var width = lines.Max(line => overlay.WidthOf(line, Style)) + 2 * Margin;
        var height = lines.Count * LineHeight + Margin;
        var plate = view.Neatline is { } neatline
            ? new Rect(neatline.MaxX - width, neatline.MinY - 1 - height, neatline.MaxX, neatline.MinY - 1)
            : Corners(view, width, height).Where(free.Holds).Append(new Rect(0, -height, view.Width, 0)).First();

        overlay.AddPlate(plate, plate.MinY < 0 ? new Paint(Color.White) : InCorner);
        var text = new Rect(
            plate.MaxX - width + Margin, plate.MinY + Margin / 2, plate.MaxX - Margin, plate.MaxY - Margin / 2);
        overlay.Write(lines, text, TextAlign.Right, Style);
    }

    private static Rect[] Corners(MapView view, double width, double height) => width > view.Width || height > view.Height ? [] :
    [
        new(view.Width - width, 0, view.Width, height),
        new(0, 0, width, height),
        new(view.Width - width, view.Height - height, view.Width, view.Height),
        new(0, view.Height - height, width, view.Height),
    ];
}
