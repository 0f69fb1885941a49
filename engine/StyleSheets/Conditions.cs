using System.Text.Json;
using MapLabel.Engine.Maps;

namespace MapLabel.Engine.StyleSheets;

/// <summary>What a feature must all meet, to take a rule's keys or to be the other party of a relation.</summary>
internal sealed class Conditions
{
    private static readonly string[] Kinds = ["point", "line", "area"];

    private readonly List<JsonProperty> given = [];
    private readonly List<Func<FeatureClass, bool>> classTests = [];
    private readonly List<Func<StyleView, bool>> viewTests = [];
    private readonly List<Func<string, bool>> layerTests = [];
    private readonly List<(string Field, Func<object?, bool> Passes)> fieldTests = [];
    private readonly List<SizeTest> sizeTests = [];
    private Func<object?, bool>? importanceTest;
    private TypeTest? typeTest;

    public static string[] Names { get; } =
        ["layer", "kind", "class", "type", "zoom", "scale", "importance", "length", "area", "where", "filter"];

    public static StyleValue Kind { get; } = StyleValue.Choice(Kinds).List();

    public StyleExpression? Filter { get; private set; }

    /// <summary>Whether they ask no more than a kind of geometry or a scale.</summary>
    public bool AreGeneral => given.TrueForAll(condition => condition.Name is "kind" or "zoom" or "scale");

    public IEnumerable<string> Fields =>
        fieldTests.Select(test => test.Field).Concat(Filter?.Parsed.Fields ?? Enumerable.Empty<string>());

    /// <summary>The layers that they ask for by name.</summary>
    public IEnumerable<string> Layers => given
        .Where(condition => condition.Name == "layer")
        .SelectMany(condition => TextsIn(condition.Value));

    /// <summary>Takes those of an object's members that are conditions.</summary>
    public static Conditions Among(JsonElement json, StyleOrigin at)
    {
        var conditions = new Conditions();
        foreach (var member in json.EnumerateObject().Where(member => Names.Contains(member.Name)))
            conditions.Add(member, at.At(member.Name));
        return conditions;
    }

    /// <summary>Whether they tell the features of one class apart.</summary>
    public bool TestFeaturesOf(FeatureClass features) =>
        fieldTests.Count > 0 || sizeTests.Count > 0 || importanceTest is not null || Filter is not null
        || (typeTest is not null && TypeTest.DependsOnFeature(features));

    public bool MayCover(string layer) => layerTests.TrueForAll(test => test(layer));

    /// <summary>Whether features of a class can meet them at any scale.</summary>
    public bool MayCover(FeatureClass features) => classTests.TrueForAll(test => test(features));

    public bool HoldIn(StyleView view) => viewTests.TrueForAll(test => test(view));

    public bool Cover(FeatureClass features, StyleView view) => MayCover(features) && HoldIn(view);

    /// <summary>For a feature of a class that they cover.</summary>
    public bool Match(MapFeature feature, StyleView view)
    {
        foreach (var (field, passes) in fieldTests)
        {
            if (!passes(feature.Fields.GetValueOrDefault(field)))
                return false;
        }

        foreach (var test in sizeTests)
        {
            if (!test.Passes(feature, view))
                return false;
        }

        if (importanceTest?.Invoke(feature.Importance) == false || typeTest?.Match(feature) == false)
            return false;
        return Filter is null || Filter.ValueFor(feature, view) is true;
    }

    /// <summary>Whether each feature of a class that they cover in both views matches in both or in neither.</summary>
    public bool AreAlikeIn(StyleView one, StyleView other)
    {
        var seeOneSize = one.Magnification == other.Magnification || !sizeTests.Exists(test => test.DependsOnZoom);
        return seeOneSize && Filter?.ZoomIn(one) == Filter?.ZoomIn(other);
    }

    public void WriteTo(Utf8JsonWriter writer) => given.ForEach(condition => condition.WriteTo(writer));

    private static IEnumerable<string> TextsIn(JsonElement test) => test.ValueKind switch
    {
        JsonValueKind.String => [test.GetString()!.Trim()],
        JsonValueKind.Array => test.EnumerateArray().SelectMany(TextsIn),
        _ => [],
    };

    private static Func<object?, bool> ReadRange(JsonElement json, StyleOrigin at, string example) =>
        json.ValueKind is JsonValueKind.Object or JsonValueKind.Null
            ? ValueTest.Read(json, at)
            : throw at.Expected($"a range such as {example}", json);

    private void Add(JsonProperty condition, StyleOrigin at)
    {
        given.Add(condition);
        var json = condition.Value;
        switch (condition.Name)
        {
            case "where":
                AddFieldTests(json, at);
                break;
            case "filter":
                Filter = StyleExpression.ReadFilter(json, at);
                break;
            case "importance":
                importanceTest = ReadRange(json, at, """{"min": 100000}""");
                break;
            case "zoom":
                var isZoom = ReadRange(json, at, """{"min": 10, "max": 14}""");
                viewTests.Add(view => isZoom(view.Zoom));
                break;
            case "scale":
                var isScale = ReadRange(json, at, """{"max": 25000}""");
                viewTests.Add(view => isScale(view.Scale));
                break;
            case "length" or "area":
                var size = SizeTest.Read(json, at, isOfArea: condition.Name == "area");
                sizeTests.Add(size);
                classTests.Add(features => size.Concerns(features.Kind));
                break;
            case "kind":
                var kinds = (string[])Kind.Read(json, at)!;
                classTests.Add(features => kinds.Contains(Kinds[(int)features.Kind]));
                break;
            case "type":
                typeTest = new TypeTest(ValueTest.Read(json, at));
                classTests.Add(typeTest.MayCover);
                break;
            default:
                AddClassTest(condition.Name, ValueTest.Read(json, at));
                break;
        }
    }

    private void AddFieldTests(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind != JsonValueKind.Object)
            throw at.Expected("fields and their values, such as {\"population\": {\"min\": 5000}}", json);
        foreach (var field in json.EnumerateObject())
            fieldTests.Add((field.Name.Trim(), ValueTest.Read(field.Value, at.At(field.Name))));
    }

    private void AddClassTest(string name, Func<object?, bool> passes)
    {
        if (name == "layer")
            layerTests.Add(passes);
        classTests.Add(name == "layer" ? features => passes(features.Layer) : features => passes(features.Class));
    }
}
