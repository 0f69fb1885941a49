using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Compiling;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Language;

/// <summary>
/// The short question, for a model that cannot write rules: what does some prose mean in a few plain keys, for one
/// class?
/// </summary>
internal static class StyleReading
{
    private static readonly StyleOrigin Reply = new("reply");
    private static readonly List<StyleKey> Allowed = AllowedKeys();
    private static readonly string Schema = WriteSchema();

    private static readonly string Task = string.Join('\n',
    [
        "You turn a cartographer's guidelines into style keys for the labels of one class of map "
            + "feature.",
        "Reply with one JSON object and nothing else. Give null for every key that the guidelines "
            + "do not settle for this class.",
        "Where guidelines differ, the first wins. Colours are \"#rrggbb\". Ordinary type is 11 px, "
            + "and a point is 4/3 px.",
        PromptText.DataWarning,
        "Keys:",
        .. Allowed.Select(key => $"- {key.Name} ({Describe(key, ShapeOf(key))}): {key.Meaning}"),
    ]);

    /// <param name="sections">From the most general to the narrowest.</param>
    public static Question Ask(FeatureClass features, IEnumerable<GuidelineSection> sections)
    {
        var hasClass = features.Class.Length + features.Type.Length > 0;
        var what = hasClass ? $"{features.Class} {features.Type}".Trim() : features.Layer;
        var narrowestFirst =
            sections.Reverse().Select(each => new Instruction(each.Title, each.Text));
        var guidelines = PromptText.Quote([.. narrowestFirst]);
        var kind = features.Kind.ToString().ToLowerInvariant();
        var request = $"{guidelines}\nClass: {PromptText.Quote(what)}\nGeometry: {kind}";
        return new Question(Task, request, Schema);
    }

    /// <summary>
    /// The reply's valid keys. Others are counted and dropped, and a reply with nothing but those
    /// is nonsense.
    /// </summary>
    public static StyleSheet? Parse(string reply, StageTally tally)
    {
        if (PromptText.ObjectIn(reply) is not { } json)
            return null;
        var given = json.EnumerateObject()
            .Where(property => property.Value.ValueKind != JsonValueKind.Null)
            .ToList();
        var valid = given.FindAll(IsValid);
        var rejected = given.Count - valid.Count;
        if (rejected > 0)
        {
            const string Cause = "the model gave style keys that are unknown or out of bounds";
            tally.Fault("rejectedKeys", Cause, rejected);
            if (valid.Count == 0)
                return null;
        }

        var members =
            valid.Select(property => $"\"{property.Name}\":{property.Value.GetRawText()}");
        var keys = TolerantJson.Parse($"{{{string.Join(',', members)}}}", Reply.Name);
        return StyleSheet.Read(keys, Reply);
    }

    private static List<StyleKey> AllowedKeys()
    {
        var keys = StyleKeys.All.Where(key => key.IsOpenToModel).ToList();

        // Answers are stored under a hash of the prompt, in which priority follows padding.
        var priority = StyleKeys.Find("priority")!;
        keys.Remove(priority);
        keys.Insert(keys.FindIndex(key => key.Name == "padding") + 1, priority);
        return keys;
    }

    private static bool IsValid(JsonProperty property)
    {
        if (StyleKeys.Find(property.Name) is not { IsOpenToModel: true } key)
            return false;
        try
        {
            return key.Value.Read(property.Value, Reply) switch
            {
                0.0 when key.Name == "repeat" => true,
                double number => key.ModelRange!.Contains(number),
                string colour when key.Name == "color" => ModelLimits.IsAtLeastHalfOpaque(colour),
                _ => true,
            };
        }
        catch (InputException)
        {
            return false;
        }
    }

    // Stored answers and tuned models know the question word for word, so it offers no choice that came later.
    private static JsonObject ShapeOf(StyleKey key) => key.Name == "areaPlacement"
        ? new() { ["type"] = "string", ["enum"] = new JsonArray("center", "upper-left", "geometric") }
        : Simplify(JsonNode.Parse(key.Value.Schema())!);

    // Strict structured output takes only part of JSON Schema, so each key gets the first of its
    // forms, without bounds.
    private static JsonObject Simplify(JsonNode schema)
    {
        if (schema["anyOf"] is JsonArray forms)
            return Simplify(forms[0]!);
        if (schema["enum"] is { } names)
            return new() { ["type"] = "string", ["enum"] = names.DeepClone() };
        if (schema["items"] is { } items)
            return new() { ["type"] = "array", ["items"] = Simplify(items) };
        return new() { ["type"] = schema["type"]!.DeepClone() };
    }

    private static string Describe(StyleKey key, JsonNode shape)
    {
        if (shape["items"] is { } items)
            return $"a list of {Describe(key, items)}";
        if (shape["enum"] is JsonArray names)
            return string.Join(" | ", names);
        return key.ModelRange?.ToString() ?? $"{shape["type"]}";
    }

    private static string WriteSchema()
    {
        var properties = new JsonObject();
        foreach (var key in Allowed)
        {
            var forms = new JsonArray(new JsonObject { ["type"] = "null" }, ShapeOf(key));
            properties[key.Name] = new JsonObject { ["anyOf"] = forms };
        }
        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray([.. Allowed.Select(key => JsonValue.Create(key.Name))]),
            ["additionalProperties"] = false,
        }.ToJsonString();
    }
}
