using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>
/// Decides when each block's borders are stitched. A block may change any slot that reaches into its zone, so two blocks
/// that one slot could reach are rivals, and get different rounds. Whichever of two neighbours runs first settles their seam.
/// </summary>
internal static class SeamRounds
{
    /// <param name="tiles">By block.</param>
    public static void Settle(List<Block> blocks, List<List<TileDemand>> tiles)
    {
        var zones = new RectIndex([.. blocks.Select(block => block.Zone)]);
        for (var block = 0; block < blocks.Count; block++)
        {
            zones.Find(blocks[block].Zone, blocks[block].Neighbours);
            blocks[block].Neighbours.Remove(block);
            blocks[block].Neighbours.Sort();
        }

        var rivals = Rivals(blocks.Count, zones, tiles);
        var rounds = new int[blocks.Count];
        for (var block = 0; block < blocks.Count; block++)
        {
            var taken = rivals[block].Where(rival => rival < block).Select(rival => rounds[rival]).ToHashSet();
            while (taken.Contains(rounds[block]))
                rounds[block]++;
        }

        for (var block = 0; block < blocks.Count; block++)
        {
            var isBeforeSomeNeighbour = blocks[block].Neighbours.Exists(neighbour => rounds[neighbour] > rounds[block]);
            blocks[block].Round = isBeforeSomeNeighbour ? rounds[block] : null;
        }

        for (var block = 0; block < blocks.Count; block++)
        {
            var stitched = rivals[block].Where(rival => blocks[rival].Round is not null);
            blocks[block].ChangedBy.AddRange(stitched.OrderBy(rival => rounds[rival]));
        }
    }

    /// <summary>By block, itself and all whose zones meet some tile's claim that its own zone meets, or its zone.</summary>
    private static SortedSet<int>[] Rivals(int count, RectIndex zones, List<List<TileDemand>> tiles)
    {
        var rivals = new SortedSet<int>[count];
        List<int> found = [];
        for (var block = 0; block < count; block++)
        {
            zones.Find(zones[block], found);
            rivals[block] = [.. found];
        }

        foreach (var tile in tiles.SelectMany(some => some))
        {
            zones.Find(tile.Claim, found);
            foreach (var block in found)
                rivals[block].UnionWith(found);
        }

        return rivals;
    }
}
