using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>One block of tiles: advisors suggest, the engine decides.</summary>
internal sealed class BlockOrchestrator : TaskOrchestrator<Piece, StageWork>
{
    public override async Task<StageWork> RunAsync(TaskOrchestrationContext context, Piece block)
    {
        var rules = await context.RetrieveGuidelinesAsync(block);
        var proposals = await context.ProposeLabelsAsync(block, rules);
        var anchors = await context.InferAreaPositionsAsync(block);
        var solved = await context.ResolveConflictsAsync(block, proposals, anchors);
        return rules.Work + proposals.Work + anchors.Work + solved;
    }
}
