namespace MapLabel.Advisors.Preferences;

/// <summary>
/// Fits the additive model: utilities from the choices in which one attribute varies, then the
/// weights by grid search.
/// </summary>
internal static class PreferenceFitter
{
    /// <summary>The weights are searched from -1 to 1, in this many steps for each unit.</summary>
    private const int StepsToOne = 10;

    /// <summary>A smaller difference is rounding.</summary>
    private const double Tie = 1e-9;

    public static PreferenceFit Fit(Responses responses)
    {
        var pairs = responses.Rankings.SelectMany(ranking => ranking.Pairs()).ToList();
        var ordered = new PreferenceProfile(
            Utilities(pairs, option => option.Alignment, option => option.Distance),
            Utilities(pairs, option => option.Distance, option => option.Alignment),
            AlignmentWeight: 1,
            DistanceWeight: 1);
        var tradeOffs = responses.Rankings.Where(ranking => ranking.IsTradeOff).ToList();
        var firsts = Tally(ordered, tradeOffs);
        var lower = Tally(ordered, pairs.Select(pair => new Ranking([pair.Better, pair.Worse])));

        // First choices decide, as in the study. The lower ranks and the simple choices only break
        // its ties.
        var weights = MiddleOf(Best(Best(Grid(), firsts), lower));
        return new(
            ordered with { AlignmentWeight = weights.Alignment, DistanceWeight = weights.Distance },
            Explained(Tally(ordered, responses.Rankings), weights),
            responses.Rankings.Count,
            Explained(firsts, weights),
            tradeOffs.Count);
    }

    private static List<Terms> Grid()
    {
        var steps = Enumerable.Range(-StepsToOne, 2 * StepsToOne + 1)
            .Select(step => (double)step / StepsToOne)
            .ToList();
        var all =
            steps.SelectMany(_ => steps, (alignment, distance) => new Terms(alignment, distance));
        return [.. all.Where(weights => weights != default)];
    }

    /// <summary>
    /// A value that was never compared with the other attribute held still is judged by its
    /// trade-offs instead.
    /// </summary>
    private static Dictionary<T, double> Utilities<T, THeld>(
        List<(LabelOption Better, LabelOption Worse)> pairs,
        Func<LabelOption, T?> varied,
        Func<LabelOption, THeld> held)
        where T : struct
    {
        List<(T Winner, T Loser)> simple = [];
        List<(T Winner, T Loser)> traded = [];
        foreach (var (better, worse) in pairs)
        {
            if (Equals(varied(better), varied(worse)))
                continue;
            var duels = Equals(held(better), held(worse)) ? simple : traded;
            duels.Add((varied(better)!.Value, varied(worse)!.Value));
        }

        HashSet<T> compared = [.. simple.SelectMany(duel => new[] { duel.Winner, duel.Loser })];
        traded.RemoveAll(duel => compared.Contains(duel.Winner) && compared.Contains(duel.Loser));
        var utilities = RankUtilities.Of(simple.Concat(traded));
        if (utilities.Count > 0)
            return utilities;

        // A value that was held throughout has no rank, but it is the only one that the reader saw.
        var seen = pairs.Select(pair => varied(pair.Better)).OfType<T>().Distinct();
        return seen.ToDictionary(value => value, _ => 0.0);
    }

    private static List<Answer> Tally(PreferenceProfile ordered, IEnumerable<Ranking> rankings)
    {
        Terms TermsOf(LabelOption option) => new(
            ordered.Utility(option with { Distance = null }),
            ordered.Utility(option with { Alignment = null }));

        return rankings
            .GroupBy(ranking => string.Join(' ', ranking.Options))
            .Select(same => new Answer([.. same.First().Options.Select(TermsOf)], same.Count()))
            .ToList();
    }

    private static double Explained(List<Answer> answers, Terms weights) => answers.Sum(answer =>
    {
        var best = answer.Options.Max(weights.Dot) - Tie;
        if (weights.Dot(answer.Options[0]) < best)
            return 0;
        var tied = answer.Options.Count(option => weights.Dot(option) >= best);
        return (double)answer.Count / tied;
    });

    private static List<Terms> Best(List<Terms> grid, List<Answer> answers)
    {
        var scores = grid.ConvertAll(weights => Explained(answers, weights));
        var best = scores.Max() - Tie;
        return [.. grid.Where((_, i) => scores[i] >= best)];
    }

    /// <summary>
    /// Only the weights' ratio can be told from choices. This takes the middle one of those at the
    /// largest scale.
    /// </summary>
    private static Terms MiddleOf(List<Terms> tied)
    {
        var middle = new Terms(
            tied.Sum(weights => weights.Alignment / weights.Length),
            tied.Sum(weights => weights.Distance / weights.Length));
        return tied.MaxBy(weights =>
        {
            var scale = Math.Max(Math.Abs(weights.Alignment), Math.Abs(weights.Distance));
            var nearness = weights.Dot(middle) / weights.Length;
            return (scale, nearness);
        });
    }

    /// <summary>A distinct answer as its options' utilities, and how often it was given.</summary>
    private sealed record Answer(Terms[] Options, int Count);

    private readonly record struct Terms(double Alignment, double Distance)
    {
        public double Length => Math.Sqrt(Dot(this));

        public double Dot(Terms other) => Alignment * other.Alignment + Distance * other.Distance;
    }
}
