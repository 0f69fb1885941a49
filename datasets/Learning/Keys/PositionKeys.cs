using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>
/// Asks for the order of positions under which the engine would choose as the house did, among those that were free.
/// </summary>
internal static class PositionKeys
{
    private const double OfMissingPosition = 2.5;
    private const double OfSliding = 0.3;

    /// <summary>
    /// A position that is listed and never used would let the engine place names that the house leaves out.
    /// </summary>
    private const double OfIdlePosition = 0.012;

    private const int FewestChoices = 4;
    private const int MostOrders = 40;

    /// <summary>An empty order lets labels slide.</summary>
    public static Question Order(List<Choice> choices)
    {
        IEnumerable<IEnumerable<Choice>> groups =
        [
            choices,
            .. choices.GroupBy(choice => choice.Match.Feature.Layer),
            .. choices.GroupBy(choice => choice.Match.Feature.Class),
            .. choices.GroupBy(
                choice => (choice.Match.Style.Color, choice.Match.Style.FontSize, choice.Match.Style.Bold)),
            .. choices.GroupBy(choice => (choice.Match.Feature.Class, choice.Match.Feature.Type)),
        ];
        var fitted = groups.Select(group => group.ToList()).Where(group => group.Count >= FewestChoices)
            .OrderByDescending(group => group.Count).Take(MostOrders).Select(Fit);
        Position[][] orders = [.. fitted.Append([Position.C]).Append([]).DistinctBy(Write)];
        var question = Question.Of(
            choices, choice => choice.Match.Feature, orders, Write, choice => [.. choice.Match.Style.Positions], Loss);
        return question with { Caution = Question.Noisy, Tolerance = 1 };
    }

    private static string Write(Position[] order) =>
        Setting.Of("positions", order.Length == 0 ? "any" : Array.ConvertAll(order, position => position.ToString()));

    private static double Loss(Choice choice, Position[] order)
    {
        var maySlideThere = choice.Chosen != Position.C || choice.Match.Style.Distance == 0;
        if (order.Length == 0 ? !maySlideThere : Array.IndexOf(order, choice.Chosen) < 0)
            return OfMissingPosition;

        var isMissed = choice.Best(order, choice.Costs) != choice.Chosen
            && (order.Length > 0 || choice.Chosen != Position.C);
        var listed = order.Length == 0 ? Choice.Positions.Length : order.Length;
        var ofSliding = choice.Beside.Slides && order.Length > 0 ? OfSliding : 0;
        return (isMissed ? 1 : 0) + ofSliding + OfIdlePosition * listed;
    }

    /// <summary>
    /// Ranks the positions by how often each was taken when it was free, and then moves them while that helps.
    /// </summary>
    private static Position[] Fit(List<Choice> choices)
    {
        List<Position> ranked = [];
        for (var rest = choices; rest.Count > 0; rest = rest.FindAll(choice => choice.Chosen != ranked[^1]))
        {
            double RateOf(Position position) =>
                rest.Count(choice => choice.Chosen == position) / (1.0 + rest.Count(choice => choice.IsFree(position)));
            ranked.Add(Choice.Positions.MaxBy(RateOf));
        }

        double LossOf(Position[] order) => choices.Sum(choice => Loss(choice, order));
        Position[] best = [.. ranked];
        while (Neighbours(best).MinBy(LossOf) is { } better && LossOf(better) < LossOf(best) - 1)
            best = better;
        return best;
    }

    /// <summary>The order with one position moved or dropped.</summary>
    private static IEnumerable<Position[]> Neighbours(Position[] order)
    {
        foreach (var moved in order.Length > 1 ? order : [])
        {
            var others = Array.FindAll(order, position => position != moved);
            yield return others;
            for (var place = 0; place <= others.Length; place++)
                yield return [.. others[..place], moved, .. others[place..]];
        }
    }
}
