using MapLabel.Advisors.Advice;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The activities from the feature store to the plan: slots by cell, lines by name, and then the blocks.</summary>
internal static class Planning
{
    public static async Task<StageWork> MakeSlotsAsync(JobContext job, Piece cell, CancellationToken cancellation)
    {
        await SlotSteps.MakeSlotsAsync(await job.WorkAsync(cancellation), cell.Index, cancellation);
        return StageWork.None;
    }

    public static async Task<StageWork> JoinLinesAsync(JobContext job, Piece group, CancellationToken cancellation)
    {
        await SlotSteps.JoinLinesAsync(await job.WorkAsync(cancellation), group.Index, cancellation);
        return StageWork.None;
    }

    public static async Task<StageWork> MergeShelvesAsync(JobContext job, Piece merge, CancellationToken cancellation)
    {
        await MapShuffles.MergeAsync(await job.WorkAsync(cancellation), merge.Index, cancellation);
        return StageWork.None;
    }

    public static async Task<PlanOutline> PlanTilesAsync(JobContext job, Job _, CancellationToken cancellation)
    {
        var (catalog, guidelines, work) = await job.OpenAsync(cancellation);
        var plan = await BlockPlanner.PlanAsync(work, cancellation);
        var tiles = plan.Blocks.Sum(block => block.Tiles);
        job.Host.Limits.CheckTiles(tiles);
        await job.Product.PrepareAsync(job, cancellation);

        var whyNoGuidelines = catalog.Published is null
            ? "The guidelines are switched off."
            : "The publisher's style sets every label.";
        var stages = new StageWork
        {
            Guidelines = guidelines is null ? StageOutcome.Skipped(whyNoGuidelines) : null,
            Proposals = job.Guidelines.QuotaOutcome(plan.Blocks.Sum(block => block.Leaders), plan.FreeSlots),
            Areas = job.Areas.Skipped,
            Conflicts = ConflictWork(job, tiles, plan.Blocks.Sum(block => (long)block.Slots)),
        };
        return new PlanOutline(
            work.ShapeOf(plan), [.. plan.Blocks.Select(block => NeedsOf(block, job))], tiles, stages);
    }

    private static Needs NeedsOf(Block block, JobContext job)
    {
        var proposals = block.Leaders > 0 ? Needs.Proposals : Needs.None;
        var areas = block.WantsAreaAdvice && job.Areas.Locator is not null ? Needs.Areas : Needs.None;
        return proposals | areas;
    }

    private static StageOutcome ConflictWork(JobContext job, int tiles, long slots) => new(
        tiles > 0 ? StageStatus.Ran : StageStatus.Skipped,
        tiles > 0 ? job.Product.HowSolved : "The map has nothing to label.",
        new Dictionary<string, long> { ["tiles"] = tiles, ["slots"] = slots, ["bands"] = 0, ["bandSlots"] = 0 });
}
