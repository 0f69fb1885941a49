using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>One tile: advisors suggest, the engine decides.</summary>
internal sealed class TileOrchestrator : TaskOrchestrator<Tile, StageWork>
{
    public override async Task<StageWork> RunAsync(TaskOrchestrationContext context, Tile tile)
    {
        var rules = await context.RetrieveGuidelinesAsync(tile);
        var proposals = await context.ProposeLabelsAsync(tile, rules);
        var anchors = await context.InferAreaPositionsAsync(tile);
        var solved = await context.ResolveConflictsAsync(tile, proposals, anchors);
        return rules.Work + proposals.Work + anchors.Work + solved;
    }
}
