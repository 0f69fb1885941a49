using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// Labels a map again after an edit. Labels stay where they were, unless a new or displaced one
/// needs them to step aside.
/// </summary>
internal static class Revision
{
    /// <param name="earlier">By slot, the candidate of the earlier result.</param>
    /// <param name="wasOmitted">
    /// By slot, whether the earlier result knew it and left it out. Those only take room that is
    /// free.
    /// </param>
    public static Layout Solve(LabelProblem problem, int[] earlier, bool[] wasOmitted)
    {
        // A label that stands where it stood is content there, whatever it gave up for that.
        for (var slot = 0; slot < earlier.Length; slot++)
        {
            if (earlier[slot] != Layout.None)
                problem.Concessions?[problem.Graph.FirstCandidate[slot] + earlier[slot]] = 0;
        }

        var layout = Finishing.Legalise(problem, earlier);
        foreach (var slot in problem.ByRank)
        {
            if (layout[slot] == Layout.None && !wasOmitted[slot])
                Insert(problem, layout, slot);
        }

        Finishing.Fill(problem, layout, evictsNone: wasOmitted);
        return layout;
    }

    private static void Insert(LabelProblem problem, Layout layout, int slot)
    {
        var graph = problem.Graph;
        layout.Set(slot, problem.Cheapest(slot, layout.Free(slot)));
        var options = graph.AllCandidates(slot) & ~layout.PressureOn(slot).Twice;
        while (layout[slot] == Layout.None && options != 0)
        {
            var candidate = problem.Cheapest(slot, options);
            options &= ~(1UL << candidate);
            var blockers = layout.BlockedByEdge(slot);
            var blocker = 0;
            while ((blockers[blocker] >> candidate & 1) == 0)
                blocker++;

            var edge = graph.FirstEdge[slot] + blocker;
            var other = graph.Neighbour[edge];
            var room = graph.AllCandidates(other) & ~layout.BlockedAfter(slot, candidate, edge);
            var refuge = problem.Cheapest(other, room);
            var isHigher = problem.Tiers[other] > problem.Tiers[slot];
            if (refuge == Layout.None || (isHigher && problem.Concession(other, refuge) > problem.Concession(other, layout[other])))
                continue;
            layout.Set(other, refuge);
            layout.Set(slot, candidate);
        }
    }
}
