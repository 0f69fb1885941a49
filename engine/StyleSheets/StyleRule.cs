using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>Style keys, and the conditions that a feature must all meet to take them.</summary>
internal sealed class StyleRule
{
    /// <summary>What a rule may say of itself, for people and for the report.</summary>
    private static readonly string[] Remarks = ["section", "cites", "note"];

    private readonly List<(StyleKey Key, object? Value)> settings = [];
    private readonly List<ComputedValue> computed = [];
    private uint[] sentenceNumbers = [];
    private bool placesLabel;

    /// <summary>Where the label's text stands among the computed values, or -1.</summary>
    private int computedText = -1;

    public required Conditions Conditions { get; init; }

    /// <summary>The sentences that it stands for.</summary>
    public IReadOnlyList<Sentence> Cited { get; private init; } = [];

    public IReadOnlyList<(StyleKey Key, object? Value)> Settings => settings;

    public TextTemplate? Text { get; private set; }

    public bool IsEmpty => settings.Count == 0;

    /// <summary>Whether some of its values come from expressions.</summary>
    public bool Computes => computed.Count > 0;

    /// <summary>Whether it tells the features of one class apart.</summary>
    public bool TestsFeaturesOf(FeatureClass features) => Conditions.TestFeaturesOf(features) || Computes;

    public IEnumerable<string> Fields => Conditions.Fields
        .Concat(Templates.SelectMany(template => template.Fields))
        .Concat(computed.SelectMany(value => value.Expression.Parsed.Fields ?? Enumerable.Empty<string>()));

    /// <summary>All that may give a feature a label.</summary>
    public IEnumerable<TextTemplate> Templates => settings
        .Where(setting => setting.Key.GivesText)
        .Select(setting => setting.Value)
        .Select(value => value is string plain ? TextTemplate.Of(plain) : (value as ComputedValue)?.Template)
        .Append(Text)
        .OfType<TextTemplate>();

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
        var ownKeys = sheetKeys ?? [.. Conditions.Names, .. Remarks];
        foreach (var name in json.EnumerateObject().Select(property => property.Name))
        {
            if (!ownKeys.Contains(name) && StyleKeys.Find(name) is null)
                throw at.At(name).Error(WhyUnknown(name, ownKeys));
        }

        Sentence.TextIn(json, "note", at);
        var rule = new StyleRule { Conditions = Conditions.Among(json, at), Cited = Sentence.CitedBy(json, at) };
        rule.sentenceNumbers = [.. rule.Cited.Select(sentence => sentence.Number())];
        foreach (var key in StyleKeys.All)
        {
            if (json.TryGetProperty(key.Name, out var given))
                rule.AddSetting(key, given, at.At(key.Name));
        }

        return rule;
    }

    /// <summary>Whether it does the same to each feature in both views.</summary>
    public bool IsAlikeIn(StyleView one, StyleView other) => Conditions.AreAlikeIn(one, other)
        && computed.TrueForAll(value => value.Expression.ZoomIn(one) == value.Expression.ZoomIn(other));

    /// <param name="fields">Gains the texts that are computed. Null until there is one.</param>
    public RuleOutcome OutcomeFor(MapFeature feature, StyleView view, ref ComputedFields? fields)
    {
        var values = new object?[computed.Count];
        for (var index = 0; index < values.Length; index++)
            values[index] = computed[index].For(feature, view, ref fields);
        var text = TextAfter(values) is { Source: not null } template ? template.Fill(fields!) : null;
        return new RuleOutcome(this, values, BreaksLines: text?.Contains('\n') ?? false);
    }

    /// <summary>Its template, unless that was to be computed and the expression failed.</summary>
    public TextTemplate? TextAfter(object?[] values) =>
        computedText < 0 || values[computedText] is not null ? Text : null;

    /// <summary>
    /// Each switch that an expression sets is taken as on, and each such number as its greatest. So the result shows
    /// whatever the rule may ask for.
    /// </summary>
    public LabelStyle ApplyTo(LabelStyle style) =>
        ApplyTo(style, Computes ? [.. computed.Select(value => value.Utmost)] : []);

    /// <param name="values">For the computed keys. Null leaves one as it was.</param>
    public LabelStyle ApplyTo(LabelStyle style, object?[] values)
    {
        if (placesLabel)
            style = StyleSetters.WithoutFallbacks(style);

        var next = 0;
        foreach (var (key, given) in settings)
        {
            var value = given is ComputedValue ? values[next++] : given;
            if (value is null && given is ComputedValue)
                continue;
            style = key.Set(style, value);
            if (sentenceNumbers.Length > 0 || style.Citations.Count > 0)
                style = style with { Citations = Citations.After(style.Citations, key, sentenceNumbers) };
        }

        return StyleSetters.AboveFloor(style);
    }

    /// <summary>
    /// Its conditions and keys on one line, for a report. The path of a font is cut to the file's name.
    /// </summary>
    public string Describe()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
            WriteTo(writer);
        var json = JsonNode.Parse(buffer.WrittenSpan)!.AsObject();
        Array.ForEach(Remarks, remark => json.Remove(remark));
        var line = CompactJson.Of(json);
        return Fonts.Where(StyleValue.IsFontFile).Aggregate(line, (text, path) =>
            text.Replace(CompactJson.Of(path), CompactJson.Of(Path.GetFileName(path)), StringComparison.Ordinal));
    }

    public void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        if (Cited.Count > 0)
        {
            writer.WriteString("section", Cited[0].Section);
            writer.WritePropertyName("cites");
            Write(writer, Cited.Select(sentence => sentence.Text).ToArray());
        }

        Conditions.WriteTo(writer);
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
        if (Conditions.Names.Contains(name))
            return "this is a condition, which belongs in an entry of \"rules\".";
        if (StyleSheet.Keys.Contains(name))
            return "this key holds for the whole map, so it belongs at the top level.";
        if (name is "when" or "if" or "match" or "field" or "fields")
        {
            return "unknown key. A rule's conditions are layer, kind, class, type, zoom, scale, importance, "
                + "length, area, \"where\": {\"FIELD\": VALUE} and \"filter\": EXPRESSION.";
        }
        if (RelationList.Kinds.Contains(name))
            return $"this is a relation, which belongs in a list such as \"prefer\": [{{\"{name}\": …}}].";
        var known = StyleKeys.All.Select(key => key.Name).Concat(ownKeys);
        return $"unknown key. {Spelling.Suggest(name, known)}";
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case ComputedValue expression:
                expression.Json.WriteTo(writer);
                break;
            case RelationList relations:
                relations.Json.WriteTo(writer);
                break;
            case RawJson raw:
                JsonElement.Parse(raw.Text).WriteTo(writer);
                break;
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

    private void AddSetting(StyleKey key, JsonElement json, StyleOrigin at)
    {
        var expression = ComputedValue.Read(key, json, at);
        var value = expression ?? key.Value.Read(json, at);
        if (key.Name == StyleKeys.Text)
        {
            Text = expression?.Template ?? new TextTemplate((string[])value!);
            computedText = expression is null ? -1 : computed.Count;
        }

        if (value is RelationList relations)
            value = relations.Citing(sentenceNumbers);
        placesLabel |= key.PlacesLabel;
        settings.Add((key, value));
        if (expression is not null)
            computed.Add(expression);
    }
}
