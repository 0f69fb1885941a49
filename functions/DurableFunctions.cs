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

    [Function(Steps.LabelBlock)]
    public static Task<StageWork> LabelBlock([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new BlockOrchestrator().RunAsync(context, context.GetInput<Piece>()!);

    [Function(Steps.ReadMap)]
    public Task<object> ReadMap([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ReadMap, job, shutdown);

    [Function(Steps.ReadPiece)]
    public Task<object> ReadPiece([ActivityTrigger] Piece piece, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ReadPiece, piece, shutdown);

    [Function(Steps.PlanReading)]
    public Task<object> PlanReading([ActivityTrigger] Piece stage, CancellationToken shutdown) =>
        runner.RunAsync(Steps.PlanReading, stage, shutdown);

    [Function(Steps.MergeShelves)]
    public Task<object> MergeShelves([ActivityTrigger] Piece merge, CancellationToken shutdown) =>
        runner.RunAsync(Steps.MergeShelves, merge, shutdown);

    [Function(Steps.ReadGuidelines)]
    public Task<object> ReadGuidelines([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ReadGuidelines, job, shutdown);

    [Function(Steps.MakeSlots)]
    public Task<object> MakeSlots([ActivityTrigger] Piece cell, CancellationToken shutdown) =>
        runner.RunAsync(Steps.MakeSlots, cell, shutdown);

    [Function(Steps.JoinLines)]
    public Task<object> JoinLines([ActivityTrigger] Piece group, CancellationToken shutdown) =>
        runner.RunAsync(Steps.JoinLines, group, shutdown);

    [Function(Steps.MakePageSlots)]
    public Task<object> MakePageSlots([ActivityTrigger] Piece page, CancellationToken shutdown) =>
        runner.RunAsync(Steps.MakePageSlots, page, shutdown);

    [Function(Steps.PlanTiles)]
    public Task<object> PlanTiles([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.PlanTiles, job, shutdown);

    [Function(Steps.RetrieveGuidelines)]
    public Task<object> RetrieveGuidelines([ActivityTrigger] Piece block, CancellationToken shutdown) =>
        runner.RunAsync(Steps.RetrieveGuidelines, block, shutdown);

    [Function(Steps.ProposeLabels)]
    public Task<object> ProposeLabels([ActivityTrigger] Piece block, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ProposeLabels, block, shutdown);

    [Function(Steps.InferAreaPositions)]
    public Task<object> InferAreaPositions([ActivityTrigger] Piece block, CancellationToken shutdown) =>
        runner.RunAsync(Steps.InferAreaPositions, block, shutdown);

    [Function(Steps.ResolveConflicts)]
    public Task<object> ResolveConflicts([ActivityTrigger] Piece block, CancellationToken shutdown) =>
        runner.RunAsync(Steps.ResolveConflicts, block, shutdown);

    [Function(Steps.StitchSeams)]
    public Task<object> StitchSeams([ActivityTrigger] Piece block, CancellationToken shutdown) =>
        runner.RunAsync(Steps.StitchSeams, block, shutdown);

    [Function(Steps.CutTiles)]
    public Task<object> CutTiles([ActivityTrigger] Piece piece, CancellationToken shutdown) =>
        runner.RunAsync(Steps.CutTiles, piece, shutdown);

    [Function(Steps.PlanArchive)]
    public Task<object> PlanArchive([ActivityTrigger] Job job, CancellationToken shutdown) =>
        runner.RunAsync(Steps.PlanArchive, job, shutdown);

    [Function(Steps.WritePart)]
    public Task<object> WritePart([ActivityTrigger] Piece block, CancellationToken shutdown) =>
        runner.RunAsync(Steps.WritePart, block, shutdown);

    [Function(Steps.Publish)]
    public Task<object> Publish([ActivityTrigger] Publication publication, CancellationToken shutdown) =>
        runner.RunAsync(Steps.Publish, publication, shutdown);

    [Function(Steps.RecordFailure)]
    public Task RecordFailure([ActivityTrigger] Failure failure, CancellationToken shutdown) =>
        runner.RecordFailureAsync(failure, shutdown);
}
