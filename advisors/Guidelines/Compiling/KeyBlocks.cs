using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>
/// Carries the sections' own blocks of keys into a style file, where a rule must name the classes that it is for.
/// </summary>
internal static class KeyBlocks
{
    private static readonly string[] ClassConditions = ["layer", "kind", "class", "type"];

    public static IEnumerable<JsonObject> AsRules(GuidelineLibrary own, List<MatchedClass> classes)
    {
        var sections = own.Sections.Where(section => section.Keys is not null);

        // A class follows the general sections first, and then those that enclose its own.
        foreach (var section in sections.OrderBy(section => !own.Names.General.Contains(section)))
        {
            var following = classes.Where(each => each.Sections.Own.Contains(section)).Select(each => each.Class)
                .ToList();
            var written = JsonNode.Parse(section.Keys!.ToJson())!["rules"]!.AsArray();
            foreach (var (rule, json) in section.Keys.Rules.Zip(written))
            {
                var scopes = own.Names.General.Contains(section)
                    ? [[]]
                    : ScopesOf(following.Where(rule.Conditions.MayCover));
                foreach (var scope in scopes)
                    yield return Within(scope, json!.AsObject(), section.Title);
            }
        }
    }

    public static string? ObjectiveOf(GuidelineLibrary own) => own.Sections
        .Where(section => section.Keys is { Objective: not null })
        .Select(section => JsonNode.Parse(section.Keys!.ToJson())!["objective"])
        .LastOrDefault()?.ToString();

    private static List<JsonObject> ScopesOf(IEnumerable<FeatureClass> classes) =>
    [
        .. classes.GroupBy(each => (each.Layer, each.Kind, each.Class), each => each.Type)
            .Select(same => ScopeOf(same.Key, same)),
    ];

    /// <summary>
    /// A layer's name changes with its file, so it is asked for only where the features have no class.
    /// </summary>
    private static JsonObject ScopeOf((string Layer, FeatureKind Kind, string Class) sort, IEnumerable<string> types)
    {
        static JsonNode? Test(string value) => value.Length == 0 ? null : JsonValue.Create(value);

        var scope = new JsonObject
        {
            ["kind"] = sort.Kind.ToString().ToLowerInvariant(),
            ["class"] = Test(sort.Class),
            ["type"] = new JsonArray([.. types.Order(StringComparer.Ordinal).Select(Test)]),
        };
        if (sort.Class.Length == 0)
            scope.Insert(0, "layer", sort.Layer);
        return scope;
    }

    private static JsonObject Within(JsonObject scope, JsonObject rule, string section)
    {
        var scoped = new JsonObject { ["section"] = section };
        var own = rule.Where(member => scope.Count == 0 || !ClassConditions.Contains(member.Key));
        foreach (var (name, value) in scope.Concat(own))
            scoped[name] = value?.DeepClone();
        return scoped;
    }
}
