using MapLabel.Orchestrations.Activities;
using MapLabel.Orchestrations.Orchestrators;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Jobs;

/// <summary>
/// The orchestrators and activities by name, for every host. A running job replays its orchestrators, so a release
/// that changes what one of them calls, or in which order, adds it under the next version and keeps the old one.
/// </summary>
internal static class Steps
{
    public const string LabelMap = "LabelMap_v1";
    public const string LabelBatch = "LabelBatch_v1";
    public const string LabelTile = "LabelTile_v1";

    public const string ReadMap = "ReadMap_v1";
    public const string ReadGuidelines = "ReadGuidelines_v1";
    public const string PlanTiles = "PlanTiles_v1";
    public const string RetrieveGuidelines = "RetrieveGuidelines_v1";
    public const string ProposeLabels = "ProposeLabels_v1";
    public const string InferAreaPositions = "InferAreaPositions_v1";
    public const string ResolveConflicts = "ResolveConflicts_v1";
    public const string StitchSeam = "StitchSeam_v1";
    public const string Publish = "Publish_v1";

    /// <summary>Only a durable host has this activity. In the direct host, the exception reaches the caller.</summary>
    public const string RecordFailure = "RecordFailure_v1";

    public static IReadOnlyDictionary<string, ITaskOrchestrator> Orchestrators { get; } = new Dictionary<string, ITaskOrchestrator>
    {
        [LabelMap] = new MapOrchestrator(),
        [LabelBatch] = new BatchOrchestrator(),
        [LabelTile] = new TileOrchestrator(),
    };

    public static IReadOnlyDictionary<string, JobActivity> Activities { get; } = new Dictionary<string, JobActivity>
    {
        [ReadMap] = JobActivity.Of<Job, MapOutline>(Preparation.ReadMapAsync),
        [ReadGuidelines] = JobActivity.Of<Job, StageWork>(Preparation.ReadGuidelinesAsync),
        [PlanTiles] = JobActivity.Of<Job, PlanOutline>(Preparation.PlanTilesAsync),
        [RetrieveGuidelines] = JobActivity.Of<Tile, Stored>(TileStages.RetrieveGuidelinesAsync),
        [ProposeLabels] = JobActivity.Of<Tile, Stored>(TileStages.ProposeLabelsAsync),
        [InferAreaPositions] = JobActivity.Of<Tile, Stored>(TileStages.InferAreaPositionsAsync),
        [ResolveConflicts] = JobActivity.Of<Tile, StageWork>(TileStages.ResolveConflictsAsync),
        [StitchSeam] = JobActivity.Of<Tile, StageWork>(TileStages.StitchSeamAsync),
        [Publish] = JobActivity.Of<Publication, JobSummary>(Publisher.PublishAsync),
    };
}
