using System.Numerics;

namespace MapLabel.Formats.Tiles;

/// <summary>
/// PMTiles' numbers for tiles: zoom by zoom, and within one along a Hilbert curve, so that neighbours lie together.
/// </summary>
internal static class TileId
{
    /// <summary>
    /// MapLibre shows a tile at this size, so a tile's zoom is one less than the level that it serves.
    /// </summary>
    public const int Side = 512;

    /// <summary>The numbers of a later zoom would not fit.</summary>
    public const int LastZoom = 30;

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

    public static long FirstOf(int zoom) => ((1L << (2 * zoom)) - 1) / 3;

    /// <summary>The inverse of <see cref="Of"/>.</summary>
    public static (int Zoom, int Column, int Row) PlaceOf(long id)
    {
        var zoom = ZoomOf(id);
        var along = id - FirstOf(zoom);
        var (x, y) = (0, 0);
        for (var half = 1; half < 1 << zoom; half *= 2)
        {
            (x, y) = (along % 4) switch
            {
                0 => (y, x),
                1 => (x, y + half),
                2 => (x + half, y + half),
                _ => (2 * half - 1 - y, half - 1 - x),
            };
            along /= 4;
        }

        return (zoom, x, y);
    }

    /// <summary>As z/x/y, for messages.</summary>
    public static string Describe(long id)
    {
        var (zoom, column, row) = PlaceOf(id);
        return $"tile {zoom}/{column}/{row}";
    }
}
