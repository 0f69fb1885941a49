namespace MapLabel.Datasets.Learning.Rules;

/// <summary>
/// One rule of the file: the keys that were learnt for a condition, or alike for several that differ in one value.
/// </summary>
/// <param name="Members">For each condition, its keys.</param>
internal sealed record WrittenRule(IReadOnlyList<LearntRule[]> Members)
{
    public const string PointOrArea = """["point", "area"]""";

    /// <summary>A key that was learnt an item at a time, such as the steps to allow, is written as one list.</summary>
    public IEnumerable<string> Settings => Members[0].GroupBy(rule => rule.Key, rule => rule.Setting)
        .Select(key => key.Aggregate((list, more) => $"{list[..^1]}, {more[(more.IndexOf('[') + 1)..]}"));

    /// <summary>
    /// Conditions that differ only in their narrowest value never meet on a feature, so joining them changes nothing.
    /// </summary>
    public static List<WrittenRule> Of(IEnumerable<LearntRule> rules) =>
    [
        .. rules.GroupBy(rule => rule.Condition)
            .OrderBy(keys => keys.Key)
            .GroupBy(keys => (WithoutNarrowest(keys.Key), string.Join(", ", keys.Select(key => key.Setting))))
            .Select(alike => new WrittenRule([.. alike.Select(keys => keys.ToArray())])),
    ];

    /// <summary>As an object of its own, which is how a relation names other features.</summary>
    public static string JsonOf(params Condition[] alike)
    {
        var rule = new WrittenRule([.. alike.Select(condition => new[] { new LearntRule(condition, "", 0, 0, "") })]);
        return $"{{ {string.Join(", ", rule.Conditions())} }}";
    }

    public IEnumerable<string> Conditions()
    {
        var first = Members[0][0].Condition;
        (string Key, string? Json)[] sorts =
        [
            ("kind", first.Kind == Kinds.PointOrArea
                ? PointOrArea
                : OneOf(condition => condition.Kind?.ToString().ToLowerInvariant())),
            ("layer", OneOf(condition => condition.Layer)),
            ("class", OneOf(condition => condition.Class)),
            ("type", OneOf(condition => condition.Type)),
        ];
        foreach (var (key, json) in sorts.Where(sort => sort.Json is not null))
            yield return $"\"{key}\": {json}";

        var tests = new[] { first.Test, first.SecondTest }.OfType<FieldTest>().ToLookup(test => test.IsField);
        var values = ListsValues(first) ? OneOf(condition => condition.Test!.Text) : null;
        string Write(FieldTest test) => $"{Setting.JsonOf(test.Name)}: {values ?? test.Json}";
        foreach (var test in tests[false])
            yield return Write(test);
        if (tests[true].Any())
            yield return $"\"where\": {{ {string.Join(", ", tests[true].Select(Write))} }}";
    }

    /// <summary>The evidence for the key that has most against it, or else most for it.</summary>
    public string Note()
    {
        var keys = Members[0].Select((key, index) => (
            key.Noun, Agreeing: Members.Sum(member => member[index].Agreeing),
            Decided: Members.Sum(member => member[index].Decided)));
        var (noun, agreeing, decided) = keys.MaxBy(key => (key.Decided - key.Agreeing, key.Decided));
        return decided == 0 ? "for classes that the finished map lacks" : $"{agreeing} of {decided} {noun}";
    }

    private static bool ListsValues(Condition condition) =>
        condition is { Test.Sort: TestSort.Equal, SecondTest: null };

    private static Condition WithoutNarrowest(Condition condition) => condition switch
    {
        _ when ListsValues(condition) => condition with { Test = condition.Test! with { Text = "" } },
        { Type: not null } => condition with { Type = "" },
        { Class: not null } => condition with { Class = "" },
        { Layer: not null } => condition with { Layer = "" },
        _ => condition,
    };

    private string? OneOf(Func<Condition, string?> valueOf) =>
        Members.Select(member => valueOf(member[0].Condition)).OfType<string>().Distinct().ToArray() switch
        {
            [] => null,
            [var only] => Setting.JsonOf(only),
            var several => Setting.JsonOf(several),
        };
}
