using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>
/// Finds the relations that explain why the house passed over free positions, and their weights. A relation is kept if
/// the engine then makes clearly more of the house's choices.
/// </summary>
internal sealed class RelationKeys(FinishedMap map, RuleLearner learner)
{
    private const int MostRelations = 8;
    private const int MostOthers = 6;
    private const int FewestMembers = 6;
    private const double CostOfPart = 0.05;
    private const string Water = Selection.Water;

    private static readonly double[] Weights = [1, 0.5, 2, 0.25, 0.1];
    private static readonly string[] ToLines = ["off", "sameSide", "awayFrom", "towards"];
    private static readonly string[] ToAreas = ["off", "over", "sameSide"];

    /// <summary>Where the house's names of points are turned, whether they run along some lines.</summary>
    public List<LearntRule> Turns(List<Choice> choices, IReadOnlySet<Condition> familiar)
    {
        var turned = choices.FindAll(choice => choice.Match.Label.HasAngle && choice.Match.Style.Angle == 0);
        if (turned.Count(choice => !choice.Match.Label.IsLevel) < FewestMembers)
            return [];

        List<string> ideas = [.. OthersOf(FeatureKind.Line).Select(others => $"\"parallelTo\": {others}")];
        var breaches = BreachesOf(ideas, turned);
        double Loss(int choice, int idea) => breaches[idea][choice] is { } breach
            ? (breach[(int)turned[choice].Chosen] < Stand.LeastBroken ? 0 : 1)
            : (turned[choice].Match.Label.IsLevel ? 0 : 1);
        var samples = turned.Select((choice, number) => new Sample(
            choice.Match.Feature,
            choice.Match.Label.IsLevel || choice.Match.Style.HasRelation(RelationKind.ParallelTo) ? 0 : 1,
            [.. ideas.Select((_, idea) => Loss(number, idea))]));
        var question = new Question(ideas.ConvertAll(idea => $"\"prefer\": [{{ {idea} }}]"), [.. samples]);
        return learner.Learn(question with { Caution = 2 * Question.Noisy, TestsFields = false }, familiar);
    }

    public List<LearntRule> Preferences(List<Choice> choices, IReadOnlySet<Condition> familiar)
    {
        if (choices.Count(choice => !choice.Agrees()) < FewestMembers)
            return [];

        var ideas = Ideas();
        var breaches = BreachesOf(ideas, choices);
        var costs = choices.ConvertAll(choice => choice.Costs.ToArray());
        var groups = learner.SortsOf(choices.Select(choice => choice.Match.Feature)).Union(familiar)
            .Select(condition => (Condition: condition, Members: choices.Index()
                .Where(each => learner.Holds(condition, each.Item.Match.Feature)).Select(each => each.Index).ToArray()))
            .Where(group => group.Members.Length >= FewestMembers)
            .ToList();

        double[] CostsWith(int choice, int idea, double weight) => breaches[idea][choice] is { } breach
            ? [.. costs[choice]
                .Select((cost, position) => cost + CostTerms.WeightOfRelations * weight * breach[position])]
            : costs[choice];

        List<(Condition Condition, int[] Members, int Idea, double Weight, Gain Gain)> kept = [];
        while (kept.Count < MostRelations)
        {
            bool[] agreed = [.. choices.Select((choice, number) => choice.Agrees(costs[number]))];
            var trials =
                from idea in Enumerable.Range(0, ideas.Count)
                from weight in Weights
                let agrees = choices.Select((choice, number) => choice.Agrees(CostsWith(number, idea, weight)))
                    .ToArray()
                from each in groups
                let gain =
                    each.Members.Aggregate(default(Gain), (sum, member) => sum.With(agreed[member], agrees[member]))
                where gain.IsClearAmong(each.Members.Length)
                    && !kept.Exists(other => other.Idea == idea && other.Members.Intersect(each.Members).Any())
                select (each.Condition, each.Members, Idea: idea, Weight: weight, Gain: gain);

            // A narrower condition must do better than a wider one by more than chance.
            var ranked = trials.OrderByDescending(trial => trial.Gain.Net * (1 - CostOfPart * trial.Condition.Parts));
            if (ranked.FirstOrDefault() is not { Members: not null } best)
                break;
            kept.Add(best);
            foreach (var member in best.Members)
                costs[member] = CostsWith(member, best.Idea, best.Weight);
        }

        string Write(int idea, double weight) => $"{{ {ideas[idea]}, {Setting.Of("weight", weight)} }}";
        var preferred = kept.GroupBy(each => each.Condition).Select(rule => new LearntRule(
            rule.Key,
            $"\"prefer\": [{string.Join(", ", rule.Select(each => Write(each.Idea, each.Weight)))}]",
            rule.Sum(each => each.Gain.Net), rule.First().Members.Length, Gain.Noun));
        var required = kept.Select(each => each.Idea).Distinct()
            .SelectMany(idea => Requirements(ideas[idea], breaches[idea], choices, groups));
        return [.. preferred, .. required];
    }

