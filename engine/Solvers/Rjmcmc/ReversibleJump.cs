using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// Reversible-jump MCMC: cools the chain, one tier at a time from the highest, until labels are
/// no longer born and no longer die.
/// </summary>
internal static class ReversibleJump
{
    // In units of a label's weight.
    private const double Hottest = 0.12;
    private const double Coldest = 0.02;

    /// <summary>Steps in a row for one slot share the look at its surroundings.</summary>
    private const int StepsPerVisit = 8;

    /// <summary>
    /// A short run takes fewer steps at each visit, rather than fewer sweeps than this.
    /// </summary>
    private const int LeastSweeps = 40;

    /// <summary>
    /// The weight of the collection energy, as a share of a light label's. Only the readable
    /// objective has it.
    /// </summary>
    private const double DensityWeight = 0.15;

    /// <summary>
    /// A stored label that is within this many px of a candidate is that candidate.
    /// </summary>
    private const double SamePlace = 0.002;

    /// <summary>
    /// One in this many slots, at either end of a level's weights, is an outlier.
    /// </summary>
    private const int SlotsPerOutlier = 10;

    /// <summary>
    /// Settled labels take one step for this many of a level's own, and none if they outnumber its
    /// slots by more, when they would take most of the work.
    /// </summary>
    private const int SettledRatio = 4;

    /// <summary>The steps for each slot.</summary>
    public static int StepsAt(Effort effort) => effort switch
    {
        Effort.Fast => 100,
        Effort.Normal => 1200,
        _ => 12_000,
    };

    /// <summary>
    /// Chooses among the candidates of a conflict graph, and returns a layout without conflicts.
    /// </summary>
    public static int[] Solve(
        LabelProblem problem, int stepsPerSlot, ulong seed, CancellationToken cancellation)
    {
        var field = new CandidateField(problem);
        Anneal(field, null, stepsPerSlot, seed, cancellation);
        return field.Choices.ToArray();
    }

    /// <summary>
    /// Places a map's labels, and adds each position that lies between the candidates to the
    /// search's.
    /// </summary>
    public static int[] Solve(SheetSearch search, PositionPricer pricer, CancellationToken cancellation)
    {
        var problem = search.Problem();
        var field = new MapField(search, problem, pricer);
        var isReadable = search.Options.Objective == Objective.Readable;
        var density = isReadable ? DensityEnergy.Over(search.Slots) : null;
        Anneal(field, density, StepsAt(search.Options.Effort), search.Seed, cancellation);
        field.Relax();
        var choices = Layout.Unplaced(search.Slots.Count);
        foreach (var slot in problem.ByRank.Where(field.Has))
        {
            var (label, index) = field[slot];
            choices[slot] = index != Layout.None ? index : Enter(search, slot, label);
        }
        return choices;
    }

    /// <summary>
    /// For a revision: makes the labels of the earlier result that lay between the candidates the
    /// start again.
    /// </summary>
    public static void Restore(SheetSearch search, PositionPricer pricer)
    {
        var profiles = Orbit.NewProfiles();
        foreach (var (i, slot) in search.Slots.SkipLast(search.Held).Index())
        {
            if (slot.Earlier is not { } earlier)
                continue;
            var orbit = Orbit.Of(slot, search.Candidates[i], profiles);
            if (orbit?.Through(earlier.X, earlier.Y) is not var (bearing, depth))
                continue;
            var label = orbit.At(bearing, depth);
            if (StartsAt(search, i, earlier.X, earlier.Y) || label.Form.Fitting != earlier.Fitting)
                continue;
            label.Influence = Influence.Earlier;
            if (pricer.TryPrice(slot, ref label, orbit.PenaltyAt(bearing, depth)))
                search.Start[i] = Enter(search, i, label);
        }
    }

    private static bool StartsAt(SheetSearch search, int slot, double x, double y)
    {
        if (search.Start[slot] == Layout.None)
            return false;
        var start = search.Candidates[slot][search.Start[slot]].Middle;
        return Plane.Length(start.X - x, start.Y - y) < SamePlace;
    }

    /// <summary>
    /// A slot that has all the candidates that it may gives up the dearest, but for its start.
    /// </summary>
    private static int Enter(SheetSearch search, int slot, in Candidate label)
    {
        var candidates = search.Candidates[slot];
        if (candidates.Length < Candidate.MostPerSlot)
        {
            search.Candidates[slot] = [.. candidates, label];
            return candidates.Length;
        }

        var dearest = Enumerable.Range(0, candidates.Length)
            .Where(i => i != search.Start[slot])
            .MaxBy(i => candidates[i].Cost);
        candidates[dearest] = label;
        return dearest;
    }

    /// <summary>Leaves the field without overlaps.</summary>
    private static void Anneal(
        LabelField field,
        DensityEnergy? density,
        int stepsPerSlot,
        ulong seed,
        CancellationToken cancellation)
    {
        var problem = field.Problem;
        var chain = new Chain(field, density, seed);
        var steps = Math.Clamp(stepsPerSlot / LeastSweeps, 1, StepsPerVisit);
        var settledSteps = (steps + SettledRatio - 1) / SettledRatio;
        var sweeps = Math.Max(stepsPerSlot / steps, 1);
        List<int> settled = [];
        foreach (var all in problem.Levels())
        {
            var byRank = Array.FindAll(all, slot => problem.Graph.CandidateCount(slot) > 0);
            if (byRank.Length == 0)
                continue;
            field.Level = problem.Tiers[byRank[0]];

            // The range spans the level's weights, but for the outliers.
            var outliers = byRank.Length / SlotsPerOutlier;
            var heavy = problem.Weights[byRank[outliers]];
            var light = problem.Weights[byRank[^(1 + outliers)]];
            var hottest = Hottest * heavy;
            var coldest = Coldest * light;
            density?.Weight = DensityWeight * light;
            int[] slots = [.. byRank.Order()];

            int[] obliging = settled.Count <= SettledRatio * slots.Length ? [.. settled] : [];
            for (var sweep = 1; sweep <= sweeps; sweep++)
            {
                cancellation.ThrowIfCancellationRequested();
                var temperature = hottest * Math.Pow(coldest / hottest, (double)sweep / sweeps);
                foreach (var slot in slots)
                    chain.Visit(slot, steps, temperature);
                foreach (var slot in obliging)
                    chain.Visit(slot, settledSteps, temperature, mayDie: false);
            }

            foreach (var slot in Enumerable.Reverse(byRank))
            {
                if (field.Has(slot) && field.IsOverlapped(slot))
                    chain.Kill(slot);
            }
            settled.AddRange(slots.Where(field.Has));
        }
    }
}
