namespace MapLabel.Engine.Work;

/// <summary>Square tiles over the frame, numbered row by row from the lower left.</summary>
internal sealed class TileGrid(double width, double height, int size)
{
    private readonly int columns = Math.Max(1, (int)Math.Ceiling(width / size));
    private readonly int rows = Math.Max(1, (int)Math.Ceiling(height / size));

    public int Size => size;

    public int ColumnOf(double x) => Math.Clamp((int)(x / size), 0, columns - 1);

    public int RowOf(double y) => Math.Clamp((int)(y / size), 0, rows - 1);

    public long TileOf(Slot slot) => (long)RowOf(slot.Y) * columns + ColumnOf(slot.X);

    public string NameOf(long tile) => $"tile-{tile % columns}-{tile / columns}";
}