    /// <summary>A sort of name that never breaks a relation, where the others often do, is rather left out.</summary>
    private static IEnumerable<LearntRule> Requirements(
        string idea, double[]?[] breaches, List<Choice> choices, List<(Condition Condition, int[] Members)> groups)
    {
        const double FewestExpected = 15;
        bool Breaks(int choice) => breaches[choice]?[(int)choices[choice].Chosen] >= Stand.LeastBroken;
        var rate = Enumerable.Range(0, choices.Count).Average(choice => Breaks(choice) ? 1 : 0);
        HashSet<int> covered = [];
        foreach (var (condition, members) in groups.OrderByDescending(group => group.Members.Length))
        {
            var expected = rate * members.Count(member => breaches[member] is not null);
            if (expected < FewestExpected || members.Any(Breaks) || covered.Overlaps(members))
                continue;
            covered.UnionWith(members);
            yield return new LearntRule(
                condition, $"\"require\": [{{ {idea} }}]", members.Length, members.Length, "labels");
        }
    }

    /// <summary>
    /// The commonest sorts of one kind of feature: by layer where there are several, and otherwise by class.
    /// </summary>
    public List<Condition> CommonSorts(FeatureKind kind)
    {
        var features = map.Scene.Features.Where(feature => feature.Kind == kind);
        var only = kind == FeatureKind.Line ? Kinds.Line : Kinds.Area;
        var sorts = features.Select(feature => learner.ByLayer ? new Condition(only, Layer: feature.Layer)
            : new Condition(only, Class: feature.Class.Length > 0 ? feature.Class : null));
        return sorts.Commonest(MostOthers);
    }

    private IEnumerable<string> OthersOf(FeatureKind kind) =>
        CommonSorts(kind).Select(sort => WrittenRule.JsonOf(sort));

    /// <summary>
    /// Of each sort of line, the types that have labels, if not all do. QGIS avoids only what it labels.
    /// </summary>
    private IEnumerable<string> NamedLines() =>
        from sort in CommonSorts(FeatureKind.Line)
        let all = map.Scene.Features.Select(FeatureClass.Of).Where(sort.Covers).Select(each => each.Type).ToHashSet()
        let named = map.Matches.Select(match => FeatureClass.Of(match.Feature)).Where(sort.Covers)
            .Select(each => each.Type).Distinct().Order(StringComparer.Ordinal).ToList()
        where named.Count > 0 && named.Count < all.Count && !named.Contains("")
        select WrittenRule.JsonOf([.. named.Select(type => sort with { Type = type })]);

    /// <summary>Each as the JSON of a relation without its weight.</summary>
    private List<string> Ideas()
    {
        string[] near = ["", ", \"within\": 10", ", \"within\": 30"];
        return
        [
            .. near.Skip(1).Select(range => $"\"over\": {Water}{range}"),
            $"\"off\": {Water}",
            $"\"towards\": {Water}, \"within\": 30",
            .. from others in OthersOf(FeatureKind.Line)
               from idea in ToLines
               select $"\"{idea}\": {others}",
            .. NamedLines().Select(others => $"\"off\": {others}"),
            .. OthersOf(FeatureKind.Line).Select(others => $"\"awayFrom\": {others}{near[^1]}"),
            .. from others in OthersOf(FeatureKind.Area)
               from idea in ToAreas
               select $"\"{idea}\": {others}{(idea == "over" ? near[1] : "")}",
        ];
    }

    /// <summary>
    /// By idea and choice, the breach in each free position. Null where the relation does not concern the label.
    /// </summary>
    private double[]?[][] BreachesOf(List<string> ideas, List<Choice> choices) =>
        [.. ideas.AsParallel().AsOrdered().Select(idea => BreachesOf(idea, choices))];

    private double[]?[] BreachesOf(string idea, List<Choice> choices)
    {
        var style = StyleSheet.FromJson($"{{\"prefer\": [{{{idea}}}]}}").Rules[0].ApplyTo(LabelStyle.Default);
        var slots = choices.ConvertAll(choice => Choice.SlotOf(choice.Match, choice.Beside, map.Objective) with
        {
            Style = style with { AreaPlacement = choice.Match.Style.AreaPlacement },
        });
        var relations = new SlotRelations(RelatedTo(slots));
        return [.. choices.Zip(slots, (choice, slot) =>
        {
            relations.LookAt(slot);
            double BreachAt(Position position) => choice.IsFree(position) || position == choice.Chosen
                ? relations.Stands[0].Breach(new Footprint(choice.BoxAt(position)))
                : 0;
            return relations.Stands.Count == 0 ? null : Array.ConvertAll(Choice.Positions, BreachAt);
        })];
    }

    private RelatedFeatures[] RelatedTo(List<Slot> slots)
    {
        var gatherer = new RelatedGatherer(map.Store, map.StylesWith(null), slots);
        foreach (var feature in map.Scene.Features.Where(feature => gatherer.WantsAny(FeatureClass.Of(feature))))
            gatherer.Add(feature);
        return gatherer.Finish();
    }
}
