using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>
/// The names behind the key numbers, in columns. They go below the frame, or on paper into a place that holds no label.
/// </summary>
internal sealed class KeyTable
{
    private const double FontSize = 9;
    private const double RowHeight = 12;
    private const double Padding = 8;
    private const double NumberGap = 4;

    /// <summary>In px, between the places that are tried.</summary>
    private const double SearchStep = 12;

    private readonly Overlay overlay;
    private readonly List<(string Number, string Name, LabelStyle Style)> entries = [];
    private readonly double numberWidth;
    private readonly double columnWidth;

    private KeyTable(Overlay overlay, List<Label> keyed)
    {
        this.overlay = overlay;
        Dictionary<LabelStyle, LabelStyle> plain = new(ReferenceEqualityComparer.Instance);
        foreach (var label in keyed)
        {
            var style = label.Feature.Style;
            if (!plain.TryGetValue(style, out var small))
            {
                small = style with { FontSize = FontSize, HaloWidth = 0, Uppercase = false, KeepsBreaks = false };
                plain[style] = small;
            }

            entries.Add((label.Placement.Lines[0], Names.AsSet(label.Feature.Text!, small), small));
        }

        numberWidth = entries.Max(entry => overlay.WidthOf(entry.Number, entry.Style));
        var nameWidth = entries.Max(entry => overlay.WidthOf(entry.Name, entry.Style));
        columnWidth = numberWidth + NumberGap + nameWidth + Padding;
    }

    /// <param name="keyed">In the order of their numbers.</param>
    public static void Add(Overlay overlay, List<Label> keyed, MapView view, FreeRoom free)
    {
        if (keyed.Count == 0)
            return;

        var table = new KeyTable(overlay, keyed);
        var printable = new Rect(0, 0, view.Width, view.Height).Grow(-Paper.Margin);
        var places = view.Neatline is null ? [] : table.PlacesIn(printable).Where(free.Holds);
        if (places.Cast<Rect?>().FirstOrDefault() is { } place)
        {
            table.Write(place, Overlay.Plate);
            return;
        }

        var height = table.HeightIn(table.MostColumnsIn(view.Width));
        table.Write(new Rect(0, overlay.Bottom - height, view.Width, overlay.Bottom), new Paint(Color.White));
    }

    private int MostColumnsIn(double width) =>
        Math.Clamp((int)((width - Padding) / columnWidth + 1e-9), 1, entries.Count);

    private int RowsIn(int columns) => (entries.Count + columns - 1) / columns;

    private double HeightIn(int columns) => RowsIn(columns) * RowHeight + 2 * Padding;

    /// <summary>From the bottom up, and the flattest shape first.</summary>
    private IEnumerable<Rect> PlacesIn(Rect room)
    {
        for (var bottom = room.MinY; bottom < room.MaxY; bottom += SearchStep)
        {
            for (var columns = MostColumnsIn(room.Width()); columns > 0; columns--)
            {
                var top = bottom + HeightIn(columns);
                if (top > room.MaxY)
                    break;

                var width = columns * columnWidth + Padding;
                for (var right = room.MaxX; right - width >= room.MinX; right -= SearchStep)
                    yield return new Rect(right - width, bottom, right, top);
            }
        }
    }

    private void Write(Rect plate, Paint paint)
    {
        overlay.AddPlate(plate, paint);
        var rows = RowsIn(MostColumnsIn(plate.Width()));
        foreach (var (index, (number, name, style)) in entries.Index())
        {
            var (column, row) = Math.DivRem(index, rows);
            var left = plate.MinX + Padding + column * columnWidth;
            var top = plate.MaxY - Padding - row * RowHeight;
            var cell = new Rect(left, top - RowHeight, left + columnWidth, top);
            overlay.Write([number], cell with { MaxX = left + numberWidth }, TextAlign.Right, style);
            overlay.Write([name], cell with { MinX = left + numberWidth + NumberGap }, TextAlign.Left, style);
        }
    }
}
