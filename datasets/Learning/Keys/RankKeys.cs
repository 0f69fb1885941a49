using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>
/// Asks which names come first. Where one label takes another's room, the house thought at least as much of it.
/// </summary>
internal static class RankKeys
{
    private const int Highest = 10;

    /// <summary>Between equals either may win, so a class only ranks higher if it wins most of its contests.</summary>
    private const double OfTie = 0.3;

    /// <summary>The loss that a change of one class's priority must save.</summary>
    private const double LeastSaving = 3;

    /// <param name="contests">Styled with the type that was learnt. Names of one class and type rank alike.</param>
    /// <param name="named">Every feature with a label, and so with a type.</param>
    public static Question Priority(List<(MapFeature Winner, MapFeature Loser)> contests, IEnumerable<MapFeature> named)
    {
        Dictionary<Grade, double> changed = [];
        double PriorityOf(MapFeature feature) =>
            feature.Priority ?? changed.GetValueOrDefault(Grade.Of(feature), feature.Style.Priority);
        double Loss((MapFeature Winner, MapFeature Loser) contest) =>
            (PriorityOf(contest.Winner) - PriorityOf(contest.Loser)) switch
            {
                > 0 => 0,
                0 => OfTie,
                _ => 1,
            };

        var byGrade = contests
            .SelectMany(contest => new[] { contest.Winner, contest.Loser }.Where(feature => feature.Priority is null)
                .Select(feature => (feature, contest)))
            .GroupBy(each => Grade.Of(each.feature))
            .OrderByDescending(grade => grade.Count())
            .ToList();
        for (var isBetter = true; isBetter;)
        {
            isBetter = false;
            foreach (var grade in byGrade)
            {
                var (present, wasChanged) = (PriorityOf(grade.First().feature), changed.ContainsKey(grade.Key));
                var before = grade.Sum(each => Loss(each.contest));
                double LossAt(double priority)
                {
                    changed[grade.Key] = priority;
                    return grade.Sum(each => Loss(each.contest));
                }

                var best = Enumerable.Range(0, Highest + 1)
                    .OrderBy(priority => Math.Abs(priority - present)).MinBy(priority => LossAt(priority));
                if (LossAt(best) < before - LeastSaving)
                    isBetter = true;
                else if (wasChanged)
                    changed[grade.Key] = present;
                else
                    changed.Remove(grade.Key);
            }
        }

        return Question.Of(
            named.Where(feature => feature.Priority is null), feature => feature,
            [.. changed.Values.Distinct().Order()],
            priority => Setting.Of("priority", priority), feature => feature.Style.Priority,
            (feature, priority) => priority == PriorityOf(feature) ? 0 : 1);
    }

    private readonly record struct Grade(
        string Layer, FeatureKind Kind, string Class, double Size, bool Bold, string Color)
    {
        public static Grade Of(MapFeature feature) =>
            new(feature.Layer, feature.Kind, feature.Class, feature.Style.FontSize, feature.Style.Bold,
                feature.Style.Color);
    }
}
