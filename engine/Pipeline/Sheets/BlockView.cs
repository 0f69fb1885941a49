using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>A block's slots, and then those of its neighbours that reach into its zone, each with its latest answer.</summary>
/// <param name="OwnCount">How many of the first are the block's own.</param>
internal sealed record BlockView(SolvedSlot[] Slots, int OwnCount)
{
    /// <param name="round">Only the stitching of the rounds before this one counts.</param>
    public static async Task<BlockView> GetAsync(MapWork work, int index, int round, CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var block = plan.Blocks[index];
        var shares = await Transfers.SelectAsync(
            [index, .. block.Neighbours],
            owner => work.Store.GetRangeAsync<SolvedSlot>(WorkNames.Solved(owner), index, index, cancellation));
        var changes = await Transfers.SelectAsync(
            block.ChangedBy.FindAll(other => plan.Blocks[other].Round < round),
            other => work.Store.GetAsync<Answer[]>(WorkNames.Changes(other), cancellation));

        Dictionary<ulong, Answer> latest = new(changes.Sum(some => some.Length));
        foreach (var answer in changes.SelectMany(some => some))
            latest[answer.Slot] = answer;

        SolvedSlot Latest(SolvedSlot solved) =>
            latest.TryGetValue(solved.Slot.Key, out var answer) ? solved with { Answer = answer } : solved;
        return new BlockView([.. shares.SelectMany(share => share).Select(Latest)], shares[0].Count);
    }
}
