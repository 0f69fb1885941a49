using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers.Search;

/// <summary>
/// A layout whose labels may overlap, at a cost that can be worked out for one move at a time.
/// </summary>
internal abstract class ScoredLayout(ConflictGraph graph)
{
    public Layout Layout { get; } = new(graph);

    /// <summary>How much the cost would rise if the slot took this candidate.</summary>
    public abstract double Change(int slot, int candidate);

    public virtual void Set(int slot, int candidate) => Layout.Set(slot, candidate);

    public void Copy(ReadOnlySpan<int> slots, ReadOnlySpan<int> choices)
    {
        foreach (var slot in slots)
            Set(slot, choices[slot]);
    }

    protected static ulong BitOf(int candidate) => candidate == Layout.None ? 0 : 1UL << candidate;
}
