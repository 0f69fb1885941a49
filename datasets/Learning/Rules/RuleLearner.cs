using System.Collections.Concurrent;
using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>
/// Finds the shortest list of rules that answers a question, counting each wrong label as length too.
/// </summary>
/// <param name="byLayer">Whether rules may name layers.</param>
internal sealed class RuleLearner(bool byLayer)
{
    /// <summary>So many answers are tried as the rule for all features.</summary>
    private const int GeneralAnswers = 3;

    private const int FewTypes = 6;

    private readonly ConcurrentDictionary<MapFeature, Fact[]> facts = new(ReferenceEqualityComparer.Instance);

    public bool ByLayer => byLayer;

    /// <param name="familiar">The conditions that other keys have needed.</param>
    /// <param name="needsGeneralRule">
    /// For the type of a house that owes nothing to the guidelines. The rule keeps them from the classes that its map
    /// lacks.
    /// </param>
    public List<LearntRule> Learn(Question question, IReadOnlySet<Condition> familiar, bool needsGeneralRule = false)
    {
        if (question.Samples.Count == 0 || question.Answers.Count == 0)
            return [];
        var empty = new RuleList(question);
        if (!needsGeneralRule && empty.Slack == 0)
            return [];

        var conditions = new Conditions(question, byLayer, FactsOf);
        var sorts = new Pool(conditions.Sorts(familiar), question.Samples.Count);
        var general = empty.GeneralAnswers.Take(GeneralAnswers)
            .Select(answer => empty.Keeping(sorts.Candidates[0], answer)).ToList();
        List<RuleList> starts = needsGeneralRule ? general : [empty, .. general];
        var best = Shortest(starts.Select(start => start.Grown(sorts))).Revised(sorts);

        // Classes hold on any map, so fields are only asked if classes explain too little, or need many rules.
        var isExplained = best.Slack < question.Caution * Conditions.LeastCostOfTest
            && best.Candidates.Count(rule => rule.Condition.Type is not null) <= FewTypes;
        if (!question.TestsFields || isExplained)
            return best.Rules();

        var tests = new Pool(conditions.WithTests(sorts.Candidates), question.Samples.Count);
        best = Shortest([best.Grown(tests), starts[0].Grown(tests)]).Revised(tests);

        // Grades read best from the least up, which takes the least as the general rule.
        if (best.Candidates.Any(rule => rule.Condition.Test?.Sort == TestSort.AtMost))
            best = Shortest(general.Select(start => start.Grown(tests)).Prepend(best));
        var narrowed = best.Candidates.Where(rule => rule.Condition.Test is not null)
            .SelectMany(conditions.Narrowed).ToList();
        if (narrowed.Count == 0)
            return best.Rules();

        var twoTests = new Pool(Conditions.InOrder(tests.Candidates.Concat(narrowed)), question.Samples.Count);
        return best.Grown(twoTests).Revised(twoTests).Rules();
    }

    public bool Holds(Condition condition, MapFeature feature) => condition.Holds(feature, FactsOf);

    /// <summary>Every sort that some of the features belong to.</summary>
    public IEnumerable<Condition> SortsOf(IEnumerable<MapFeature> features) =>
        features.Select(FeatureClass.Of).Distinct()
        .SelectMany(sort => Condition.Round(sort, byLayer)).Distinct().Order();

    private Fact[] FactsOf(MapFeature feature) => facts.GetOrAdd(feature, Conditions.FactsOf);

    private static RuleList Shortest(IEnumerable<RuleList> lists) => lists.MinBy(list => Math.Round(list.Length, 6))!;
}
