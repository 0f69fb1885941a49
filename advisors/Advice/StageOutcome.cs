namespace MapLabel.Advisors.Advice;

/// <summary>In rising order of what the report must show when tiles differ.</summary>
internal enum StageStatus { Skipped, Ran, Degraded }

/// <summary>What a stage did. Counts add up over tiles, and never depend on the clock.</summary>
internal sealed record StageOutcome(StageStatus Status, string Reason, IReadOnlyDictionary<string, long> Counts)
{
    /// <summary>A service did not answer, which may be over by the next run.</summary>
    public bool MetOutage { get; init; }

    public static StageOutcome Skipped(string reason) => new(StageStatus.Skipped, reason, new Dictionary<string, long>());
}
