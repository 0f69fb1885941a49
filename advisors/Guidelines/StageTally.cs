using MapLabel.Advisors.Advice;

namespace MapLabel.Advisors.Guidelines;

/// <summary>Gathers a stage's counts and faults from work that runs side by side, in an order that does not depend on it.</summary>
internal sealed class StageTally
{
    private readonly Lock gate = new();
    private readonly SortedDictionary<string, long> counts = new(StringComparer.Ordinal);
    private readonly SortedSet<string> faults = new(StringComparer.Ordinal);
    private volatile bool metOutage;

    public void Add(string name, long count = 1)
    {
        lock (gate)
            counts[name] = counts.GetValueOrDefault(name) + count;
    }

    /// <summary>Counts something that makes the stage degraded.</summary>
    public void Fault(string name, string cause, long count = 1)
    {
        Add(name, count);
        lock (gate)
            faults.Add(cause);
    }

    /// <summary>What went wrong, as the rest of a sentence.</summary>
    public string Causes => string.Join("; ", faults.Take(4));

    public bool HasAny(params string[] names) => names.Any(counts.ContainsKey);

    /// <summary>Takes the counts of some work that is over, without its faults, which a later try may mend.</summary>
    public void AddCounts(StageTally other)
    {
        foreach (var (name, count) in other.counts)
            Add(name, count);
    }

    public void AddFaults(StageTally other)
    {
        lock (gate)
            faults.UnionWith(other.faults);
        if (other.metOutage)
            NoteOutage();
    }

    public void NoteOutage() => metOutage = true;

    public StageOutcome Outcome(string summary) => faults.Count == 0
        ? new StageOutcome(StageStatus.Ran, summary, counts)
        : new StageOutcome(StageStatus.Degraded, $"Some of the work could not be done: {Causes}.", counts)
        {
            MetOutage = metOutage,
        };
}
