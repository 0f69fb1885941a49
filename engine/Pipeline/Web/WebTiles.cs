using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>
/// The tiles in which a web map is solved. A key is the level, and below it the tile's <see cref="ZOrder"/> in the world.
/// </summary>
internal sealed class WebTiles(ZoomRange range, int size)
{
    private const int TileBits = 56;

    public ZoomRange Range => range;

    public static int LevelOf(long key) => (int)(key >> TileBits);

    public static long KeyOf(int level, long tile) => (long)level << TileBits | tile;

    public static long TileOf(long key) => key & ((1L << TileBits) - 1);

    public long KeyAt(int level, double x, double y)
    {
        var side = SideAt(level);
        return KeyOf(level, ZOrder.Of((int)(x / side), (int)(y / side)));
    }

    public long KeyAt(int level, Slot slot) => KeyAt(level, slot.X, slot.Y);

    /// <summary>In ground units.</summary>
    public double SideAt(int level) => size / range.ScaleOfLevel(level);

    /// <summary>The ground of a range of tiles that fills a rectangle.</summary>
    public Rect GroundOf(long firstKey, long lastKey)
    {
        var side = SideAt(LevelOf(firstKey));
        var (first, last) = (TileOf(firstKey), TileOf(lastKey));
        return new Rect(
            ZOrder.ColumnOf(first) * side, ZOrder.RowOf(first) * side, (ZOrder.ColumnOf(last) + 1) * side, (ZOrder.RowOf(last) + 1) * side);
    }
}
