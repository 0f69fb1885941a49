using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Prl;
using MapLabel.Engine.Solvers.Rjmcmc;
using MapLabel.Engine.Solvers.ShowAll;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

/// <summary>Slots that compete for room, with their candidates. This is where the user's choice of solver takes effect.</summary>
/// <param name="Candidates">By slot. Deciding may replace a slot's array, so read the choice from here afterwards.</param>
/// <param name="Start">By slot, the candidate that it has from its tile or an earlier result, or <see cref="Layout.None"/>.</param>
internal sealed record Contest(IReadOnlyList<Slot> Slots, Candidate[][] Candidates, int[] Start, SolveOptions Options, ulong Seed)
{
    /// <summary>Under the readable objective, any two labels are still worth more than one.</summary>
    private const float ReadableCostShare = 0.35f;

    private static readonly LabelStyle Unspaced = new() { Padding = 0, DuplicateDistance = 0 };

    /// <summary>How many of the last slots have labels that cannot move.</summary>
    public int Held { get; init; }

    /// <summary>It doubles every three priorities, so that a capital keeps a good position rather than make way for a hamlet.</summary>
    public static float WeightOf(Slot slot) => (float)(Math.Clamp(slot.Importance, 1e-3, 1e12) * Math.Pow(2, slot.Priority / 3));

    public static float CostShareOf(Objective objective) => objective == Objective.Readable ? ReadableCostShare : 0;

    /// <summary>By slot, the chosen candidate or <see cref="Layout.None"/>.</summary>
    /// <param name="site">What the candidates were judged against.</param>
    public int[] Decide(Site site, CancellationToken cancellation)
    {
        if (Options.Objective == Objective.ShowAll)
            return ShowAll(cancellation);
        var isRevision = Slots.Any(slot => slot.WasInEarlierResult);
        if (Options.Solver == SolverKind.Rjmcmc && !isRevision)
            return Sample(site, cancellation);
        if (Options.Solver == SolverKind.Rjmcmc)
            ReversibleJump.Restore(this, site);

        var graph = FootprintConflicts.Of(Slots, Candidates);
        var problem = ProblemOver(graph);
        if (isRevision)
            return Revision.Solve(
                problem, Start, [.. Slots.Select(slot => slot.WasInEarlierResult && slot.Earlier is null)]).Choices.ToArray();

        var layout = Finishing.Legalise(problem, Start);
        if (Options.Solver == SolverKind.Sa)
            layout.SetAll(SimulatedAnnealing.Solve(problem, layout.Choices.ToArray(), Schedule.Of(Options), Seed, cancellation));
        else if (Options.Solver == SolverKind.Prl)
            Absorb(problem, layout, ProgressiveLearning.Solve(problem, PrlSettings.Of(Options.Effort), Seed, cancellation));
        return Finish(problem, graph, layout);
    }

    public LabelProblem ProblemOver(ConflictGraph graph)
    {
        var costs = new float[graph.FirstCandidate[^1]];
        var concessions = new byte[costs.Length];
        var (priorities, weights) = (new double[Slots.Count], new float[Slots.Count]);
        for (var slot = 0; slot < Slots.Count; slot++)
        {
            for (int i = 0, at = graph.FirstCandidate[slot]; i < Candidates[slot].Length; i++, at++)
                (costs[at], concessions[at]) = (Candidates[slot][i].Cost, Candidates[slot][i].Concession);

            priorities[slot] = Slots[slot].Priority;
            weights[slot] = WeightOf(Slots[slot]);
        }

        return new(graph, costs, priorities, weights, CostShareOf(Options.Objective)) { Concessions = concessions };
    }

    /// <summary>Takes from a search's result only the regions in which it is no worse.</summary>
    private static void Absorb(LabelProblem problem, Layout layout, int[] found)
    {
        var rival = Finishing.Legalise(problem, found);
        Finishing.Fill(problem, rival);
        var best = new BestLayout(problem, layout.Choices.ToArray());
        best.Absorb(rival.Choices);
        layout.SetAll(best.Choices);
    }

    private int[] Finish(LabelProblem problem, FootprintConflicts graph, Layout layout)
    {
        Finishing.Fill(problem, layout);
        Finishing.Polish(
            problem, layout, Options.Objective == Objective.Readable ? graph.WithAir(Slots, Spacing.Air) : null, Candidate.FittedCost);
        return layout.Choices.ToArray();
    }

    /// <summary>The chain's positions become candidates, so that its result is finished like any other.</summary>
    private int[] Sample(Site site, CancellationToken cancellation)
    {
        var found = ReversibleJump.Solve(this, site, cancellation);
        var graph = FootprintConflicts.Of(Slots, Candidates);
        var problem = ProblemOver(graph);
        var layout = Finishing.Legalise(problem, Start);
        Absorb(problem, layout, found);
        return Finish(problem, graph, layout);
    }

    private int[] ShowAll(CancellationToken cancellation)
    {
        // After an edit, a label stays where the earlier result had it.
        var start = (int[])Start.Clone();
        for (var slot = 0; slot < start.Length; slot++)
        {
            if (Slots[slot].WasInEarlierResult && start[slot] != Layout.None)
                (Candidates[slot], start[slot]) = ([Candidates[slot][start[slot]]], 0);
        }

        // Only an overlap is a conflict, as in the report. Padding and the distance between namesakes are wishes.
        var bare = FootprintConflicts.Of([.. Slots.Select(slot => slot with { Style = Unspaced })], Candidates);
        var padded = Spacing.MostAskedBy(Slots).Any(gap => gap > 0) ? FootprintConflicts.Of(Slots, Candidates) : null;
        return FewestConflicts.Solve(ProblemOver(bare), padded, start, Options, Seed, cancellation);
    }
}
