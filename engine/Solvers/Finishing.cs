using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// The last steps of every solver, which make its layout keep the promises whatever the search did.
/// </summary>
internal static class Finishing
{
    /// <summary>
    /// The cost of each of up to two labels that stand very close. With it, a first form is still
    /// cheaper than a fitted one.
    /// </summary>
    private const float CrowdingCost = 0.05f;

    private const int PolishRounds = 4;

    /// <summary>Sets the given choices by rank, and drops each that a better one blocks.</summary>
    public static Layout Legalise(LabelProblem problem, ReadOnlySpan<int> choices)
    {
        var layout = new Layout(problem.Graph);
        foreach (var slot in problem.ByRank)
        {
            if (choices[slot] != Layout.None && (layout.Blocked(slot) >> choices[slot] & 1) == 0)
                layout.Set(slot, choices[slot]);
        }

        return layout;
    }

    /// <summary>
    /// Labels each slot that only lower tiers stand in the way of, or nothing, and gives a label
    /// back the size, spelling or closeness that only they keep from it. From an empty
    /// layout this is the greedy solver.
    /// </summary>
    /// <param name="evictsNone">By slot, whether it takes only room that is free.</param>
    public static void Fill(LabelProblem problem, Layout layout, bool[]? evictsNone = null)
    {
        var hasLeftRoom = true;
        while (hasLeftRoom)
            hasLeftRoom = FillOnce(problem, layout, evictsNone);
    }

    /// <summary>
    /// Moves each label to its cheapest free candidate, and fills the room that this leaves.
    /// </summary>
    /// <param name="airy">
    /// The conflicts if labels kept more air between them. Null ignores crowding.
    /// </param>
    /// <param name="crowdingCountsBelow">
    /// Crowding is weighed only among candidates that are cheaper than this.
    /// </param>
    public static void Polish(
        LabelProblem problem, Layout layout, ConflictGraph? airy, float crowdingCountsBelow)
    {
        var crowd = airy is null ? null : new Layout(airy);
        var moved = true;
        for (var round = 0; round < PolishRounds && moved; round++)
        {
            moved = false;
            crowd?.SetAll(layout.Choices);
            foreach (var slot in problem.ByRank)
            {
                if (layout[slot] == Layout.None)
                    continue;
                var free = layout.Free(slot);
                var best = problem.Cheapest(slot, free);
                if (crowd is not null && problem.Cost(slot, best) < crowdingCountsBelow)
                    best = LeastCrowded(problem, slot, free, crowd.PressureOn(slot), best);
                moved |= best != layout[slot];
                layout.Set(slot, best);
                crowd?.Set(slot, best);
            }

            Fill(problem, layout);
        }
    }

    /// <summary>Whatever is evicted comes later in the pass. Returns whether a label moved, and so left room for an earlier one.</summary>
    private static bool FillOnce(LabelProblem problem, Layout layout, bool[]? evictsNone)
    {
        var graph = problem.Graph;
        var hasMoved = false;
        foreach (var slot in problem.ByRank)
        {
            var conceded = layout[slot] == Layout.None ? int.MaxValue : problem.Concession(slot, layout[slot]);
            if (conceded == 0)
                continue;

            var words = layout.BlockedByEdge(slot);
            var neighbours = graph.Neighbour.AsSpan(graph.FirstEdge[slot], words.Length);
            var open = graph.AllCandidates(slot);
            for (var i = 0; i < words.Length; i++)
            {
                var mustStay = problem.Tiers[neighbours[i]] >= problem.Tiers[slot] || evictsNone?[slot] == true;
                open &= mustStay ? ~words[i] : ulong.MaxValue;
            }
            if (open == 0)
                continue;

            var chosen = problem.Cheapest(slot, EvictingFewest(problem.Gentlest(slot, open), layout.PressureOn(slot)));
            if (problem.Concession(slot, chosen) >= conceded)
                continue;
            for (var i = 0; i < words.Length; i++)
            {
                if ((words[i] >> chosen & 1) != 0)
                    layout.Set(neighbours[i], Layout.None);
            }

            hasMoved |= layout[slot] != Layout.None;
            layout.Set(slot, chosen);
        }

        return hasMoved;
    }

    private static ulong EvictingFewest(ulong open, Pressure pressure)
    {
        var evictingNone = open & ~pressure.Once;
        if (evictingNone != 0)
            return evictingNone;
        var evictingOne = open & ~pressure.Twice;
        return evictingOne != 0 ? evictingOne : open;
    }

    private static int LeastCrowded(
        LabelProblem problem, int slot, ulong free, Pressure crowd, int best)
    {
        float Cost(int candidate)
        {
            if (candidate == Layout.None)
                return float.MaxValue;
            var closeLabels = (crowd.Once >> candidate & 1) + (crowd.Twice >> candidate & 1);
            return problem.Cost(slot, candidate) + CrowdingCost * closeLabels;
        }

        var besideOne = problem.Cheapest(slot, free & ~crowd.Twice);
        if (Cost(besideOne) < Cost(best))
            best = besideOne;
        var besideNone = problem.Cheapest(slot, free & ~crowd.Once);
        return Cost(besideNone) < Cost(best) ? besideNone : best;
    }
}
