using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// Checked style keys as a list of rules, of which later ones win. The top-level keys are the first
/// rule.
/// </summary>
[JsonConverter(typeof(StoredForm))]
internal sealed class StyleSheet(
    IReadOnlyList<StyleRule> rules, Objective? objective = null, string? guideline = null)
{
    public const int Version = 1;

    public const int MapLibreVersion = 8;

    private static readonly string[] Objectives = ["readable", "most-labels", "show-all"];

    /// <summary>The keys that only the top level has.</summary>
    public static string[] Keys { get; } = ["$schema", "version", "objective", "rules", "sentences"];

    public static StyleValue ObjectiveValue { get; } = StyleValue.Choice(Objectives);

    public IReadOnlyList<StyleRule> Rules => rules;

    public Objective? Objective => objective;

    /// <summary>The title of the guideline section that the sheet stands for.</summary>
    public string? Guideline => guideline;

    /// <summary>The sentences of the guidelines that it was made from, whether they have rules or not.</summary>
    public IReadOnlyList<Sentence> Sentences { get; init; } = [];

    /// <summary>The fields that conditions, templates and expressions are known to read.</summary>
    public IEnumerable<string> Fields =>
        rules.SelectMany(rule => rule.Fields).Distinct(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> FontFiles =>
        rules.SelectMany(rule => rule.Fonts).Where(StyleValue.IsFontFile).Distinct();

    public IEnumerable<TextTemplate> Templates => rules.SelectMany(rule => rule.Templates);

    public bool SetsText => Templates.Any(template => template.GivesText);

    /// <summary>Whether some rule may decide the labels of a layer, or that it has none.</summary>
    public bool SetsTextOf(string layer) => rules.Any(rule => rule.Templates.Any() && rule.Conditions.MayCover(layer));

    public bool NamesLayer(string layer) =>
        rules.Any(rule => rule.Conditions.Layers.Contains(layer, StringComparer.OrdinalIgnoreCase));

    public static StyleSheet Read(JsonElement json, StyleOrigin origin)
    {
        // A newer sheet may have keys that are unknown here, so its version is the better
        // complaint.
        if (json.ValueKind == JsonValueKind.Object && json.TryGetProperty("version", out var version))
            CheckVersion(version, origin);

        string[] sheetKeys = origin.IsStored ? [.. Keys, "guideline"] : Keys;
        List<StyleRule> rules = [StyleRule.Read(json, origin, sheetKeys)];
        if (json.TryGetProperty("rules", out var list))
        {
            var at = origin.At("rules");
            if (list.ValueKind != JsonValueKind.Array)
                throw at.Expected(
                    "a list of rules, such as [{\"kind\": \"line\", \"italic\": true}]", list);
            foreach (var rule in list.EnumerateArray())
                rules.Add(StyleRule.Read(rule, at.At(rules.Count - 1)));
        }
        rules.RemoveAll(rule => rule.IsEmpty);

        Objective? objective = null;
        if (json.TryGetProperty("objective", out var given))
        {
            var name = ObjectiveValue.Read(given, origin.At("objective"));
            objective = (Objective)Array.IndexOf(Objectives, name);
        }
        var guideline = json.TryGetProperty("guideline", out var title) ? title.GetString() : null;
        var sentences = json.TryGetProperty("sentences", out var listed)
            ? Sentence.ReadAll(listed, origin.At("sentences"))
            : [];
        return new StyleSheet(rules, objective, guideline) { Sentences = sentences };
    }

    /// <summary>
    /// Reads what <see cref="ToJson"/> wrote. It trusts the paths of fonts, so it is not for
    /// uploads.
    /// </summary>
    public static StyleSheet FromJson(string stored) =>
        Read(JsonElement.Parse(stored), StyleOrigin.Stored);

    /// <summary>The sheet in a form that needs no other file but its fonts.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
            WriteTo(writer);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void CheckVersion(JsonElement version, StyleOrigin origin)
    {
        if (version.ValueKind == JsonValueKind.Number && version.GetDouble() == MapLibreVersion)
        {
            throw origin.Error("this is a MapLibre style. It needs an MBTiles or PMTiles file as the input, "
                + "and a range of zooms such as --zoom 10-18.");
        }
        if (version.ValueKind == JsonValueKind.Number && version.GetDouble() > Version)
        {
            throw origin.Error($"this style has version {version}, "
                + $"and this release reads up to version {Version}. Update MapLabel.");
        }
        StyleValue.Number(1, Version, whole: true).Read(version, origin.At("version"));
    }

    private void WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("version", Version);
        if (guideline is not null)
            writer.WriteString("guideline", guideline);
        if (objective is { } chosen)
            writer.WriteString("objective", Objectives[(int)chosen]);
        writer.WriteStartArray("rules");
        foreach (var rule in rules)
            rule.WriteTo(writer);
        writer.WriteEndArray();
        if (Sentences.Count > 0)
        {
            writer.WriteStartArray("sentences");
            foreach (var sentence in Sentences)
                sentence.ToJson().WriteTo(writer);
            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }

    internal sealed class StoredForm : JsonConverter<StyleSheet>
    {
        public override StyleSheet Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            StyleSheet.Read(JsonElement.ParseValue(ref reader), StyleOrigin.Stored);

        public override void Write(
            Utf8JsonWriter writer, StyleSheet value, JsonSerializerOptions options) =>
            value.WriteTo(writer);
    }
}
