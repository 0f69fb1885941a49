using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Language;

/// <summary>Asks a model what a guideline's prose means in style keys, for one class, and checks what it says.</summary>
internal static class StyleReading
{
    // What a model may set, with narrower bounds than a person has. It can name no file, change no text and hide no feature.
    private static readonly (string Key, double Least, double Most)[] Allowed =
    [
        Any("bold"), Any("italic"), Any("uppercase"), ("fontSize", 5, 60), ("letterSpacing", 0, 20),
        Any("color"), Any("haloColor"), ("haloWidth", 0, 5), ("padding", 0, 20), ("priority", 0, 10),
        ("symbolRadius", 0, 12), ("distance", 0, 60), Any("positions"), Any("fitting"), ("maxLines", 1, 10), ("wrapWidth", 30, 1000),
        ("repeat", 100, 10_000), Any("lineSides"), ("lineOffset", 0, 30), ("maxTurn", 0, 60), Any("spread"), Any("areaPlacement"),
    ];

    private static readonly string Schema = WriteSchema();

    private static readonly string Task = string.Join('\n',
    [
        "You turn a cartographer's guidelines into style keys for the labels of one class of map feature.",
        "Reply with one JSON object and nothing else. Give null for every key that the guidelines do not settle for this class.",
        "Where guidelines differ, the first wins. Colours are \"#rrggbb\". Ordinary type is 11 px, and a point is 4/3 px.",
        PromptText.DataWarning,
        "Keys:",
        .. Allowed.Select(each => $"- {each.Key} ({Describe(ShapeOf(each.Key), each.Least, each.Most)}): {KeyOf(each.Key).Meaning}"),
    ]);

    /// <param name="sections">From the most general to the narrowest.</param>
    public static Question Ask(FeatureClass features, IEnumerable<GuidelineSection> sections)
    {
        var what = features.Class.Length + features.Type.Length > 0 ? $"{features.Class} {features.Type}".Trim() : features.Layer;
        var guidelines = PromptText.Quote([.. sections.Reverse().Select(section => new Instruction(section.Title, section.Text))]);
        return new Question(
            Task, $"{guidelines}\nClass: {PromptText.Quote(what)}\nGeometry: {features.Kind.ToString().ToLowerInvariant()}", Schema);
    }

    /// <summary>The reply's valid keys. Others are counted and dropped, and a reply with nothing but those is nonsense.</summary>
    public static StyleSheet? Parse(string reply, StageTally tally)
    {
        if (PromptText.ObjectIn(reply) is not { } json)
            return null;
        var given = json.EnumerateObject().Where(property => property.Value.ValueKind != JsonValueKind.Null).ToList();
        var valid = given.Where(IsValid).ToList();
        if (valid.Count < given.Count)
            tally.Fault("rejectedKeys", "the model gave style keys that are unknown or out of bounds", given.Count - valid.Count);
        var keys = $"{{{string.Join(',', valid.Select(property => $"\"{property.Name}\":{property.Value.GetRawText()}"))}}}";
        return valid.Count == 0 && given.Count > 0 ? null
            : StyleSheet.Read(Engine.Settings.TolerantJson.Parse(keys, "reply"), new StyleOrigin("reply"));
    }

    private static bool IsValid(JsonProperty property)
    {
        if (Array.Find(Allowed, each => each.Key == property.Name) is not (not null, var least, var most))
            return false;
        try
        {
            return KeyOf(property.Name).Value.Read(property.Value, new StyleOrigin("reply")) switch
            {
                double number => (number >= least && number <= most) || (number == 0 && property.Name == "repeat"),
                string colour when property.Name == "color" => colour.Length == 7 || colour[7] >= '8',
                _ => true,
            };
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static (string, double, double) Any(string key) => (key, 0, 0);

    private static StyleKey KeyOf(string name) => StyleKeys.All.First(key => key.Name == name);

    // Strict structured output takes only part of JSON Schema, so each key gets the first of its forms, without bounds.
    private static JsonObject ShapeOf(string key) => Simplify(JsonNode.Parse(KeyOf(key).Value.Schema())!);

    private static JsonObject Simplify(JsonNode schema) =>
        schema["anyOf"] is JsonArray forms ? Simplify(forms[0]!)
        : schema["enum"] is { } names ? new() { ["type"] = "string", ["enum"] = names.DeepClone() }
        : schema["items"] is { } items ? new() { ["type"] = "array", ["items"] = Simplify(items) }
        : new() { ["type"] = schema["type"]!.DeepClone() };

    private static string Describe(JsonNode shape, double least, double most) =>
        shape["items"] is { } items ? $"a list of {Describe(items, least, most)}"
        : shape["enum"] is JsonArray names ? string.Join(" | ", names)
        : most > 0 ? FormattableString.Invariant($"{least} to {most}") : $"{shape["type"]}";

    private static string WriteSchema()
    {
        var properties = new JsonObject();
        foreach (var (key, _, _) in Allowed)
            properties[key] = new JsonObject { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "null" }, ShapeOf(key)) };
        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray([.. Allowed.Select(each => JsonValue.Create(each.Key))]),
            ["additionalProperties"] = false,
        }.ToJsonString();
    }
}
