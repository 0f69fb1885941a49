using MapLabel.Advisors.Advice;

namespace MapLabel.Orchestrations.Jobs;

/// <summary>What the four stages did. Adding is commutative, so the order in which tiles finish leaves no trace.</summary>
internal sealed record StageWork
{
    public static StageWork None { get; } = new();

    public StageOutcome? Guidelines { get; init; }

    public StageOutcome? Proposals { get; init; }

    public StageOutcome? Areas { get; init; }

    public StageOutcome? Conflicts { get; init; }

    /// <summary>Tiles whose answers came from an earlier job. The report leaves this out, since it differs between equal runs.</summary>
    public int ReusedTiles { get; init; }

    /// <summary>A piece stood long in the queue while a newer job was waiting. This steers the orchestrator, and no result.</summary>
    public bool WasInTheWay { get; init; }

    public static StageWork operator +(StageWork first, StageWork second) => new()
    {
        Guidelines = Add(first.Guidelines, second.Guidelines),
        Proposals = Add(first.Proposals, second.Proposals),
        Areas = Add(first.Areas, second.Areas),
        Conflicts = Add(first.Conflicts, second.Conflicts),
        ReusedTiles = first.ReusedTiles + second.ReusedTiles,
        WasInTheWay = first.WasInTheWay || second.WasInTheWay,
    };

    private static StageOutcome? Add(StageOutcome? first, StageOutcome? second)
    {
        if (first is null || second is null)
            return first ?? second;

        var counts = new Dictionary<string, long>(first.Counts);
        foreach (var (name, count) in second.Counts)
            counts[name] = counts.GetValueOrDefault(name) + count;

        // The worse status speaks; between equals, the longer reason, which says more.
        var order = first.Status != second.Status ? first.Status - second.Status
            : first.Reason.Length != second.Reason.Length ? first.Reason.Length - second.Reason.Length
            : string.CompareOrdinal(first.Reason, second.Reason);
        return (order >= 0 ? first : second) with { Counts = counts, MetOutage = first.MetOutage || second.MetOutage };
    }
}
