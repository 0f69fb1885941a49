using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>Style keys, and the conditions that a feature must all meet to take them.</summary>
internal sealed class StyleRule
{
    private static readonly string[] Conditions =
        ["layer", "kind", "class", "type", "zoom", "importance", "where"];
    private static readonly string[] Kinds = ["point", "line", "area"];

    private readonly List<JsonProperty> conditions = [];
    private readonly List<Func<FeatureClass, double?, bool>> classTests = [];
    private readonly List<Func<string, bool>> layerTests = [];
    private readonly List<(string Field, Func<object?, bool> Passes)> fieldTests = [];
    private readonly List<(StyleKey Key, object? Value)> settings = [];
    private Func<object?, bool>? importanceTest;

    public static StyleValue Kind { get; } = StyleValue.Choice(Kinds).List();

    public TextTemplate? Text { get; private set; }

    public bool IsEmpty => settings.Count == 0;

    /// <summary>Whether it tells the features of one class apart.</summary>
    public bool TestsFeatures => fieldTests.Count > 0 || importanceTest is not null;

    public IEnumerable<string> Fields =>
        fieldTests.Select(test => test.Field).Concat(Templates.SelectMany(template => template.Fields));

    /// <summary>All that may give a feature a label.</summary>
    public IEnumerable<TextTemplate> Templates => settings
        .Where(setting => setting is { Key.GivesText: true, Value: string })
        .Select(setting => TextTemplate.Of((string)setting.Value!))
        .Concat(Text is null ? [] : [Text]);

    public bool MayCover(string layer) => layerTests.TrueForAll(test => test(layer));

    public IEnumerable<string> Fonts => settings
        .Where(setting => setting.Key.Name is "font" or "fallbackFonts")
        .SelectMany(setting => StringsIn(setting.Value));

    /// <param name="sheetKeys">
    /// For the top level of a sheet, which has no conditions: the keys that the sheet reads itself.
    /// </param>
    public static StyleRule Read(JsonElement json, StyleOrigin at, string[]? sheetKeys = null)
    {
        if (json.ValueKind != JsonValueKind.Object)
            throw at.Expected("an object of style keys, such as {\"fontSize\": 14}", json);
        var rule = new StyleRule();
        var ownKeys = sheetKeys ?? Conditions;
        foreach (var property in json.EnumerateObject())
        {
            var name = property.Name;
            if (!ownKeys.Contains(name) && StyleKeys.Find(name) is null)
                throw at.At(name).Error(WhyUnknown(name, ownKeys));
            if (sheetKeys is null && Conditions.Contains(name))
                rule.AddCondition(property, at.At(name));
        }
        foreach (var key in StyleKeys.All)
        {
            if (!json.TryGetProperty(key.Name, out var given))
                continue;
            var value = key.Value.Read(given, at.At(key.Name));
            rule.settings.Add((key, value));
            if (key.Name == StyleKeys.Text)
                rule.Text = new TextTemplate((string[])value!);
        }
        return rule;
    }

    public bool Covers(FeatureClass features, double? zoom) =>
        classTests.TrueForAll(test => test(features, zoom));

    public bool Matches(MapFeature feature)
    {
        foreach (var (field, passes) in fieldTests)
        {
            if (!passes(feature.Fields.GetValueOrDefault(field)))
                return false;
        }
        return importanceTest?.Invoke(feature.Importance) ?? true;
    }

    public LabelStyle ApplyTo(LabelStyle style)
    {
        foreach (var (key, value) in settings)
            style = key.Set(style, value);
        return style;
    }

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        conditions.ForEach(condition => condition.WriteTo(writer));
        foreach (var (key, value) in settings)
        {
            writer.WritePropertyName(key.Name);
            Write(writer, value);
        }
        writer.WriteEndObject();
    }

    private static string[] StringsIn(object? value) => value switch
    {
        string one => [one],
        string[] several => several,
        _ => [],
    };

    private static string WhyUnknown(string name, string[] ownKeys)
    {
        if (Conditions.Contains(name))
            return "this is a condition, which belongs in an entry of \"rules\".";
        if (StyleSheet.Keys.Contains(name))
            return "this key holds for the whole map, so it belongs at the top level.";
        if (name is "when" or "if" or "filter" or "match" or "field" or "fields")
        {
            return "unknown key. A rule's conditions are layer, kind, class, type, zoom, importance "
                + "and \"where\": {\"FIELD\": VALUE}.";
        }
        var known = StyleKeys.All.Select(key => key.Name).Concat(ownKeys);
        return $"unknown key. {Spelling.Suggest(name, known)}";
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case double number:
                writer.WriteNumberValue(number);
                break;
            case string[] items:
                writer.WriteStartArray();
                Array.ForEach(items, writer.WriteStringValue);
                writer.WriteEndArray();
                break;
            case Dictionary<string, string> entries:
                writer.WriteStartObject();
                foreach (var (name, text) in entries)
                    writer.WriteString(name, text);
                writer.WriteEndObject();
                break;
            default:
                writer.WriteStringValue((string?)value);
                break;
        }
    }

    private void AddCondition(JsonProperty condition, StyleOrigin at)
    {
        conditions.Add(condition);
        var json = condition.Value;
        if (condition.Name == "where")
        {
            if (json.ValueKind != JsonValueKind.Object)
                throw at.Expected(
                    "fields and their values, such as {\"population\": {\"min\": 5000}}", json);
            foreach (var field in json.EnumerateObject())
                fieldTests.Add((field.Name.Trim(), ValueTest.Read(field.Value, at.At(field.Name))));
        }
        else if (condition.Name == "importance")
        {
            if (json.ValueKind is not (JsonValueKind.Object or JsonValueKind.Null))
                throw at.Expected("a range such as {\"min\": 100000}", json);
            importanceTest = ValueTest.Read(json, at);
        }
        else if (condition.Name == "kind")
        {
            var kinds = (string[])Kind.Read(json, at)!;
            classTests.Add((features, _) => kinds.Contains(Kinds[(int)features.Kind]));
        }
        else
        {
            if (condition.Name == "zoom" && json.ValueKind is not (JsonValueKind.Object or JsonValueKind.Null))
                throw at.Expected("a range such as {\"min\": 10, \"max\": 14}", json);
            var passes = ValueTest.Read(json, at);
            if (condition.Name == "layer")
                layerTests.Add(passes);
            classTests.Add(condition.Name switch
            {
                "layer" => (features, _) => passes(features.Layer),
                "class" => (features, _) => passes(features.Class),
                "type" => (features, _) => passes(features.Type),
                _ => (_, zoom) => passes(zoom),
            });
        }
    }
}
