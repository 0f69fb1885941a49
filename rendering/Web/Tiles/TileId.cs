using System.Numerics;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// PMTiles' numbers for tiles: zoom by zoom, and within one along a Hilbert curve, so that neighbours lie together.
/// </summary>
internal static class TileId
{
    /// <summary>
    /// MapLibre shows a tile at this size, so a tile's zoom is one less than the level that it serves.
    /// </summary>
    public const int Side = 512;

    /// <param name="column">It wraps round the world.</param>
    /// <param name="row">From the north.</param>
    public static long Of(int zoom, long column, long row)
    {
        var count = 1L << zoom;
        var (x, y) = (column & (count - 1), Math.Clamp(row, 0, count - 1));
        var id = FirstOf(zoom);
        for (var half = count / 2; half > 0; half /= 2)
        {
            var (isEast, isSouth) = ((x & half) != 0, (y & half) != 0);
            var quadrant = (isEast, isSouth) switch
            {
                (false, false) => 0,
                (false, true) => 1,
                (true, true) => 2,
                (true, false) => 3,
            };
            id += half * half * quadrant;
            if (!isSouth)
                (x, y) = isEast ? (count - 1 - y, count - 1 - x) : (y, x);
        }

        return id;
    }

    public static int ZoomOf(long id) => BitOperations.Log2((ulong)(3 * id + 1)) / 2;

    private static long FirstOf(int zoom) => ((1L << (2 * zoom)) - 1) / 3;
}
