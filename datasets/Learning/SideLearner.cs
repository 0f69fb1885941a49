using MapLabel.Datasets.Learning.Keys;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning;

/// <summary>
/// Learns why names stand on their sides of their points. The order of positions, what labels avoid and their relations
/// all have a say, so each is fitted in turn while the others are held.
/// </summary>
internal sealed class SideLearner(
    FinishedMap map, RuleLearner learner, Crowd crowd, List<(Match Match, Beside Beside)> points)
{
    private const int MostOfClass = 250;

    /// <summary>If the order alone explains this share of the choices, the rest is chance.</summary>
    private const double Enough = 0.97;

    private static readonly double[] ObstacleWeights = [0, 0.3, 1];

    private readonly RelationKeys relations = new(map, learner);

    /// <summary>The names that changes are tried on.</summary>
    private readonly List<(Match Match, Beside Beside)> sample =
        Match.SomeOf(points.Select(each => each.Match), MostOfClass).ConvertAll(match => (match, Beside.Of(match)!));

    /// <summary>How the names are turned, and a first order of their positions.</summary>
    public StyleDraft Sketch(StyleDraft draft) =>
        points.Count == 0
            ? draft
            : WithOrder(draft.With(Section.Turns, relations.Turns(ChoicesUnder(draft), draft.Conditions)));

    public StyleDraft Refine(StyleDraft draft, CancellationToken cancellation)
    {
        if (ChoicesUnder(draft).Count(choice => choice.Agrees()) >= Enough * sample.Count)
            return draft;

        // A strong relation bends the first order, and obstacles can pass for a weak one. So they are asked twice.
        var related = WithRelations(draft);
        var hasRelations = related.CountRules() > draft.CountRules();
        cancellation.ThrowIfCancellationRequested();
        var obstructed = WithObstacles(hasRelations ? WithOrder(related) : draft);
        cancellation.ThrowIfCancellationRequested();
        return WithOrder(hasRelations ? WithRelations(obstructed.Without(Section.Relations)) : obstructed);
    }

    private List<Choice> ChoicesUnder(StyleDraft draft) =>
        Choice.Among(sample, map, map.StylesWith(draft.ToSheet()), crowd);

    private StyleDraft WithOrder(StyleDraft draft)
    {
        var unordered = draft.Without("positions");
        var choices = Choice.Among(points, map, map.StylesWith(unordered.ToSheet()), crowd);
        return unordered.With(Section.Placement, learner.Learn(PositionKeys.Order(choices), unordered.Conditions));
    }

    private StyleDraft WithRelations(StyleDraft draft) =>
        draft.With(Section.Relations, relations.Preferences(ChoicesUnder(draft), draft.Conditions));

    /// <summary>Tries each change to what stands in a label's way, and keeps those that clearly explain more.</summary>
    private StyleDraft WithObstacles(StyleDraft draft)
    {
        var before = ChoicesUnder(draft);
        foreach (var (condition, settings) in Changes())
        {
            var trials = settings.AsParallel().AsOrdered().Select(setting =>
            {
                var choices = ChoicesUnder(
                    draft.Replacing(Section.Obstacles, new LearntRule(condition, setting, 0, 0, Gain.Noun)));
                var gain = before.Zip(choices)
                    .Aggregate(default(Gain), (sum, pair) => sum.With(pair.First.Agrees(), pair.Second.Agrees()));
                return (Setting: setting, Choices: choices, Gain: gain);
            });
            var best = trials.ToList().MaxBy(trial => trial.Gain.Net);
            if (!best.Gain.IsClearAmong(sample.Count))
                continue;
            draft = draft.Replacing(
                Section.Obstacles, new LearntRule(condition, best.Setting, best.Gain.Net, sample.Count, Gain.Noun));
            before = best.Choices;
        }
        return draft;
    }

    private IEnumerable<(Condition Condition, string[] Settings)> Changes()
    {
        const int MostSorts = 2;
        var weights = Array.ConvertAll(ObstacleWeights, weight => Setting.Of("obstacleWeight", weight));
        yield return (new Condition(Kinds.Point), [Setting.Of("offStreets", false), Setting.Of("offStreets", true)]);
        yield return (new Condition(Kinds.Point), [Setting.Of("orderWeight", 1.0)]);
        yield return (new Condition(Kinds.Line), weights);
        yield return (new Condition(Kinds.Area), weights);
        yield return (Condition.Any, [Setting.Of("divides", false)]);
        yield return (new Condition(Kinds.Point),
            [Setting.Of("symbolYields", false), Setting.Of("symbolYields", true)]);
        foreach (var sorts in new[] { FeatureKind.Line, FeatureKind.Area }.Select(relations.CommonSorts)
            .Where(sorts => sorts.Count > 1))
        {
            foreach (var sort in sorts.Take(MostSorts))
                yield return (sort, weights);
        }
    }
}
