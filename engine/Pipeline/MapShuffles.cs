using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>Where every piece of one step has something for every piece of a later one.</summary>
internal static class MapShuffles
{
    /// <summary>From the cells to the groups of names.</summary>
    public static StoredShuffle<MapFeature> OfLines(MapWork work) => new(
        work.Store, "lines",
        [.. Enumerable.Range(0, work.Features.Cells.Count).Select(WorkNames.Lines)],
        [.. Enumerable.Range(0, work.Features.LineGroups).Select(group => new KeyRange(group, group))]);

    /// <summary>From the groups of names to the blocks.</summary>
    public static StoredShuffle<OwnedSlot> OfSlots(MapWork work, MapPlan plan) => new(
        work.Store, "slots",
        [.. plan.MergedSources.Select(WorkNames.Slots)],
        [.. plan.Blocks.Select(block => new KeyRange(block.FirstTile, block.LastTile))]);

    /// <summary>From all sources to the report.</summary>
    public static StoredShuffle<Omission> OfRefusals(MapWork work, MapPlan plan) => new(
        work.Store, "refusals",
        [.. Enumerable.Range(0, plan.Refusals.Count).Where(source => plan.Refusals[source] > 0).Select(WorkNames.Refusals)],
        Accounts.KeyRanges(plan.Refusals.Sum()));

    /// <summary>The merges that can run as soon as there is a plan.</summary>
    public static List<PieceRange> AfterPlan(MapWork work, MapPlan plan) =>
        Planned(work, plan).InRounds(firstNumber: OfLines(work).Merges);

    /// <summary>The merges of a shuffle that follows all the others.</summary>
    public static List<PieceRange> AfterLabels(MapWork work, MapPlan plan) =>
        work.LastShuffles(plan).InRounds(firstNumber: OfLines(work).Merges + Planned(work, plan).Sum(each => each.Merges));

    public static async Task MergeAsync(MapWork work, int number, CancellationToken cancellation)
    {
        List<IMerges> shuffles = [OfLines(work)];
        if (number >= shuffles[0].Merges)
        {
            var plan = await work.GetPlanAsync(cancellation);
            shuffles.AddRange([.. Planned(work, plan), .. work.LastShuffles(plan)]);
        }

        await shuffles.MergeAsync(number, cancellation);
    }

    private static IMerges[] Planned(MapWork work, MapPlan plan) => [OfSlots(work, plan), OfRefusals(work, plan)];
}
