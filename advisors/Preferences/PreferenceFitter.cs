namespace MapLabel.Advisors.Preferences;

/// <param name="Explained">The first choices that the profile predicts. Where it ties k placements for first, a hit counts 1/k.</param>
/// <param name="TradeOffsExplained">The same, among the questions in which both attributes vary.</param>
internal sealed record PreferenceFit(PreferenceProfile Profile, double Explained, int Questions, double TradeOffsExplained, int TradeOffs)
{
    public string Summary() =>
        $"The profile explains {Explained:0.#} of {Questions} first choices ({100 * Explained / Questions:0.#}%)"
        + (TradeOffs > 0
            ? $", and {TradeOffsExplained:0.#} of the {TradeOffs} that trade alignment against distance."
            : "; no question traded alignment against distance, so the answers do not say which matters more.");
}

/// <summary>Fits the additive model: utilities from the choices in which one attribute varies, then the weights by grid search.</summary>
internal static class PreferenceFitter
{
    private const int StepsToOne = 10;
    private const double Tie = 1e-9;

    public static PreferenceFit Fit(Responses responses)
    {
        var pairs = responses.Rankings.SelectMany(ranking => ranking.Pairs()).ToList();
        var ordered = new PreferenceProfile(
            Utilities(pairs, option => option.Alignment, option => option.Distance),
            Utilities(pairs, option => option.Distance, option => option.Alignment), 1, 1);
        var tradeOffs = responses.Rankings.Where(ranking => ranking.IsTradeOff).ToList();
        var (firsts, lower) = (Tally(ordered, tradeOffs), Tally(ordered, pairs.Select(pair => new Ranking([pair.Better, pair.Worse]))));

        var steps = Enumerable.Range(-StepsToOne, 2 * StepsToOne + 1).Select(step => (double)step / StepsToOne).ToList();
        List<Terms> grid = [.. steps.SelectMany(alignment => steps.Select(distance => new Terms(alignment, distance)))
            .Where(weights => weights != default)];

        // First choices decide, as in the study. The lower ranks and the simple choices only break its ties.
        var weights = MiddleOf(Best(Best(grid, firsts), lower));
        return new(
            ordered with { AlignmentWeight = weights.Alignment, DistanceWeight = weights.Distance },
            Explained(Tally(ordered, responses.Rankings), weights), responses.Rankings.Count, Explained(firsts, weights), tradeOffs.Count);
    }

    /// <summary>A value that was never compared with the other attribute held still is judged by its trade-offs instead.</summary>
    private static Dictionary<T, double> Utilities<T, THeld>(
        List<(LabelOption Better, LabelOption Worse)> pairs, Func<LabelOption, T?> varied, Func<LabelOption, THeld> held)
        where T : struct
    {
        var contests = pairs.Where(pair => !Equals(varied(pair.Better), varied(pair.Worse))).ToLookup(
            pair => Equals(held(pair.Better), held(pair.Worse)),
            pair => (Winner: varied(pair.Better)!.Value, Loser: varied(pair.Worse)!.Value));
        HashSet<T> compared = [.. contests[true].SelectMany(contest => new[] { contest.Winner, contest.Loser })];
        var utilities = RankUtilities.Of(
            contests[true].Concat(contests[false].Where(c => !compared.Contains(c.Winner) || !compared.Contains(c.Loser))));

        // A value that was held throughout has no rank, but it is the only one that the reader saw.
        if (utilities.Count == 0)
            utilities = pairs.Select(pair => varied(pair.Better)).OfType<T>().Distinct().ToDictionary(value => value, _ => 0.0);
        return utilities;
    }

    /// <summary>Each distinct answer as its options' utilities, with how often it was given.</summary>
    private static List<(Terms[] Options, int Count)> Tally(PreferenceProfile ordered, IEnumerable<Ranking> rankings) =>
    [
        .. rankings.GroupBy(ranking => string.Join(' ', ranking.Options)).Select(same => (
            same.First().Options.Select(option =>
                new Terms(ordered.Utility(option with { Distance = null }), ordered.Utility(option with { Alignment = null }))).ToArray(),
            same.Count())),
    ];

    private static double Explained(List<(Terms[] Options, int Count)> answers, Terms weights) => answers.Sum(answer =>
    {
        var best = answer.Options.Max(weights.Dot) - Tie;
        return weights.Dot(answer.Options[0]) < best
            ? 0
            : (double)answer.Count / answer.Options.Count(option => weights.Dot(option) >= best);
    });

    private static List<Terms> Best(List<Terms> grid, List<(Terms[] Options, int Count)> answers)
    {
        var scores = grid.ConvertAll(weights => Explained(answers, weights));
        var best = scores.Max() - Tie;
        return [.. grid.Where((_, i) => scores[i] >= best)];
    }

    /// <summary>Only the weights' ratio can be told from choices. This takes the middle one of those at the largest scale.</summary>
    private static Terms MiddleOf(List<Terms> tied)
    {
        var middle =
            new Terms(tied.Sum(weights => weights.Alignment / weights.Length), tied.Sum(weights => weights.Distance / weights.Length));
        return tied.MaxBy(weights =>
            (Math.Max(Math.Abs(weights.Alignment), Math.Abs(weights.Distance)), weights.Dot(middle) / weights.Length));
    }

    private readonly record struct Terms(double Alignment, double Distance)
    {
        public double Length => Math.Sqrt(Dot(this));

        public double Dot(Terms other) => Alignment * other.Alignment + Distance * other.Distance;
    }
}
