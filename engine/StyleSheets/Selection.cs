using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// The other features that a key speaks of: those that meet a rule's conditions, or any of several sets of them, or
/// the water. A style holds it as compact JSON.
/// </summary>
internal sealed class Selection
{
    public const string Water = "\"water\"";
    public const string Sea = "\"sea\"";

    private const string Wanted = "conditions such as {\"class\": \"building\"}, a list of them, \"water\" or \"sea\"";

    private readonly List<Conditions> alternatives = [];
    private bool hasInlandWater;

    public static StyleValue Value { get; } =
        new(() => """{"$ref":"#/$defs/selection"}""", (json, at) => new RawJson(Checked(json, at)));

    public bool HasSea { get; private set; }

    public IReadOnlyList<Conditions> Alternatives => alternatives;

    /// <summary>The selection as a style holds it.</summary>
    public static string Checked(JsonElement json, StyleOrigin at)
    {
        new Selection().Add(json, at);
        return JsonSerializer.Serialize(json);
    }

    public static Selection Of(string stored)
    {
        var selection = new Selection();
        selection.Add(JsonElement.Parse(stored), StyleOrigin.Stored);
        return selection;
    }

    public bool Covers(FeatureClass features, StyleView view) =>
        IsWater(features) || alternatives.Exists(conditions => conditions.Cover(features, view));

    public bool Holds(MapFeature feature, StyleView view)
    {
        var features = FeatureClass.Of(feature);
        bool Meets(Conditions conditions) => conditions.Cover(features, view) && conditions.Match(feature, view);
        return IsWater(features) || alternatives.Exists(Meets);
    }

    private bool IsWater(FeatureClass features) =>
        (HasSea && Waters.IsSea(features)) || (hasInlandWater && Waters.IsInland(features));

    private void Add(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind == JsonValueKind.Array && json.GetArrayLength() > 0)
        {
            foreach (var (index, item) in json.EnumerateArray().Index())
                Add(item, at.At(index));
        }
        else if (json.ValueKind == JsonValueKind.Object)
        {
            AddConditions(json, at);
        }
        else if (json.GetRawText() is Water or Sea)
        {
            HasSea = true;
            hasInlandWater |= json.GetRawText() == Water;
        }
        else
        {
            throw at.Expected(Wanted, json);
        }
    }

    private void AddConditions(JsonElement json, StyleOrigin at)
    {
        foreach (var member in json.EnumerateObject().Where(member => !Conditions.Names.Contains(member.Name)))
            throw at.At(member.Name).Error($"this is no condition. {Spelling.Suggest(member.Name, Conditions.Names)}");
        alternatives.Add(Conditions.Among(json, at));
    }
}

/// <summary>A key's value that is written back as it was given.</summary>
internal sealed record RawJson(string Text);
