using System.Numerics;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>Gathers a sheet's tiles into blocks.</summary>
internal static class SheetPlanner
{
    /// <summary>
    /// How far a block may move its neighbours' labels beyond its own claims, in px: a band and a ring.
    /// </summary>
    private const double ZoneMargin = 384;

    public static List<Block> Blocks(MapWork work, SlotSummary[] summaries, ILookup<long, SlotRank> leaders)
    {
        var groups = Halve(Merged(summaries), work.Options.BlockSize).ToList();
        var blocks = groups.ConvertAll(group => BlockOf(group, leaders));
        SeamRounds.Settle(blocks, groups);
        return blocks;
    }

    private static List<TileDemand> Merged(SlotSummary[] summaries)
    {
        SortedDictionary<long, TileDemand> tiles = [];
        foreach (var demand in summaries.SelectMany(summary => summary.Tiles))
        {
            tiles[demand.Tile] = tiles.TryGetValue(demand.Tile, out var known) ? Sum(known, demand) : demand;
        }

        return [.. tiles.Values];
    }

    private static TileDemand Sum(TileDemand a, TileDemand b) =>
        new(a.Tile, a.Slots + b.Slots, a.Claim.Union(b.Claim), a.WantsAreaAdvice || b.WantsAreaAdvice);

    /// <summary>Parting sorted tiles at the highest bit in which they differ halves their rectangle.</summary>
    private static IEnumerable<List<TileDemand>> Halve(List<TileDemand> tiles, int mostWork)
    {
        if (tiles.Count == 0)
            return [];
        if (tiles.Count == 1 || tiles.Sum(tile => (long)tile.Slots + BlockPlanner.TileWeight) <= mostWork)
            return [tiles];

        var bit = 1L << BitOperations.Log2((ulong)(tiles[0].Tile ^ tiles[^1].Tile));
        var middle = tiles.FindIndex(tile => (tile.Tile & bit) != 0);
        return Halve(tiles[..middle], mostWork).Concat(Halve(tiles[middle..], mostWork));
    }

    private static Block BlockOf(List<TileDemand> tiles, ILookup<long, SlotRank> leaders) =>
        new(tiles[0].Tile, tiles[^1].Tile, tiles.Count, tiles.Sum(tile => tile.Slots))
        {
            Zone = Rect.Enclosing(tiles.Select(tile => tile.Claim)).Grow(ZoneMargin),
            WantsAreaAdvice = tiles.Exists(tile => tile.WantsAreaAdvice),
            Leaders = tiles.Sum(tile => leaders[tile.Tile].Count()),
        };
}
