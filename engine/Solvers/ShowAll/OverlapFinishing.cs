using System.Numerics;
using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers.ShowAll;

/// <summary>The first and last steps of every solver under <c>show-all</c>.</summary>
internal static class OverlapFinishing
{
    private const int PolishRounds = 6;

    /// <summary>
    /// Keeps the given choices, and gives each other slot, by rank, the candidate that does least
    /// harm.
    /// </summary>
    public static OverlapLayout Complete(LabelProblem problem, ReadOnlySpan<int> choices)
    {
        var layout = new OverlapLayout(problem);
        layout.Copy(problem.ByRank, choices);

        // Those that find clear room go first, so that the others know which labels they would
        // spoil.
        foreach (var slot in problem.ByRank.Where(slot => layout.Layout[slot] == Layout.None))
            layout.Set(slot, problem.Cheapest(slot, layout.Layout.Free(slot)));
        foreach (var slot in problem.ByRank.Where(slot => layout.Layout[slot] == Layout.None))
            layout.Set(slot, Gentlest(problem, layout, slot, ulong.MaxValue));
        return layout;
    }

    /// <summary>
    /// Moves each label to its gentlest candidate. This never adds to the labels in conflict.
    /// </summary>
    /// <param name="padded">
    /// The conflicts if padding counted too, which clear labels then avoid where they can.
    /// </param>
    public static void Polish(LabelProblem problem, OverlapLayout layout, ConflictGraph? padded)
    {
        var crowd = padded is null ? null : new Layout(padded);
        crowd?.SetAll(layout.Layout.Choices);
        var moved = true;
        for (var round = 0; round < PolishRounds && moved; round++)
        {
            moved = false;
            foreach (var slot in problem.ByRank.Where(slot => problem.Graph.CandidateCount(slot) > 1))
            {
                var best = Gentlest(problem, layout, slot, crowd?.Free(slot) ?? ulong.MaxValue);
                moved |= best != layout.Layout[slot];
                layout.Set(slot, best);
                crowd?.Set(slot, best);
            }
        }
    }

    /// <summary>
    /// The candidate that puts the fewest labels in conflict, then the least weight, then overlaps
    /// the fewest, then costs least.
    /// </summary>
    private static int Gentlest(LabelProblem problem, OverlapLayout layout, int slot, ulong roomy)
    {
        var free = layout.Layout.Free(slot);
        if (free != 0)
            return problem.Cheapest(slot, (free & roomy) != 0 ? free & roomy : free);

        var graph = problem.Graph;
        Span<(int Spoilt, double Weight, int Overlaps)> harms =
            stackalloc (int, double, int)[graph.CandidateCount(slot)];
        var words = layout.Layout.BlockedByEdge(slot);
        var now = layout.Layout[slot];
        for (var i = 0; i < words.Length; i++)
        {
            // A neighbour can be spoilt only if it would be clear without this slot's label.
            var other = graph.Neighbour[graph.FirstEdge[slot] + i];
            var ownHits = now == Layout.None ? 0 : (int)(words[i] >> now & 1);
            var spoilt = layout.HitsOn(other) == ownHits ? 1 : 0;
            for (var rest = words[i]; rest != 0; rest &= rest - 1)
            {
                ref var harm = ref harms[BitOperations.TrailingZeroCount(rest)];
                harm.Spoilt += spoilt;
                harm.Weight += spoilt * problem.Weights[other];
                harm.Overlaps++;
            }
        }

        var best = harms.IsEmpty ? Layout.None : 0;
        for (var candidate = 1; candidate < harms.Length; candidate++)
        {
            var order = harms[candidate].CompareTo(harms[best]);
            if (order == 0)
                order = problem.Cost(slot, candidate).CompareTo(problem.Cost(slot, best));
            if (order < 0)
                best = candidate;
        }

        return best;
    }
}
