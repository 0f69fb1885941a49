using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>A condition that a rule might have.</summary>
/// <param name="Members">The samples that meet it.</param>
/// <param name="Cost">
/// The loss that such a rule must save. The more conditions there are like it, the sooner one fits by chance.
/// </param>
internal sealed record Candidate(Condition Condition, ArraySegment<int> Members, double Cost);

/// <summary>Lists the conditions that could tell a question's samples apart.</summary>
internal sealed class Conditions(Question question, bool byLayer, Func<MapFeature, Fact[]> factsOf)
{
    /// <summary>No rule with a test costs less.</summary>
    public const double LeastCostOfTest = CostOfRule + CostOfRankTest;

    private const double CostOfRule = 0.5;
    private const double CostOfPart = 0.06;
    private const double CostOfComingLast = 0.15;
    private const double CostOfRankTest = 0.7;
    private const double CostOfTest = 2.2;
    private const double CostOfNumberTest = 3;

    /// <summary>Makes "from" the usual way to write a range.</summary>
    private const double CostOfUpperLimit = 0.1;

    private const int FewestMembers = 3;
    private const int MostLimits = 24;

    /// <summary>The numbers that houses commonly grade their names by.</summary>
    private static readonly string[] RankWords = ["pop", "rank", "ele", "height", "level", "priority", "importance"];

    /// <summary>
    /// These repeat the class, or tell where or by whom a feature was recorded. That holds on no other map.
    /// </summary>
    private static readonly string[] Incidental =
    [
        "class", "id", "fid", "osm_id", "objectid", "x", "y", "lon", "lat", "longitude", "latitude", "label_x",
        "label_y",
        "addr", "source", "created_by", "check_date", "note", "fixme", "is_in", "tiger", "gnis", "contact", "phone",
    ];

    /// <summary>The answer that suits each sample best. A limit is only worth trying where that changes.</summary>
    private readonly int[] favourites =
        [.. question.Samples.Select(sample => Array.IndexOf(sample.Losses, sample.Losses.Min()))];

    public static Fact[] FactsOf(MapFeature feature) =>
        [.. FieldTest.FactsOf(feature)
            .Where(fact => !Incidental.Contains(fact.Name.Split(':')[0], StringComparer.OrdinalIgnoreCase))];

    public static List<Candidate> InOrder(IEnumerable<Candidate> candidates) =>
        [.. candidates.DistinctBy(candidate => candidate.Condition).OrderBy(candidate => candidate.Condition)];

    /// <summary>Every sort of feature that the samples have, in order.</summary>
    /// <param name="familiar">
    /// Those that other keys have needed. Even with tests they are sorts of this house, and as cheap.
    /// </param>
    public List<Candidate> Sorts(IReadOnlySet<Condition> familiar)
    {
        var bySort = Enumerable.Range(0, favourites.Length)
            .ToLookup(sample => FeatureClass.Of(question.Samples[sample].Feature));
        int[] MembersOf(Condition condition) =>
        [
            .. bySort.Where(sort => condition.Covers(sort.Key)).SelectMany(sort => sort)
                .Where(sample => condition.Test is null || condition.Holds(question.Samples[sample].Feature, factsOf)),
        ];
        var conditions = bySort.SelectMany(sort => Condition.Round(sort.Key, byLayer)).Union(familiar).Order();
        var sorts = conditions.Select(condition =>
            new Candidate(condition, MembersOf(condition), CostOf(condition, familiar.Contains(condition))));
        return [.. sorts.Where(sort => sort.Members.Count > 0)];
    }

    /// <summary>The sorts, each also with a test of one field, and as an exception to all such tests.</summary>
    public List<Candidate> WithTests(List<Candidate> sorts)
    {
        // Sorts with the same members, such as a class and its only kind, are tested once.
        var distinct = sorts.Where(sort => sort.Condition is { SecondTest: null, IsLast: false })
            .DistinctBy(sort =>
                (sort.Members.Count, sort.Members.Sum(member => (long)member * member), sort.Members[0])).ToList();
        var last = distinct.Where(sort => sort.Condition is { Depth: > 1, Test: null })
            .Select(sort =>
                new Candidate(sort.Condition with { IsLast = true }, sort.Members, sort.Cost + CostOfComingLast));
        return InOrder(sorts.Concat(distinct.SelectMany(Narrowed)).Concat(last));
    }

    /// <summary>The condition with each further test.</summary>
    public IEnumerable<Candidate> Narrowed(Candidate wider)
    {
        if (wider.Members.Count < FewestMembers || wider.Condition.SecondTest is not null)
            yield break;

        var known = wider.Members.SelectMany(
            sample => factsOf(question.Samples[sample].Feature).Select(fact => (Sample: sample, Fact: fact)));
        var first = wider.Condition.Test;
        foreach (var field in known.GroupBy(each => (each.Fact.Name, each.Fact.IsField))
            .Where(field => field.Key.Name != first?.Name))
        {
            foreach (var (test, members, cost) in TestsOf([.. field])
                .Where(test => test.Members.Count < wider.Members.Count))
            {
                var condition = first is null
                    ? wider.Condition with { Test = test }
                    : wider.Condition with { SecondTest = test };
                yield return new Candidate(condition, members, wider.Cost + cost);
            }
        }
    }

