using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>What orchestrators call. Storage queues are slow, so a step with nothing to do is never scheduled.</summary>
internal static class Calls
{
    public const int BatchSize = 256;

    /// <summary>A batch this small adds little to the map's own history.</summary>
    public const int LargestInlineBatch = 32;

    /// <summary>About ten minutes in all. A host ends the job at the first fault that will not pass.</summary>
    private static readonly TaskOptions Retrying = TaskOptions.FromRetryPolicy(
        new RetryPolicy(maxNumberOfAttempts: 15, TimeSpan.FromSeconds(1), backoffCoefficient: 2, maxRetryInterval: TimeSpan.FromMinutes(1))
        {
            HandleFailure = failure => !HasEndedJob(failure),
        });

    public static Task<MapOutline> ReadMapAsync(this TaskOrchestrationContext context, Job job) =>
        context.CallActivityAsync<MapOutline>(Steps.ReadMap, job, Retrying);

    public static Task<MapOutline> PlanReadingAsync(this TaskOrchestrationContext context, Job job, int stage) =>
        context.CallActivityAsync<MapOutline>(Steps.PlanReading, new Piece(job, stage), Retrying);

    public static Task<StageWork> ReadGuidelinesAsync(this TaskOrchestrationContext context, Job job, MapOutline map) =>
        map.UsesGuidelines ? context.WorkAsync(Steps.ReadGuidelines, job) : Task.FromResult(StageWork.None);

    public static Task<PlanOutline> PlanTilesAsync(this TaskOrchestrationContext context, Job job) =>
        context.CallActivityAsync<PlanOutline>(Steps.PlanTiles, job, Retrying);

    public static Task<ArchiveOutline> PlanArchiveAsync(this TaskOrchestrationContext context, Job job) =>
        context.CallActivityAsync<ArchiveOutline>(Steps.PlanArchive, job, Retrying);

    public static Task<StageWork> RunBatchAsync(this TaskOrchestrationContext context, Batch batch) =>
        batch.Pieces.Count <= LargestInlineBatch
            ? new BatchOrchestrator().RunAsync(context, batch)
            : context.CallSubOrchestratorAsync<StageWork>(Steps.LabelBatch, batch);

    /// <summary>A block that needs no advice is a single activity, so it gets no orchestration of its own.</summary>
    public static Task<StageWork> RunPieceAsync(this TaskOrchestrationContext context, Step step, Piece piece) => step switch
    {
        Step.ReadPiece => context.WorkAsync(Steps.ReadPiece, piece),
        Step.MergeShelves => context.WorkAsync(Steps.MergeShelves, piece),
        Step.MakeSlots => context.WorkAsync(Steps.MakeSlots, piece),
        Step.JoinLines => context.WorkAsync(Steps.JoinLines, piece),
        Step.MakePageSlots => context.WorkAsync(Steps.MakePageSlots, piece),
        Step.LabelBlock when piece.Needs == Needs.None => new BlockOrchestrator().RunAsync(context, piece),
        Step.LabelBlock => context.CallSubOrchestratorAsync<StageWork>(Steps.LabelBlock, piece),
        Step.CutTiles => context.WorkAsync(Steps.CutTiles, piece),
        Step.StitchSeams => context.WorkAsync(Steps.StitchSeams, piece),
        _ => context.WorkAsync(Steps.WritePart, piece),
    };

    public static Task<Stored> RetrieveGuidelinesAsync(this TaskOrchestrationContext context, Piece block) =>
        context.AdviseAsync(Steps.RetrieveGuidelines, block, Needs.Proposals);

    public static Task<Stored> ProposeLabelsAsync(this TaskOrchestrationContext context, Piece block, Stored rules) =>
        context.AdviseAsync(Steps.ProposeLabels, block.Given(rules), Needs.Proposals);

    public static Task<Stored> InferAreaPositionsAsync(this TaskOrchestrationContext context, Piece block) =>
        context.AdviseAsync(Steps.InferAreaPositions, block, Needs.Areas);

    public static Task<StageWork> ResolveConflictsAsync(this TaskOrchestrationContext context, Piece block, params Stored[] advice) =>
        context.WorkAsync(Steps.ResolveConflicts, block.Given(advice));

    public static Task<JobSummary> PublishAsync(this TaskOrchestrationContext context, Job job, StageWork work) =>
        context.CallActivityAsync<JobSummary>(Steps.Publish, new Publication(job, work), Retrying);

    public static Task RecordFailureAsync(this TaskOrchestrationContext context, Job job, TaskFailedException failure) =>
        context.CallActivityAsync(Steps.RecordFailure, new Failure(job, Innermost(failure.FailureDetails).ErrorMessage), Retrying);

    private static Task<StageWork> WorkAsync(this TaskOrchestrationContext context, string activity, IJobStep input) =>
        context.CallActivityAsync<StageWork>(
            activity, input is Piece piece ? piece with { Queued = context.CurrentUtcDateTime } : input, Retrying);

    private static bool HasEndedJob(TaskFailureDetails failure) => Innermost(failure).ErrorType == typeof(JobEndedException).FullName;

    /// <summary>The Functions worker wraps an activity's exception, and each sub-orchestration wraps it again.</summary>
    private static TaskFailureDetails Innermost(TaskFailureDetails failure) =>
        failure.InnerFailure is { } inner ? Innermost(inner) : failure;

    private static Task<Stored> AdviseAsync(this TaskOrchestrationContext context, string stage, Piece block, Needs need) =>
        block.Needs.HasFlag(need) ? context.CallActivityAsync<Stored>(stage, block, Retrying) : Task.FromResult(Stored.Nothing);

    private static Piece Given(this Piece block, params Stored[] advice) =>
        block with { Advice = [.. advice.Select(stored => stored.Name).OfType<string>()] };
}
