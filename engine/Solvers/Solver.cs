using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Prl;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// Improves a layout with the solver that the user chose, and finishes it so that it keeps the promises.
/// </summary>
internal sealed record Solver(SolverKind Kind, Effort Effort, Schedule Schedule, ulong Seed)
{
    /// <summary>The conflicts if labels kept more air between them. Null ignores crowding.</summary>
    public ConflictGraph? Airy { get; init; }

    public static Solver Of(SolveOptions options, ulong seed) =>
        new(options.Solver, options.Effort, Schedule.Of(options), seed);

    /// <summary>By slot, the chosen candidate or <see cref="Layout.None"/>.</summary>
    public int[] Solve(LabelProblem problem, int[] start, CancellationToken cancellation)
    {
        var layout = Finishing.Legalise(problem, start);
        if (Kind == SolverKind.Sa)
            layout.SetAll(SimulatedAnnealing.Solve(problem, layout.Choices.ToArray(), Schedule, Seed, cancellation));
        else if (Kind == SolverKind.Prl)
            Absorb(problem, layout, ProgressiveLearning.Solve(problem, PrlSettings.Of(Effort), Seed, cancellation));
        return Finish(problem, layout);
    }

    /// <summary>The same for a layout that has been found by other means.</summary>
    public int[] Adopt(LabelProblem problem, int[] start, int[] found)
    {
        var layout = Finishing.Legalise(problem, start);
        Absorb(problem, layout, found);
        return Finish(problem, layout);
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

    private int[] Finish(LabelProblem problem, Layout layout)
    {
        Finishing.Fill(problem, layout);
        Finishing.Polish(problem, layout, Airy, Candidate.FittedCost);
        return layout.Choices.ToArray();
    }
}
