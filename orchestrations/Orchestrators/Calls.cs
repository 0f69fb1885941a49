using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>What orchestrators call. Storage queues are slow, so a step with nothing to do is never scheduled.</summary>
internal static class Calls
{
    public const int BatchSize = 256;

    /// <summary>A round this small adds little to the map's own history.</summary>
    public const int LargestInlineRound = 32;

    /// <summary>About ten minutes in all. A host ends the job at the first fault that will not pass.</summary>
    private static readonly TaskOptions Retrying = TaskOptions.FromRetryPolicy(
        new RetryPolicy(maxNumberOfAttempts: 15, TimeSpan.FromSeconds(1), backoffCoefficient: 2, maxRetryInterval: TimeSpan.FromMinutes(1))
        {
            HandleFailure = failure => failure.ErrorType != typeof(JobEndedException).FullName,
        });

    public static Task<MapOutline> ReadMapAsync(this TaskOrchestrationContext context, Job job) =>
        context.CallActivityAsync<MapOutline>(Steps.ReadMap, job, Retrying);

    public static Task<StageWork> ReadGuidelinesAsync(this TaskOrchestrationContext context, Job job, MapOutline map) =>
        map.UsesGuidelines ? context.CallActivityAsync<StageWork>(Steps.ReadGuidelines, job, Retrying) : Task.FromResult(StageWork.None);

    public static Task<PlanOutline> PlanTilesAsync(this TaskOrchestrationContext context, Job job) =>
        context.CallActivityAsync<PlanOutline>(Steps.PlanTiles, job, Retrying);

    public static async Task<StageWork> RunRoundAsync(this TaskOrchestrationContext context, Job job, int round, IReadOnlyList<Needs> tiles)
    {
        if (tiles.Count <= LargestInlineRound)
            return await new BatchOrchestrator().RunAsync(context, new Batch(job, round, 0, tiles));

        var work = StageWork.None;
        for (var first = 0; first < tiles.Count; first += BatchSize)
        {
            var batch = new Batch(job, round, first, [.. tiles.Skip(first).Take(BatchSize)]);
            work += await context.CallSubOrchestratorAsync<StageWork>(Steps.LabelBatch, batch);
        }

        return work;
    }

    /// <summary>A tile that needs no advice is a single activity, so it gets no orchestration of its own.</summary>
    public static Task<StageWork> LabelTileAsync(this TaskOrchestrationContext context, Tile tile) =>
        tile.Needs == Needs.None
            ? new TileOrchestrator().RunAsync(context, tile)
            : context.CallSubOrchestratorAsync<StageWork>(Steps.LabelTile, tile);

    public static Task<Stored> RetrieveGuidelinesAsync(this TaskOrchestrationContext context, Tile tile) =>
        context.AdviseAsync(Steps.RetrieveGuidelines, tile, Needs.Proposals);

    public static Task<Stored> ProposeLabelsAsync(this TaskOrchestrationContext context, Tile tile, Stored rules) =>
        context.AdviseAsync(Steps.ProposeLabels, tile.Given(rules), Needs.Proposals);

    public static Task<Stored> InferAreaPositionsAsync(this TaskOrchestrationContext context, Tile tile) =>
        context.AdviseAsync(Steps.InferAreaPositions, tile, Needs.Areas);

    public static Task<StageWork> ResolveConflictsAsync(this TaskOrchestrationContext context, Tile tile, params Stored[] advice) =>
        context.CallActivityAsync<StageWork>(Steps.ResolveConflicts, tile.Given(advice), Retrying);

    public static Task<StageWork> StitchSeamAsync(this TaskOrchestrationContext context, Tile band) =>
        context.CallActivityAsync<StageWork>(Steps.StitchSeam, band, Retrying);

    public static Task<JobSummary> PublishAsync(this TaskOrchestrationContext context, Job job, StageWork work) =>
        context.CallActivityAsync<JobSummary>(Steps.Publish, new Publication(job, work), Retrying);

    public static Task RecordFailureAsync(this TaskOrchestrationContext context, Job job, TaskFailedException failure) =>
        context.CallActivityAsync(Steps.RecordFailure, new Failure(job, failure.FailureDetails.ErrorMessage), Retrying);

    private static Task<Stored> AdviseAsync(this TaskOrchestrationContext context, string stage, Tile tile, Needs need) =>
        tile.Needs.HasFlag(need) ? context.CallActivityAsync<Stored>(stage, tile, Retrying) : Task.FromResult(Stored.Nothing);

    private static Tile Given(this Tile tile, params Stored[] advice) =>
        tile with { Advice = [.. advice.Select(stored => stored.Name).OfType<string>()] };
}
