using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>Square tiles over the frame, numbered in <see cref="ZOrder"/> from the lower left.</summary>
internal sealed class TileGrid(MapFrame frame, int size)
{
    private readonly int lastColumn = Math.Max(0, (int)Math.Ceiling(frame.Bounds().MaxX / size) - 1);
    private readonly int lastRow = Math.Max(0, (int)Math.Ceiling(frame.Bounds().MaxY / size) - 1);

    private (double X, double Y) Origin { get; init; }

    /// <summary>Tiles from the frame's own corner, so that a small frame is one tile wherever it lies.</summary>
    public static TileGrid FromCornerOf(MapFrame frame, int size) =>
        new(frame with { Left = 0, Bottom = 0 }, size) { Origin = (frame.Left, frame.Bottom) };

    public static string NameOf(long tile) => $"tile-{ZOrder.ColumnOf(tile)}-{ZOrder.RowOf(tile)}";

    public long TileOf(Slot slot) => TileAt(slot.X, slot.Y);

    /// <summary>Whether a rectangle keeps within one tile. Those along the frame reach outwards without end.</summary>
    public bool Holds(long tile, in Rect area) => TileAt(area.MinX, area.MinY) == tile && TileAt(area.MaxX, area.MaxY) == tile;

    private long TileAt(double x, double y)
    {
        var column = Math.Clamp((int)((x - Origin.X) / size), 0, lastColumn);
        var row = Math.Clamp((int)((y - Origin.Y) / size), 0, lastRow);
        return ZOrder.Of(column, row);
    }
}
