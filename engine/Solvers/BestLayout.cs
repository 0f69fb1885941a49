using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// The best layout so far, kept region by region. Where two layouts differ, the differences fall into groups that do not touch,
/// and each group can come from whichever is better. A gain in one corner is so never lost to bad luck in another.
/// </summary>
internal sealed class BestLayout(LabelProblem problem, int[] choices)
{
    private readonly int[] group = new int[choices.Length];
    private readonly double[] gain = new double[choices.Length];
    private readonly double[] decidingPriority = new double[choices.Length];
    private readonly List<int> differing = [];

    public ReadOnlySpan<int> Choices => choices;

    /// <summary>Takes what is better, or as good, from another layout that is free of conflict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(ReadOnlySpan<int> other)
    {
        differing.Clear();
        foreach (var slot in problem.ByRank)
        {
            if (choices[slot] == other[slot])
                continue;
            differing.Add(slot);
            (group[slot], gain[slot], decidingPriority[slot]) = (slot, 0, double.NaN);
        }

        var graph = problem.Graph;
        foreach (var slot in differing)
        {
            var row = other[slot] == Layout.None ? [] : graph.Row(slot, other[slot]);
            for (var i = 0; i < row.Length; i++)
            {
                var neighbour = graph.Neighbour[graph.FirstEdge[slot] + i];
                if (choices[neighbour] != Layout.None && (row[i] >> choices[neighbour] & 1) != 0)
                    group[GroupOf(slot)] = GroupOf(neighbour);
            }
        }

        // The highest priority at which labels are won or lost decides. If there is none, all the costs do.
        foreach (var slot in differing)
        {
            var root = GroupOf(slot);
            if (problem.Priorities[slot] != decidingPriority[root] && Math.Abs(gain[root]) > 1e-6)
                continue;
            decidingPriority[root] = problem.Priorities[slot];
            gain[root] += problem.Weights[slot] * ((other[slot] == Layout.None ? 0 : 1) - (choices[slot] == Layout.None ? 0 : 1));
        }

        foreach (var slot in differing)
        {
            if (group[slot] == slot)
                (gain[slot], decidingPriority[slot]) = Math.Abs(gain[slot]) > 1e-6 ? (gain[slot], 0.0) : (0.0, double.NaN);
        }

        foreach (var slot in differing)
        {
            if (GroupOf(slot) is var root && double.IsNaN(decidingPriority[root]))
                gain[root] += problem.Worth(slot, other[slot]) - problem.Worth(slot, choices[slot]);
        }

        foreach (var slot in differing)
        {
            if (gain[GroupOf(slot)] >= 0)
                choices[slot] = other[slot];
        }
    }

    private int GroupOf(int slot)
    {
        while (group[slot] != slot)
            slot = group[slot] = group[group[slot]];
        return slot;
    }
}
