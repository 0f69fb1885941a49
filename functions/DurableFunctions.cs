using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Orchestrators;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;

namespace MapLabel.Functions;

internal sealed class DurableFunctions(ActivityRunner runner)
{
    [Function(Steps.LabelMap)]
    public static Task<JobSummary> LabelMap([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new MapOrchestrator().RunAsync(context, context.GetInput<Job>()!);

    [Function(Steps.LabelBatch)]
    public static Task<StageWork> LabelBatch([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new BatchOrchestrator().RunAsync(context, context.GetInput<Batch>()!);

    [Function(Steps.LabelTile)]
    public static Task<StageWork> LabelTile([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new TileOrchestrator().RunAsync(context, context.GetInput<Tile>()!);

    [Function(Steps.ReadMap)]
    public Task<object> ReadMap([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ReadMap, job, shutdown);

    [Function(Steps.ReadGuidelines)]
    public Task<object> ReadGuidelines([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ReadGuidelines, job, shutdown);

    [Function(Steps.PlanTiles)]
    public Task<object> PlanTiles([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.PlanTiles, job, shutdown);

    [Function(Steps.RetrieveGuidelines)]
    public Task<object> RetrieveGuidelines([ActivityTrigger] Tile tile, CancellationToken shutdown) =>
        runner.RunAsync(Steps.RetrieveGuidelines, tile, shutdown);

    [Function(Steps.ProposeLabels)]
    public Task<object> ProposeLabels([ActivityTrigger] Tile tile, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ProposeLabels, tile, shutdown);

    [Function(Steps.InferAreaPositions)]
    public Task<object> InferAreaPositions([ActivityTrigger] Tile tile, CancellationToken shutdown) =>
        runner.RunAsync(Steps.InferAreaPositions, tile, shutdown);

    [Function(Steps.ResolveConflicts)]
    public Task<object> ResolveConflicts([ActivityTrigger] Tile tile, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ResolveConflicts, tile, shutdown);

    [Function(Steps.StitchSeam)]
    public Task<object> StitchSeam([ActivityTrigger] Tile band, CancellationToken shutdown) =>
        runner.RunAsync(Steps.StitchSeam, band, shutdown);

    [Function(Steps.Publish)]
    public Task<object> Publish([ActivityTrigger] Publication publication, CancellationToken shutdown) =>
        runner.RunAsync(Steps.Publish, publication, shutdown);

    [Function(Steps.RecordFailure)]
    public Task RecordFailure([ActivityTrigger] Failure failure, CancellationToken shutdown) =>
        runner.RecordFailureAsync(failure, shutdown);
}
