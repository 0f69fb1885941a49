using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Solvers.Prl;
using MapLabel.Engine.Solvers.Rjmcmc;
using MapLabel.Engine.Work;

namespace MapLabel.Benchmarks.Solvers;

/// <param name="Cost">The mean over the points of 1 for a name that is left out, and its position's share for one that is placed.</param>
internal readonly record struct Outcome(double Labels, double Cost, double Seconds)
{
    public static Outcome MedianOf(IReadOnlyList<Outcome> runs)
    {
        double Median(Func<Outcome, double> figure) =>
            runs.Select(figure).Order().Skip((runs.Count - 1) / 2).Take(2 - runs.Count % 2).Average();
        return new(Median(run => run.Labels), Median(run => run.Cost), Median(run => run.Seconds));
    }
}

/// <summary>A solver as a function of the problem, the evaluations for each slot, and the seed.</summary>
internal sealed record Contender(string Name, Func<LabelProblem, double, ulong, int[]> Solve)
{
    private const int CalibrationRuns = 2;

    public static Contender Greedy { get; } = new("greedy", (problem, _, _) => Layout.Unplaced(problem.Graph.SlotCount));

    public static Contender Sa { get; } = new("sa", Anneal);

    public static Contender Plain { get; } = new("plain annealing", PlainAnnealing);

    public static Contender Prl { get; } = Learner("prl", settings => settings);

    public static IReadOnlyList<Contender> Searches { get; } =
    [
        Sa,
        Plain,
        new("rjmcmc", (problem, each, seed) => ReversibleJump.Solve(problem, (int)Math.Round(each), seed, default)),
        Prl,
        Learner("prl, no screening", settings => settings with { Screening = false }),
        Learner("prl, no staircase", settings => settings with { Staircase = false }),
        Learner("prl, neither", settings => settings with { Screening = false, Staircase = false }),
    ];

    public Outcome Run(LabelProblem problem, double evaluations, int seeds) =>
        Outcome.MedianOf([.. Enumerable.Range(1, seeds).Select(seed => RunOnce(problem, evaluations, (ulong)seed))]);

    /// <summary>No solver reads the clock, so this finds the evaluations that take the given time, from a run that is known.</summary>
    public double EvaluationsIn(double seconds, LabelProblem problem, double evaluations, Outcome known)
    {
        for (var (run, took) = (0, known.Seconds); run <= CalibrationRuns; run++)
        {
            evaluations *= seconds / Math.Max(took, 1e-4);
            took = run < CalibrationRuns ? RunOnce(problem, evaluations, 0).Seconds : took;
        }

        return evaluations;
    }

    private static Contender Learner(string name, Func<PrlSettings, PrlSettings> adjust) =>
        new(name, (problem, each, seed) => ProgressiveLearning.Solve(problem, adjust(new(each)), seed, default));

    /// <summary>The schedule of the nearest effort. A quarter as many sweeps again settle the positions, and count too.</summary>
    private static int[] Anneal(LabelProblem problem, double each, ulong seed)
    {
        var schedule = Schedule.Of(each < 100 ? Effort.Fast : Effort.Normal) with { Sweeps = Math.Max((int)(each / 1.25), 1) };
        return SimulatedAnnealing.Solve(problem, Layout.Unplaced(problem.Graph.SlotCount), schedule, seed, default);
    }

    /// <summary>
    /// Annealing as the literature has it, over PRL's own moves and cost: a random label to a random position, by Metropolis's rule.
    /// </summary>
    private static int[] PlainAnnealing(LabelProblem problem, double each, ulong seed)
    {
        const double Hottest = 0.1, Coldest = 0.03;
        var (graph, state, random) = (problem.Graph, new OmissionLayout(problem), new SplitMix(seed));
        int[] slots = [.. Enumerable.Range(0, graph.SlotCount).Where(slot => graph.CandidateCount(slot) > 0)];
        Array.ForEach(slots, slot => state.Set(slot, random.Below(graph.CandidateCount(slot))));
        var moves = slots.Length == 0 ? 0 : (long)(each * graph.SlotCount);
        for (var (temperature, cooling) = (Hottest, Math.Pow(Coldest / Hottest, 1.0 / moves)); moves > 0; moves--, temperature *= cooling)
        {
            var slot = slots[random.Below(slots.Length)];
            var candidate = random.Below(graph.CandidateCount(slot));
            candidate = candidate == state.Layout[slot] ? Layout.None : candidate;
            if (state.Change(slot, candidate) <= -temperature * Math.Log(1 - random.Fraction()))
                state.Set(slot, candidate);
        }

        return state.Layout.Choices.ToArray();
    }

    private Outcome RunOnce(LabelProblem problem, double evaluations, ulong seed)
    {
        var (count, started) = (problem.Graph.SlotCount, ThreadClock.Seconds());
        var found = Solve(problem, evaluations / count, seed);
        var seconds = ThreadClock.Seconds() - started;
        var layout = Finishing.Legalise(problem, found);
        Finishing.Fill(problem, layout);
        Finishing.Polish(problem, layout, null, 0);
        var cost = 1 - Enumerable.Range(0, count).Average(slot => (double)problem.Worth(slot, layout[slot]));
        return new(count - layout.Choices.Count(Layout.None), cost, seconds);
    }
}
