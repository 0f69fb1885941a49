using MapLabel.Engine.Pipeline;

namespace MapLabel.Orchestrations.Jobs;

// These records are the messages between orchestrators and activities. They lie in the histories of running
// jobs, so a property may be added, and never renamed. They hold names of stored things, never geometry or keys.

/// <summary>The input of an activity.</summary>
internal interface IJobStep
{
    Job Job { get; }
}

/// <param name="TilesInFlight">The most pieces of work that are queued or running.</param>
/// <param name="Trace">The W3C trace parent of the job's spans.</param>
internal sealed record Job(string Id, int TilesInFlight, string? Trace = null) : IJobStep
{
    Job IJobStep.Job => this;
}

/// <summary>The advice that a block has a use for.</summary>
[Flags]
internal enum Needs { None = 0, Proposals = 1, Areas = 2 }

/// <summary>A piece of work: a cell, a group of lines or a block of tiles, as its step says.</summary>
internal sealed record Piece(Job Job, int Index, Needs Needs = Needs.None) : IJobStep
{
    /// <summary>The names of what earlier stages stored for this one.</summary>
    public IReadOnlyList<string> Advice { get; init; } = [];

    /// <summary>When the orchestrator scheduled it, in UTC.</summary>
    public DateTime? Queued { get; init; }
}

/// <summary>Some pieces of one step.</summary>
/// <param name="Needs">For each of the pieces.</param>
internal sealed record Batch(Job Job, Step Step, IReadOnlyList<int> Pieces, IReadOnlyList<Needs> Needs)
{
    /// <summary>The batch before was in a newer job's way.</summary>
    public bool StartsSlowly { get; init; }
}

internal sealed record MapOutline(bool UsesGuidelines, int Cells, int LineGroups)
{
    /// <summary>Zero unless the map is a series.</summary>
    public int Pages { get; init; }

    /// <summary>While a large file is read in pieces, the rounds of its next stage. Nothing else is known until this is null.</summary>
    public IReadOnlyList<PieceRange>? Unread { get; init; }

    public static MapOutline Before(IReadOnlyList<PieceRange> rounds) =>
        new(UsesGuidelines: false, Cells: 0, LineGroups: 0) { Unread = rounds };
}

internal sealed record ArchiveOutline(int Parts);

/// <param name="Needs">By block.</param>
internal sealed record PlanOutline(PlanShape Shape, IReadOnlyList<Needs> Needs, int Tiles, StageWork Work);

/// <param name="Name">Where a stage left its result. Null if the stage had nothing to do.</param>
internal sealed record Stored(string? Name, StageWork Work)
{
    public static Stored Nothing => new(null, StageWork.None);
}

internal sealed record Publication(Job Job, StageWork Work) : IJobStep;

internal sealed record Failure(Job Job, string Message) : IJobStep;

/// <summary>A finished job in a few figures.</summary>
/// <param name="LeftOut">
/// The names that are missing from the map. A piece of a street whose name stands on another piece is not one.
/// </param>
internal sealed record JobSummary(int Labels, int LeftOut, IReadOnlyList<string> Files, IReadOnlyList<string> Notes)
{
    /// <summary>An advisor was down, so labelling the map again may give a better one.</summary>
    public bool MetOutage { get; init; }

    /// <summary>Those of the notes that put the map in doubt, as when a file was left out.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
