using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers.Search;

/// <summary>
/// Partition crossover for layouts that may overlap. The slots in which two layouts differ fall
/// into groups that have no bearing on each other's cost, so the child takes each group from the
/// better parent and is as good as both.
/// </summary>
internal sealed class Crossover(ConflictGraph graph)
{
    private const double Tie = 1e-9;

    private readonly int[] seenIn = new int[graph.SlotCount];
    private readonly List<int> group = [];
    private readonly List<(int Slot, int Candidate)> undo = [];
    private int crossing;

    /// <summary>The moves that have been priced so far.</summary>
    public long Evaluations { get; private set; }

    /// <summary>
    /// Turns <paramref name="child"/> into the child, and returns how much its cost fell.
    /// </summary>
    /// <param name="slots">The slots in which the two may differ.</param>
    /// <param name="donorWinsTies">Whether a group that is just as good is taken too.</param>
    public double Cross(
        ScoredLayout child, ReadOnlySpan<int> donor, ReadOnlySpan<int> slots, bool donorWinsTies)
    {
        crossing++;
        var gain = 0.0;
        foreach (var first in slots)
        {
            if (seenIn[first] == crossing || child.Layout[first] == donor[first])
                continue;
            Gather(first, child.Layout.Choices, donor);
            undo.Clear();
            var change = 0.0;
            foreach (var slot in group)
            {
                if (child.Layout[slot] == donor[slot])
                    continue;
                undo.Add((slot, child.Layout[slot]));
                change += child.Change(slot, donor[slot]);
                child.Set(slot, donor[slot]);
            }

            Evaluations += undo.Count;
            if (change < (donorWinsTies ? Tie : -Tie))
                gain -= change;
            else
                undo.ForEach(move => child.Set(move.Slot, move.Candidate));
        }

        return gain;
    }

    /// <summary>
    /// Follows overlaps between either parent's labels. A label that both share joins those that
    /// overlap it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int first, ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        group.Clear();
        group.Add(first);
        seenIn[first] = crossing;
        for (var next = 0; next < group.Count; next++)
        {
            var slot = group[next];
            var isShared = one[slot] == other[slot];
            foreach (var candidate in (ReadOnlySpan<int>)[one[slot], other[slot]])
            {
                var row = candidate == Layout.None ? [] : graph.Row(slot, candidate);
                for (var i = 0; i < row.Length; i++)
                {
                    var neighbour = graph.Neighbour[graph.FirstEdge[slot] + i];
                    if (row[i] == 0 || seenIn[neighbour] == crossing)
                        continue;
                    if (isShared && one[neighbour] == other[neighbour])
                        continue;
                    if (Blocks(row[i], one[neighbour]) || Blocks(row[i], other[neighbour]))
                    {
                        seenIn[neighbour] = crossing;
                        group.Add(neighbour);
                    }
                }
            }
        }
    }

    private static bool Blocks(ulong word, int candidate) =>
        candidate != Layout.None && (word >> candidate & 1) != 0;
}
