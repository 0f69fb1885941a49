using MapLabel.Engine.Seams;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>Settles the conflicts between a block's labels and its neighbours'.</summary>
internal static class BlockStitcher
{
    public static async Task<SolveWork> StitchAsync(MapWork work, int index, CancellationToken cancellation)
    {
        var block = (await work.GetPlanAsync(cancellation)).Blocks[index];
        var (before, own) = await BlockView.GetAsync(work, index, block.Round!.Value, cancellation);

        bool IsAcrossBorder(int first, int second) => (first < own) != (second < own);
        var conflicts = SeamConflicts.Find(before, work.Grid, work.Options.Objective, IsAcrossBorder);
        SolvedSlot[] after = [.. before];
        var solved = await SeamWork.SettleAsync(work, after, conflicts, obstacles: null, block.Zone, cancellation);

        Answer[] changes = [.. after.Select(slot => slot.Answer).Where((answer, i) => !answer.IsSameAs(before[i].Answer))];
        await work.Store.PutAsync(WorkNames.Changes(index), changes, cancellation);
        return solved;
    }
}
