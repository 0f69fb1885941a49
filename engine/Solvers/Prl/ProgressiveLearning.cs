using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Solvers.ShowAll;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// Progressive reinforcement learning (PRL): Q-learning over screened single-label moves, in cycles of falling exploration.
/// After each stair the best layout is crossed with the current one, and each cycle starts from that child.
/// </summary>
internal sealed class ProgressiveLearning(LabelProblem problem, Func<ScoredLayout> newLayout, PrlSettings settings, ulong seed)
{
    /// <summary>The weight of position against conflict where position is only to break ties.</summary>
    private const float LeastCostShare = 0.02f;

    private readonly ScoredLayout state = newLayout();
    private readonly ScoredLayout best = newLayout();
    private readonly Crossover crossover = new(problem.Graph);

    /// <summary>Returns a layout without conflicts. Priorities are solved in turn, each among the labels of the higher ones.</summary>
    public static int[] Solve(LabelProblem problem, PrlSettings settings, ulong seed, CancellationToken cancellation)
    {
        var priced = problem with { CostShare = Math.Max(problem.CostShare, LeastCostShare) };
        var learning = new ProgressiveLearning(priced, () => new OmissionLayout(priced), settings, seed);
        foreach (var level in problem.Levels())
        {
            learning.Learn(level, mayOmit: true, cancellation);
            learning.Settle(level);
        }

        return learning.best.Layout.Choices.ToArray();
    }

    /// <summary>The problem as the paper has it: every slot takes a position, and each label in conflict costs one.</summary>
    public static int[] ShowAll(LabelProblem problem, PrlSettings settings, ulong seed, CancellationToken cancellation)
    {
        var learning = new ProgressiveLearning(problem, () => new OverlapLayout(problem, LeastCostShare), settings, seed);
        learning.Learn(problem.ByRank, mayOmit: false, cancellation);
        return learning.best.Layout.Choices.ToArray();
    }

    private void Learn(int[] level, bool mayOmit, CancellationToken cancellation)
    {
        int[] slots = [.. level.Where(slot => state.Layout.Free(slot) != 0).Order()];
        if (slots.Length == 0)
            return;
        var agent = new Agent(
            problem, state, slots, Array.ConvertAll(slots, state.Layout.Free), mayOmit, settings.Screening, seed + (ulong)slots[0]);
        agent.StartAtRandom();
        best.Copy(slots, state.Layout.Choices);

        var (budget, spent, cycle) = (settings.EvaluationsPerSlot * level.Length, 0L, 0);
        while (spent < budget)
        {
            var stair = settings.StairAt(spent / budget);
            if (PrlSettings.CycleOf(stair) != cycle)
            {
                cycle = PrlSettings.CycleOf(stair);
                state.Copy(slots, best.Layout.Choices);
                agent.StartCycle();
            }

            var exploration = settings.ExplorationAt(stair);
            while (settings.StairAt(spent / budget) == stair)
            {
                cancellation.ThrowIfCancellationRequested();
                agent.Iterate(exploration);
                spent += agent.MovesPerIteration;
            }

            spent -= crossover.Evaluations;
            crossover.Cross(best, state.Layout.Choices, slots, donorWinsTies: true);
            spent += crossover.Evaluations;
        }
    }

    /// <summary>Leaves out the lesser of labels that still overlap, and fills the room, before a lower priority can take it.</summary>
    private void Settle(int[] byRank)
    {
        var layout = best.Layout;
        foreach (var slot in Enumerable.Reverse(byRank)
            .Where(slot => layout[slot] != Layout.None && (layout.Blocked(slot) >> layout[slot] & 1) != 0))
            best.Set(slot, Layout.None);
        foreach (var slot in byRank.Where(slot => layout[slot] == Layout.None))
            best.Set(slot, problem.Cheapest(slot, layout.Free(slot)));
        state.Copy(byRank, layout.Choices);
    }
}
