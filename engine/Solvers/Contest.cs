using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tiles;

namespace MapLabel.Engine.Solvers;

/// <summary>Slots that compete for room, with their candidates. This is where the user's choice of solver takes effect.</summary>
/// <param name="Start">By slot, the candidate that it has from its tile or an earlier result, or <see cref="Layout.None"/>.</param>
internal sealed record Contest(IReadOnlyList<Slot> Slots, Candidate[][] Candidates, int[] Start, SolveOptions Options, ulong Seed)
{
    /// <summary>Under the readable objective, any two labels are still worth more than one.</summary>
    private const float ReadableCostShare = 0.5f;

    /// <summary>The room that readable labels like between them, beyond their padding.</summary>
    private const double Air = 5;

    /// <summary>By slot, the chosen candidate or <see cref="Layout.None"/>.</summary>
    public int[] Decide(CancellationToken cancellation)
    {
        var graph = FootprintConflicts.Of(Slots, Candidates);
        var problem = ProblemOver(graph);
        if (Slots.Any(slot => slot.Known))
            return Revision.Solve(problem, Start, [.. Slots.Select(slot => slot.Known && slot.Earlier is null)]).Choices.ToArray();

        var layout = Finishing.Legalise(problem, Start);
        if (Options.Solver != SolverKind.Greedy)
            layout.SetAll(SimulatedAnnealing.Solve(problem, layout.Choices.ToArray(), Schedule.Of(Options.Effort), Seed, cancellation));
        Finishing.Fill(problem, layout);
        Finishing.Polish(problem, layout, Options.Objective == Objective.Readable ? graph.WithAir(Slots, Air) : null, Candidate.FittedCost);
        return layout.Choices.ToArray();
    }

    private LabelProblem ProblemOver(ConflictGraph graph)
    {
        var costs = new float[graph.FirstCandidate[^1]];
        var (priorities, weights) = (new double[Slots.Count], new float[Slots.Count]);
        for (var slot = 0; slot < Slots.Count; slot++)
        {
            for (var i = 0; i < Candidates[slot].Length; i++)
                costs[graph.FirstCandidate[slot] + i] = Candidates[slot][i].Cost;

            // Weight doubles every three priorities, so that a capital keeps a good position rather than make way for a hamlet.
            priorities[slot] = Slots[slot].Priority;
            weights[slot] = (float)(Math.Clamp(Slots[slot].Importance, 1e-3, 1e12) * Math.Pow(2, priorities[slot] / 3));
        }

        return new(graph, costs, priorities, weights, Options.Objective == Objective.Readable ? ReadableCostShare : 0);
    }
}
