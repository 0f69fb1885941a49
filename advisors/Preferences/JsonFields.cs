using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Settings;

namespace MapLabel.Advisors.Preferences;

/// <summary>A JSON object of a profile or of answers. Keys may be in any letter case, and an unknown one is refused.</summary>
internal sealed class JsonFields
{
    public const string VersionKey = "formatVersion";
    public const int Version = 1;

    private readonly Dictionary<string, JsonElement> fields = new(StringComparer.OrdinalIgnoreCase);
    private readonly string place;

    public JsonFields(JsonElement element, string place, params string[] keys)
    {
        this.place = place;
        if (element.ValueKind != JsonValueKind.Object)
            throw new InputException($"{place}: an object is expected, with the keys {string.Join(", ", keys)}.");
        foreach (var property in element.EnumerateObject().Where(property => property.Value.ValueKind != JsonValueKind.Null))
        {
            if (!fields.TryAdd(property.Name, property.Value))
                throw new InputException($"{place}: the key '{Spelling.Shorten(property.Name)}' is given twice. Remove one.");
        }

        // The version comes first, since it explains the unknown keys of a newer file.
        if (Number(VersionKey, 1, int.MaxValue) is > Version and var version)
            throw new InputException($"{place}: its format version is {version}, and this release reads up to {Version}. Update MapLabel.");
        if (fields.Keys.Except(keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            throw new InputException($"{place}: the key '{Spelling.Shorten(unknown)}' is unknown. {Spelling.Suggest(unknown, keys)}");
    }

    public JsonElement? this[string key] => fields.TryGetValue(key, out var value) ? value : null;

    public static double NumberOf(JsonElement value, string place, double least, double most) =>
        value.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(value.ToString(), System.Globalization.CultureInfo.InvariantCulture, out var number)
        && number >= least && number <= most
            ? number
            : throw new InputException(
                $"{place}: a number from {least} to {most} is expected, not {Spelling.Shorten(value.GetRawText())}.");

    /// <summary>The items of a list, each with its place for messages.</summary>
    public static IEnumerable<(JsonElement Item, string Place)> ItemsOf(JsonElement? list, string place) => list switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } items => items.EnumerateArray().Select((item, i) => (item, $"{place}[{i}]")),
        _ => throw new InputException($"{place}: a list is expected."),
    };

    public double? Number(string key, double least, double most) =>
        this[key] is { } value ? NumberOf(value, $"{place}: {key}", least, most) : null;
}
