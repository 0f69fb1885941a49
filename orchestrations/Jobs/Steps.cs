using MapLabel.Orchestrations.Activities;
using MapLabel.Orchestrations.Orchestrators;
using MapLabel.Orchestrations.Products;
using MapLabel.Orchestrations.Products.Series;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Jobs;

/// <summary>
/// The orchestrators and activities by name, for every host. A running job replays its orchestrators, so a release that changes
/// what one of them calls, or in which order, takes the next version for all. The old version's jobs then start afresh.
/// </summary>
internal static class Steps
{
    public const string LabelMap = "LabelMap" + Version;
    public const string LabelBatch = "LabelBatch" + Version;
    public const string LabelBlock = "LabelBlock" + Version;

    public const string ReadMap = "ReadMap" + Version;
    public const string ReadPiece = "ReadPiece" + Version;
    public const string PlanReading = "PlanReading" + Version;
    public const string MergeShelves = "MergeShelves" + Version;
    public const string ReadGuidelines = "ReadGuidelines" + Version;
    public const string MakeSlots = "MakeSlots" + Version;
    public const string JoinLines = "JoinLines" + Version;
    public const string MakePageSlots = "MakePageSlots" + Version;
    public const string PlanTiles = "PlanTiles" + Version;
    public const string RetrieveGuidelines = "RetrieveGuidelines" + Version;
    public const string ProposeLabels = "ProposeLabels" + Version;
    public const string InferAreaPositions = "InferAreaPositions" + Version;
    public const string ResolveConflicts = "ResolveConflicts" + Version;
    public const string StitchSeams = "StitchSeams" + Version;
    public const string CutTiles = "CutTiles" + Version;
    public const string PlanArchive = "PlanArchive" + Version;
    public const string WritePart = "WritePart" + Version;
    public const string Publish = "Publish" + Version;

    /// <summary>Only a durable host has this activity. In the direct host, the exception reaches the caller.</summary>
    public const string RecordFailure = "RecordFailure" + Version;

    public const string Version = "_v6";

    public static IReadOnlyDictionary<string, ITaskOrchestrator> Orchestrators { get; } = new Dictionary<string, ITaskOrchestrator>
    {
        [LabelMap] = new MapOrchestrator(),
        [LabelBatch] = new BatchOrchestrator(),
        [LabelBlock] = new BlockOrchestrator(),
    };

    public static IReadOnlyDictionary<string, JobActivity> Activities { get; } = new Dictionary<string, JobActivity>
    {
        [ReadMap] = JobActivity.Of<Job, MapOutline>(Reading.ReadMapAsync),
        [ReadPiece] = JobActivity.Of<Piece, StageWork>(Reading.ReadPieceAsync),
        [PlanReading] = JobActivity.Of<Piece, MapOutline>(Reading.PlanStageAsync),
        [MergeShelves] = JobActivity.Of<Piece, StageWork>(Planning.MergeShelvesAsync),
        [ReadGuidelines] = JobActivity.Of<Job, StageWork>(Reading.ReadGuidelinesAsync),
        [MakeSlots] = JobActivity.Of<Piece, StageWork>(Planning.MakeSlotsAsync),
        [JoinLines] = JobActivity.Of<Piece, StageWork>(Planning.JoinLinesAsync),
        [MakePageSlots] = JobActivity.Of<Piece, StageWork>(SeriesProduct.MakePageSlotsAsync),
        [PlanTiles] = JobActivity.Of<Job, PlanOutline>(Planning.PlanTilesAsync),
        [RetrieveGuidelines] = JobActivity.Of<Piece, Stored>(BlockStages.RetrieveGuidelinesAsync),
        [ProposeLabels] = JobActivity.Of<Piece, Stored>(BlockStages.ProposeLabelsAsync),
        [InferAreaPositions] = JobActivity.Of<Piece, Stored>(BlockStages.InferAreaPositionsAsync),
        [ResolveConflicts] = JobActivity.Of<Piece, StageWork>(BlockStages.ResolveConflictsAsync),
        [StitchSeams] = JobActivity.Of<Piece, StageWork>(BlockStages.StitchSeamsAsync),
        [CutTiles] = JobActivity.Of<Piece, StageWork>(Tiling.CutTilesAsync),
        [PlanArchive] = JobActivity.Of<Job, ArchiveOutline>(Tiling.PlanArchiveAsync),
        [WritePart] = JobActivity.Of<Piece, StageWork>(Publisher.WritePartAsync),
        [Publish] = JobActivity.Of<Publication, JobSummary>(Publisher.PublishAsync),
    };

    /// <summary>Names that may still lie in the queues. They do nothing, so that their orchestrations end.</summary>
    public static IReadOnlyList<string> RetiredOrchestrators { get; } =
    [
        "LabelMap_v1", "LabelBatch_v1", "LabelTile_v1",
        "LabelMap_v2", "LabelBatch_v2", "LabelBlock_v2",
        "LabelMap_v3", "LabelBatch_v3", "LabelBlock_v3",
        "LabelMap_v4", "LabelBatch_v4", "LabelBlock_v4",
        "LabelMap_v5", "LabelBatch_v5", "LabelBlock_v5",
    ];

    public static IReadOnlyList<string> RetiredActivities { get; } =
    [
        "ReadMap_v1", "ReadGuidelines_v1", "PlanTiles_v1", "RetrieveGuidelines_v1", "ProposeLabels_v1",
        "InferAreaPositions_v1", "ResolveConflicts_v1", "StitchSeam_v1", "Publish_v1", "RecordFailure_v1",
        "ReadMap_v2", "ReadGuidelines_v2", "MakeSlots_v2", "JoinLines_v2", "PlanTiles_v2", "RetrieveGuidelines_v2",
        "ProposeLabels_v2", "InferAreaPositions_v2", "ResolveConflicts_v2", "StitchSeams_v2", "CutTiles_v2",
        "PlanArchive_v2", "WritePart_v2", "Publish_v2", "RecordFailure_v2",
        "ReadMap_v3", "ReadGuidelines_v3", "MakeSlots_v3", "JoinLines_v3", "PlanTiles_v3", "RetrieveGuidelines_v3",
        "ProposeLabels_v3", "InferAreaPositions_v3", "ResolveConflicts_v3", "StitchSeams_v3", "CutTiles_v3",
        "PlanArchive_v3", "WritePart_v3", "Publish_v3", "RecordFailure_v3",
        "ReadMap_v4", "ReadGuidelines_v4", "MakeSlots_v4", "JoinLines_v4", "PlanTiles_v4", "RetrieveGuidelines_v4",
        "ProposeLabels_v4", "InferAreaPositions_v4", "ResolveConflicts_v4", "StitchSeams_v4", "CutTiles_v4",
        "PlanArchive_v4", "WritePart_v4", "Publish_v4", "RecordFailure_v4",
        "ReadMap_v5", "ReadGuidelines_v5", "MakeSlots_v5", "JoinLines_v5", "MakePageSlots_v5", "PlanTiles_v5",
        "RetrieveGuidelines_v5", "ProposeLabels_v5", "InferAreaPositions_v5", "ResolveConflicts_v5", "StitchSeams_v5",
        "CutTiles_v5", "PlanArchive_v5", "WritePart_v5", "Publish_v5", "RecordFailure_v5",
    ];

    /// <summary>The id of a job's orchestration. With the version in it, an older release's job has none, and so gets one.</summary>
    public static string InstanceOf(string job) => job + Version;
}
