using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Work;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The activities of one block of tiles: its three advisors, its solving, and its borders.</summary>
internal static class BlockStages
{
    public static async Task<Stored> RetrieveGuidelinesAsync(JobContext job, Piece block, CancellationToken cancellation)
    {
        var work = await job.WorkAsync(cancellation);
        var slots = await SlotsOfAsync(work, block, cancellation);
        var quota = (await work.GetPlanAsync(cancellation)).Blocks[block.Index].Leaders;
        var leaders = slots.Where(SlotSteps.TakesProposals).OrderBy(slot => SlotRank.Of(slot, tile: 0)).Take(quota);
        var rules = await job.Guidelines.RetrieveAsync(slots, [.. leaders.Select(slot => slot.Key)], cancellation);

        // Unless something went wrong, the stage's reason stays the one that names the guidelines.
        var outcome = rules.Outcome.Status == StageStatus.Degraded ? rules.Outcome : rules.Outcome with { Reason = "" };
        return await KeepAsync(work, block, "rules", rules, new StageWork { Guidelines = outcome }, cancellation);
    }

    public static async Task<Stored> ProposeLabelsAsync(JobContext job, Piece block, CancellationToken cancellation)
    {
        var work = await job.WorkAsync(cancellation);
        var rules = await work.Store.GetAsync<TileGuidelines>(block.Advice.Single(), cancellation);
        var (hints, outcome) = await job.Guidelines.ProposeAsync(await SlotsOfAsync(work, block, cancellation), rules, cancellation);
        return await KeepAsync(work, block, "proposals", hints.ToArray(), new StageWork { Proposals = outcome }, cancellation);
    }

    /// <summary>Tile by tile, so that an edit asks again only for the tiles that it touches.</summary>
    public static async Task<Stored> InferAreaPositionsAsync(JobContext job, Piece block, CancellationToken cancellation)
    {
        var work = await job.WorkAsync(cancellation);
        var slots = await SlotsOfAsync(work, block, cancellation);
        var areas = Array.FindAll(slots, slot => slot.WantsAreaAdvice);
        var untried = Heaps.Surplus(areas, work.Grid.TileOf);
        var tiles = areas.Where(area => !untried.Contains(area.Key))
            .GroupBy(work.Grid.TileOf).Select(tile => tile.ToArray()).ToList();

        Task<Made<AreaAdvice>> AdviseAsync(Slot[] inTile) => work.Store.ReuseAsync(
            () => [inTile, job.Areas.Fingerprint],
            () => job.Areas.AdviseAsync(inTile, cancellation),
            advice => advice.Outcome.Status != StageStatus.Degraded,
            cancellation);

        int[] all = [.. Enumerable.Range(0, tiles.Count)];
        var made = await Transfers.SelectAsync(all, tile => Transfers.Fork(() => AdviseAsync(tiles[tile])));
        Hint[] hints = [.. made.SelectMany(advice => advice.Value.Hints)];
        var stages = made.Aggregate(StageWork.None, (sum, advice) => sum + new StageWork { Areas = advice.Value.Outcome });
        return await KeepAsync(work, block, "anchors", hints, stages, cancellation);
    }

    public static async Task<StageWork> ResolveConflictsAsync(JobContext job, Piece block, CancellationToken cancellation)
    {
        var work = await job.WorkAsync(cancellation);
        List<Hint> hints = [];
        foreach (var name in block.Advice)
            hints.AddRange(await work.Store.GetAsync<Hint[]>(name, cancellation));

        var solved = await work.SolveAsync(block.Index, hints, cancellation);
        var plan = await work.GetPlanAsync(cancellation);
        await job.Store.CountDoneAsync(block.Index, plan.Blocks[block.Index].Tiles, cancellation);
        return StageWorkOf(solved);
    }

    public static async Task<StageWork> StitchSeamsAsync(JobContext job, Piece block, CancellationToken cancellation) =>
        StageWorkOf(await BlockStitcher.StitchAsync(await job.WorkAsync(cancellation), block.Index, cancellation));

    private static StageWork StageWorkOf(SolveWork solved)
    {
        var counts = new Dictionary<string, long> { ["bands"] = solved.Bands, ["bandSlots"] = solved.BandSlots };
        return new StageWork { Conflicts = new StageOutcome(StageStatus.Ran, "", counts), ReusedTiles = solved.ReusedTiles };
    }

    private static async Task<Slot[]> SlotsOfAsync(MapWork work, Piece block, CancellationToken cancellation) =>
        Array.ConvertAll(await BlockSlots.GetAsync(work, block.Index, cancellation), owned => owned.Slot);

    private static async Task<Stored> KeepAsync<T>(
        MapWork work, Piece block, string kind, T advice, StageWork stages, CancellationToken cancellation) where T : class
    {
        var name = StoredNames.Advice(block.Index, kind);
        await work.Store.PutAsync(name, advice, cancellation);
        return new Stored(name, stages);
    }
}