    private double CostOf(Condition sort, bool isFamiliar)
    {
        var parts = sort.Parts + (sort.Kind == Kinds.PointOrArea ? 0.5 : 0);
        var cost = CostOfRule + CostOfPart * parts + (sort.Test is null && !sort.IsLast ? 0 : CostOfComingLast);

        // A map has hundreds of types, so where chance has a say, one of them will seem to differ.
        return cost * sort switch
        {
            _ when question.Caution < Question.Noisy => 1,
            { Depth: <= 1, Test: null } => 0.7,
            { Type: not null } when !isFamiliar => 2,
            _ => 1,
        };
    }

    /// <summary>
    /// The number with the fewest digits above one value and up to another, and how many digits that is.
    /// </summary>
    private static (double Number, double Digits) RoundestBetween(double low, double high)
    {
        const int MostDigits = 12;
        if (low < 0 && high >= 0)
            return (0, 0);

        var middle = low > 0 ? Math.Sqrt(low * high) : (low + high) / 2;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(Math.Abs(low), Math.Abs(high)))));
        for (var digits = 0; digits < MostDigits; digits++, unit /= 10)
        {
            foreach (var (step, half) in new[] { (5 * unit, 0), (unit, 0.5) })
            {
                var nearest = middle.RoundedTo(step);
                double[] numbers = digits == 0 && half == 0
                    ? [unit, step]
                    : [nearest, (nearest + step).RoundedTo(step), (nearest - step).RoundedTo(step)];
                if (Array.FindIndex(numbers, number => number > low && number <= high) is >= 0 and var found)
                    return (numbers[found], digits + half);
            }
        }
        return (high, MostDigits);
    }

    private IEnumerable<(FieldTest Test, ArraySegment<int> Members, double Cost)> TestsOf(
        (int Sample, Fact Fact)[] field)
    {
        var (name, isField) = (field[0].Fact.Name, field[0].Fact.IsField);
        if (isField && field.Length >= FewestMembers)
        {
            // The pieces of one street share a name, and a city's features share its languages. Neither is a rule.
            var isName = name.Contains("name", StringComparison.OrdinalIgnoreCase);
            var present = new FieldTest(name, isField, TestSort.Present);
            yield return (present, Array.ConvertAll(field, each => each.Sample), isName ? 2 * CostOfTest : CostOfTest);
            var values = isName ? [] : field;
            foreach (var value in values.GroupBy(each => each.Fact.Text, each => each.Sample)
                .Where(value => value.Count() >= FewestMembers))
                yield return (new FieldTest(name, isField, TestSort.Equal, value.Key), value.ToArray(),
                    CostOfTest + CostOfPart);
        }

        var numbers = field.Where(each => each.Fact.Number is not null).OrderBy(each => each.Fact.Number).ToArray();
        var sorted = Array.ConvertAll(numbers, each => each.Sample);
        var isRank = RankWords.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        var cost = (isRank ? CostOfRankTest : CostOfNumberTest) + (isField ? 0 : CostOfPart);
        foreach (var cut in CutsIn(numbers))
        {
            var (below, above) = (numbers[cut - 1].Fact.Number!.Value, numbers[cut].Fact.Number!.Value);
            var limit = RoundestBetween(below, above).Number;
            var most = limit < above ? limit : double.IsInteger(below) && double.IsInteger(limit) ? limit - 1 : below;
            yield return (new FieldTest(name, isField, TestSort.AtLeast, Limit: limit),
                new(sorted, cut, sorted.Length - cut), cost);
            yield return (new FieldTest(name, isField, TestSort.AtMost, Limit: most), new(sorted, 0, cut),
                cost + CostOfUpperLimit);
        }
    }

    /// <summary>
    /// The places between two different numbers at which the best answer changes. Of many, the roundest.
    /// </summary>
    private IEnumerable<int> CutsIn((int Sample, Fact Fact)[] numbers)
    {
        var runs = numbers.Index().GroupBy(each => each.Item.Fact.Number!.Value)
            .Select(run =>
                (Number: run.Key, Start: run.First().Index, Answers: run.Select(each => favourites[each.Item.Sample])))
            .ToList();
        return runs.Zip(runs.Skip(1))
            .Where(pair => pair.First.Answers.Union(pair.Second.Answers).Skip(1).Any())
            .OrderBy(pair => RoundestBetween(pair.First.Number, pair.Second.Number).Digits)
            .Take(MostLimits)
            .Select(pair => pair.Second.Start);
    }
}
