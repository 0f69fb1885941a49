using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>
/// How labels pass from block to block. A block writes those that it has dealt with, for each later block that could see them where
/// they were or where they are. So no block is left with a copy that is out of date.
/// </summary>
internal static class LabelExchange
{
    /// <summary>The latest copy of each label that some of a block's neighbours wrote for it.</summary>
    public static async Task<Dictionary<ulong, OwnedLabel>> ReceiveAsync(
        WebWork work, int index, Predicate<Block> isSender, CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var shares = await Transfers.SelectAsync(
            plan.Blocks[index].Neighbours.FindAll(neighbour => isSender(plan.Blocks[neighbour])),
            sender => work.Store.GetRangeAsync<OwnedLabel>(WorkNames.Solved(sender), index, index, cancellation));

        Dictionary<ulong, OwnedLabel> latest = new(shares.Sum(share => share.Count));
        foreach (var copy in shares.SelectMany(share => share))
        {
            if (!latest.TryGetValue(copy.Label.Slot.Key, out var known) || known.Round < copy.Round)
                latest[copy.Label.Slot.Key] = copy;
        }

        return latest;
    }

    /// <param name="changes">Each label as it was, or null, and as it is.</param>
    public static async Task SendAsync(
        WebWork work, int index, IEnumerable<(ZoomLabel? Before, OwnedLabel After)> changes,
        CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var sender = plan.Blocks[index];
        var isLast = LevelOf(sender) == work.Tiles.Range.Last;
        var readers = sender.Neighbours.FindAll(
            neighbour => plan.Blocks[neighbour].Round > sender.Round || (isLast && LevelOf(plan.Blocks[neighbour]) == LevelOf(sender)));

        // A block's zone holds its tiles, and is much quicker to ask.
        bool Concerns(Block block, ZoomLabel label) =>
            block.Zone.Contains(label.Slot.X, label.Slot.Y)
            && (Holds(work, block, label.Slot) || (block.Round > sender.Round && Sees(work, block, label)));

        var shelf = new Shelf<OwnedLabel>();
        foreach (var (before, after) in changes)
        {
            foreach (var reader in readers)
            {
                var block = plan.Blocks[reader];
                if (Concerns(block, after.Label) || (before is not null && Concerns(block, before)))
                    shelf.Add(reader, after);
            }
        }

        await work.Store.PutShelfAsync(WorkNames.Solved(index), shelf, cancellation);
    }

    public static int LevelOf(Block block) => WebTiles.LevelOf(block.FirstTile);

    public static bool Holds(WebWork work, Block block, Slot slot) =>
        work.Tiles.KeyAt(LevelOf(block), slot) is var key && key >= block.FirstTile && key <= block.LastTile;

    private static bool Sees(WebWork work, Block block, ZoomLabel label) =>
        block.Sight.Meets(LabelField.GroundOf(label, work.Range, LabelField.HorizonOf(LevelOf(block))));
}
