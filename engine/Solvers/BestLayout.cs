using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// The best layout so far, kept region by region. Where two layouts differ, the differences fall
/// into groups that do not touch, and each group can come from whichever is better. A gain in one
/// corner is so never lost to bad luck in another.
/// </summary>
internal sealed class BestLayout(LabelProblem problem, int[] choices)
{
    /// <summary>A smaller sum of weights is the rounding of equal ones.</summary>
    private const double Tie = 1e-6;

    private readonly int[] group = new int[choices.Length];
    private readonly double[] gain = new double[choices.Length];
    private readonly double[] decidingTier = new double[choices.Length];
    private readonly List<int> differing = [];

    public ReadOnlySpan<int> Choices => choices;

    /// <summary>
    /// Takes what is better, or as good, from another layout that is free of conflict.
    /// </summary>
    public void Absorb(ReadOnlySpan<int> other)
    {
        differing.Clear();
        foreach (var slot in problem.ByRank)
        {
            if (choices[slot] == other[slot])
                continue;
            differing.Add(slot);
            group[slot] = slot;
            gain[slot] = 0;
            decidingTier[slot] = double.NaN;
        }

        JoinGroups(other);
        WeighLabelsWon(other);
        WeighCostsOfTies(other);
        foreach (var slot in differing)
        {
            if (gain[GroupOf(slot)] >= 0)
                choices[slot] = other[slot];
        }
    }

    /// <summary>
    /// Two slots change together if the new label of one overlaps the other's old.
    /// </summary>
    private void JoinGroups(ReadOnlySpan<int> other)
    {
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
    }

    /// <summary>The highest tier at which labels are won or lost decides for a group.</summary>
    private void WeighLabelsWon(ReadOnlySpan<int> other)
    {
        // Slots come by rank, so a gain that is left when the tier changes is final.
        foreach (var slot in differing)
        {
            var root = GroupOf(slot);
            if (problem.Tiers[slot] != decidingTier[root] && Math.Abs(gain[root]) > Tie)
                continue;
            decidingTier[root] = problem.Tiers[slot];
            var had = choices[slot] == Layout.None ? 0 : 1;
            var gets = other[slot] == Layout.None ? 0 : 1;
            gain[root] += problem.Weights[slot] * (gets - had);
        }
    }

    /// <summary>Where no tier decides, all of a group's costs do.</summary>
    private void WeighCostsOfTies(ReadOnlySpan<int> other)
    {
        foreach (var slot in differing)
        {
            if (group[slot] != slot)
                continue;
            var isDecided = Math.Abs(gain[slot]) > Tie;
            decidingTier[slot] = isDecided ? 0 : double.NaN;
            if (!isDecided)
                gain[slot] = 0;
        }

        foreach (var slot in differing)
        {
            var root = GroupOf(slot);
            if (double.IsNaN(decidingTier[root]))
                gain[root] += problem.Worth(slot, other[slot]) - problem.Worth(slot, choices[slot]);
        }
    }

    /// <summary>The root in a union-find forest, with path halving.</summary>
    private int GroupOf(int slot)
    {
        while (group[slot] != slot)
        {
            group[slot] = group[group[slot]];
            slot = group[slot];
        }
        return slot;
    }
}
