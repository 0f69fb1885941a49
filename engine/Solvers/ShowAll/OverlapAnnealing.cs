using System.Numerics;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.ShowAll;

/// <summary>
/// Simulated annealing for the fewest labels in conflict. A move draws the harm that it will
/// tolerate, and then any candidate within that. Short runs reheat the best layout, which keeps
/// what each of them improves, region by region.
/// </summary>
internal sealed class OverlapAnnealing(LabelProblem problem, ulong seed)
{
    // In labels in conflict.
    private const double Hottest = 0.27;
    private const double Coldest = 0.11;

    private const int SweepsPerCrossing = 10;

    /// <summary>The moves after which a large problem starts no further run.</summary>
    private const long MostMoves = 60_000_000;

    private readonly OverlapLayout layout = new(problem);
    private readonly Crossover crossover = new(problem.Graph);
    private SplitMix random = new(seed);

    /// <summary>Improves <paramref name="best"/>, in which every slot has a label.</summary>
    public void Improve(OverlapLayout best, Effort effort, CancellationToken cancellation)
    {
        var (sweeps, plannedRuns, reductionRounds) = effort switch
        {
            Effort.Fast => (20, 1, 0),
            Effort.Normal => (300, 2, 2),
            _ => (1000, 120, 20),
        };
        var allowed = Reductions.Apply(problem, reductionRounds);
        int[] all = [.. Enumerable.Range(0, allowed.Length).Where(slot => allowed[slot] != 0)];
        var open = Array.FindAll(all, slot => BitOperations.PopCount(allowed[slot]) > 1);
        var affordableRuns = MostMoves / Math.Max((long)sweeps * open.Length, 1);
        var runs = (int)Math.Clamp(affordableRuns, Math.Min(plannedRuns, 2), plannedRuns);
        var donorWinsTies = effort == Effort.Best;
        for (var run = 0; run < runs && best.InConflict > 0; run++)
        {
            foreach (var slot in all)
            {
                var isAllowed = (allowed[slot] >> best.Layout[slot] & 1) != 0;
                layout.Set(slot, isAllowed ? best.Layout[slot] : random.Among(allowed[slot]));
            }
            for (var sweep = 1; sweep <= sweeps; sweep++)
            {
                cancellation.ThrowIfCancellationRequested();
                Sweep(open, allowed, Hottest * Math.Pow(Coldest / Hottest, (double)sweep / sweeps));
                var isInColdHalf = 2 * sweep > sweeps;
                if (isInColdHalf && sweep % SweepsPerCrossing == 0)
                    crossover.Cross(best, layout.Layout.Choices, all, donorWinsTies);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int[] slots, ulong[] allowed, double temperature)
    {
        // The odds of tolerating one more label in conflict, then two and three, as shares of 2^32.
        var odds = Math.Exp(-1 / temperature);
        var once = (uint)(odds * uint.MaxValue);
        var twice = (uint)(odds * odds * uint.MaxValue);
        var thrice = (uint)(odds * odds * odds * uint.MaxValue);
        foreach (var slot in slots)
        {
            var harm = layout.HarmOf(slot);
            var now = layout.Layout[slot];
            var dice = (uint)random.Next();

            // The thresholds fall, so the number of them above the dice is the extra harm.
            var extra = (dice < once ? 1 : 0) + (dice < twice ? 1 : 0) + (dice < thrice ? 1 : 0);
            var tolerated = harm.Of(now) + extra;
            var options = allowed[slot] & harm.AtMost(tolerated) & ~(1UL << now);
            if (options != 0)
                layout.Set(slot, random.Among(options));
        }
    }
}
