using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Solvers.ShowAll;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// Progressive reinforcement learning (PRL): Q-learning over screened single-label moves, in cycles
/// of falling exploration. After each stair the best layout is crossed with the current one, and
/// each cycle starts from that child.
/// </summary>
internal sealed class ProgressiveLearning(
    LabelProblem problem, Func<ScoredLayout> newLayout, PrlSettings settings, ulong seed)
{
    private readonly ScoredLayout state = newLayout();
    private readonly ScoredLayout best = newLayout();
    private readonly Crossover crossover = new(problem.Graph);

    /// <summary>
    /// Returns a layout without conflicts. Tiers are solved in turn, each among the labels of
    /// the higher ones.
    /// </summary>
    public static int[] Solve(
        LabelProblem problem, PrlSettings settings, ulong seed, CancellationToken cancellation)
    {
        var costShare = Math.Max(problem.CostShare, LabelProblem.LeastCostShare);
        var priced = problem with { CostShare = costShare };
        ScoredLayout NewLayout() => new OmissionLayout(priced);
        var learning = new ProgressiveLearning(priced, NewLayout, settings, seed);
        foreach (var level in problem.Levels())
        {
            learning.Learn(level, mayOmit: true, cancellation);
            learning.Settle(level);
        }

        return learning.best.Layout.Choices.ToArray();
    }

    /// <summary>
    /// The problem as the paper has it: every slot takes a position, and each label in conflict
    /// costs one.
    /// </summary>
    public static int[] ShowAll(
        LabelProblem problem, PrlSettings settings, ulong seed, CancellationToken cancellation)
    {
        ScoredLayout NewLayout() => new OverlapLayout(problem, LabelProblem.LeastCostShare);
        var learning = new ProgressiveLearning(problem, NewLayout, settings, seed);
        learning.Learn(problem.ByRank, mayOmit: false, cancellation);
        return learning.best.Layout.Choices.ToArray();
    }

    private void Learn(int[] level, bool mayOmit, CancellationToken cancellation)
    {
        int[] slots = [.. level.Where(slot => state.Layout.Free(slot) != 0).Order()];
        if (slots.Length == 0)
            return;
        var allowed = Array.ConvertAll(slots, state.Layout.Free);
        var levelSeed = seed + (ulong)slots[0];
        var agent =
            new Agent(problem, state, slots, allowed, mayOmit, settings.Screening, levelSeed);
        agent.StartAtRandom();
        best.Copy(slots, state.Layout.Choices);

        var budget = settings.EvaluationsPerSlot * level.Length;
        var spent = 0L;
        var cycle = 0;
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

            var earlierEvaluations = crossover.Evaluations;
            crossover.Cross(best, state.Layout.Choices, slots, donorWinsTies: true);
            spent += crossover.Evaluations - earlierEvaluations;
        }
    }

    /// <summary>
    /// Leaves out the lesser of labels that still overlap, and fills the room, before a lower
    /// tier can take it.
    /// </summary>
    private void Settle(int[] byRank)
    {
        var layout = best.Layout;
        foreach (var slot in Enumerable.Reverse(byRank))
        {
            if (layout[slot] != Layout.None && (layout.Blocked(slot) >> layout[slot] & 1) != 0)
                best.Set(slot, Layout.None);
        }
        foreach (var slot in byRank.Where(slot => layout[slot] == Layout.None))
            best.Set(slot, problem.Cheapest(slot, layout.Free(slot)));
        state.Copy(byRank, layout.Choices);
    }
}
