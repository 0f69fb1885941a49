using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>Runs the flow's steps as activities, and adds up what they report.</summary>
internal sealed class ScheduledSteps(TaskOrchestrationContext context, Job job) : IStepRunner
{
    private IReadOnlyList<Needs> needs = [];
    private bool wasInTheWay;

    public StageWork Work { get; private set; } = StageWork.None;

    public async Task<PlanShape> PlanAsync()
    {
        var plan = await context.PlanTilesAsync(job);
        needs = plan.Needs;
        Work += plan.Work;
        return plan.Shape;
    }

    public async Task<int> PlanArchiveAsync() => (await context.PlanArchiveAsync(job)).Parts;

    public async Task FanOutAsync(Step step, IReadOnlyList<int> pieces)
    {
        Needs NeedsOf(int piece) => step == Step.LabelBlock ? needs[piece] : Needs.None;
        foreach (var some in pieces.Chunk(Calls.BatchSize))
        {
            var done = await context.RunBatchAsync(
                new Batch(job, step, some, Array.ConvertAll(some, NeedsOf)) { StartsSlowly = wasInTheWay });
            wasInTheWay = done.WasInTheWay;
            Work += done;
        }
    }
}
