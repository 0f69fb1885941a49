using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

/// <summary>How long the search runs. It stops on work done, never on the clock.</summary>
/// <param name="Runs">Independent runs, of which each region keeps its best.</param>
internal sealed record Schedule(int Sweeps, int Runs, float Hottest, float Coldest, int ReductionRounds)
{
    // Not MathF, whose last digit differs between operating systems.
    public float TemperatureAt(int sweep) => Hottest * (float)Math.Pow(Coldest / Hottest, (float)sweep / Sweeps);

    /// <summary>A readable map settles sooner, since its labels' costs lead the search, and it is not packed so tightly.</summary>
    public static Schedule Of(SolveOptions options) => options is { Effort: Effort.Normal, Objective: Objective.Readable }
        ? Of(Effort.Normal) with { Sweeps = 120, ReductionRounds = 1 }
        : Of(options.Effort);

    public static Schedule Of(Effort effort) => effort switch
    {
        Effort.Fast => new(10, 1, 0.1f, 0.05f, 0),
        Effort.Normal => new(150, 1, 0.15f, 0.1f, 3),
        _ => new(2500, 2, 0.18f, 0.1f, 8),
    };
}

/// <summary>Anneals one tier at a time, from the highest, so that nothing of a lower one is ever in the way.</summary>
internal static class SimulatedAnnealing
{
    private const int SweepsPerSnapshot = 10;

    /// <summary>By then nearly every slot has had a move, so those without a label are the ones in trouble.</summary>
    private const int FirstNarrowedSweep = 4;

    /// <summary>Where costs count, a last stretch this cold settles the positions, which differ by far less than a label.</summary>
    private const float Settling = 0.004f;

    /// <summary>Returns a layout that is, region by region, at least as good as <paramref name="start"/>.</summary>
    public static int[] Solve(LabelProblem problem, int[] start, Schedule schedule, ulong seed, CancellationToken cancellation)
    {
        int[] kept = [.. problem.ByRank.TakeWhile(slot => problem.Tiers[slot] == LabelProblem.Kept)];
        var onlyKept = Layout.Unplaced(start.Length);
        foreach (var slot in kept)
            onlyKept[slot] = start[slot];

        var narrowsToTrouble = problem.CostShare > 0 && schedule.Runs == 1;
        var allowed = Reductions.Apply(problem, schedule.ReductionRounds, narrowsToTrouble ? onlyKept : null);
        foreach (var slot in kept)
            allowed[slot] |= 1UL << start[slot];

        var best = new BestLayout(problem, start);
        var layout = new Layout(problem.Graph);
        var annealer = new Annealer(problem, layout, allowed, seed);
        var trouble = problem.CostShare == 0 ? new Trouble(layout, allowed) : null;
        for (var run = 0; run < schedule.Runs; run++)
        {
            layout.SetAll(onlyKept);
            foreach (var tier in problem.Levels().Skip(kept.Length > 0 ? 1 : 0))
            {
                var contested = Array.FindAll(tier, slot => !TakeIfUncontested(problem, layout, allowed, slot));
                Cool(contested);
                Settle(contested);
            }

            best.Absorb(layout.Choices);
        }

        return best.Choices.ToArray();

        void Cool(int[] slots)
        {
            // A snapshot looks at every slot, so a small tier does without.
            var record = 32 * slots.Length > start.Length ? new BestLayout(problem, layout.Choices.ToArray()) : null;
            var searched = slots;
            for (var sweep = 1; sweep <= schedule.Sweeps; sweep++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (sweep % SweepsPerSnapshot == FirstNarrowedSweep)
                    searched = trouble?.Among(slots) ?? slots;
                annealer.Sweep(searched, schedule.TemperatureAt(sweep));
                if (problem.CostShare == 0)
                    annealer.Wander(kept);
                if (sweep % SweepsPerSnapshot == 0 && 2 * sweep > schedule.Sweeps)
                    record?.Absorb(layout.Choices);
            }

            if (record is not null && schedule.Sweeps >= SweepsPerSnapshot)
                layout.SetAll(record.Choices);
        }

        void Settle(int[] slots)
        {
            for (var sweep = problem.CostShare > 0 ? schedule.Sweeps / 4 : 0; sweep > 0; sweep--)
            {
                var shareLeft = 4f * (sweep - 1) / schedule.Sweeps;
                annealer.Sweep(slots, Settling * (float)Math.Pow(schedule.Coldest / Settling, shareLeft));
            }
        }
    }

    /// <summary>Whether a slot needs no search: it has no candidate, or just one that is in nobody's way.</summary>
    private static bool TakeIfUncontested(LabelProblem problem, Layout layout, ulong[] allowed, int slot)
    {
        if (!ulong.IsPow2(allowed[slot]))
            return allowed[slot] == 0;
        var (graph, only) = (problem.Graph, problem.Cheapest(slot, allowed[slot]));
        var row = graph.Row(slot, only);
        for (var i = 0; i < row.Length; i++)
        {
            if ((row[i] & allowed[graph.Neighbour[graph.FirstEdge[slot] + i]]) != 0)
                return false;
        }

        layout.Set(slot, only);
        return true;
    }
}
