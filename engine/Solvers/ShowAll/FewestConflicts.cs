using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Prl;
using MapLabel.Engine.Solvers.Rjmcmc;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.ShowAll;

/// <summary>
/// The <c>show-all</c> objective: every slot that has a candidate takes one, and as few labels as
/// possible overlap another.
/// </summary>
internal static class FewestConflicts
{
    /// <summary>
    /// Returns a layout that has, region by region, no more labels in conflict than
    /// <paramref name="start"/>.
    /// </summary>
    /// <param name="padded">
    /// The conflicts if padding counted too. Labels give up their padding only to save an overlap.
    /// </param>
    public static int[] Solve(
        LabelProblem problem,
        ConflictGraph? padded,
        int[] start,
        SolveOptions options,
        ulong seed,
        CancellationToken cancellation)
    {
        var best = OverlapFinishing.Complete(problem, start);
        if (padded is not null)
        {
            var withPadding = problem with { Graph = padded };
            var roomy = Solve(withPadding, null, start, options, seed, cancellation);
            new Crossover(problem.Graph).Cross(best, roomy, problem.ByRank, donorWinsTies: true);
        }

        if (options.Solver == SolverKind.Sa)
        {
            var annealing = new OverlapAnnealing(problem with { CostShare = 0 }, seed);
            annealing.Improve(best, options.Effort, cancellation);
        }
        else if (options.Solver != SolverKind.Greedy && best.InConflict > 0)
        {
            var rival = Rival(problem, options, seed, cancellation);
            new Crossover(problem.Graph).Cross(best, rival, problem.ByRank, donorWinsTies: false);
        }
        OverlapFinishing.Polish(problem, best, padded);
        return best.Layout.Choices.ToArray();
    }

    /// <summary>
    /// The chosen solver's layout, found with all labels of one tier and weight.
    /// </summary>
    private static ReadOnlySpan<int> Rival(
        LabelProblem problem, SolveOptions options, ulong seed, CancellationToken cancellation)
    {
        var tiers = new double[problem.Weights.Length];
        var weights = Array.ConvertAll(problem.Weights, _ => 1f);
        var equals = new LabelProblem(problem.Graph, problem.Costs, tiers, weights, 0);

        // The chain finds labels that fit together, and the rest are then added where they do least
        // harm.
        var found = options.Solver == SolverKind.Prl
            ? ProgressiveLearning.ShowAll(equals, PrlSettings.Of(options.Effort), seed, cancellation)
            : ReversibleJump.Solve(equals, ReversibleJump.StepsAt(options.Effort), seed, cancellation);
        var layout = OverlapFinishing.Complete(problem, found);
        OverlapFinishing.Polish(problem, layout, null);
        return layout.Layout.Choices;
    }
}
