using System.Globalization;
using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Settings;

namespace MapLabel.Advisors.Preferences;

/// <summary>
/// A JSON object of a profile or of answers. Keys may be in any letter case, and an unknown one is
/// refused.
/// </summary>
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
            throw Error($"an object is expected, with the keys {string.Join(", ", keys)}.");
        foreach (var property in element.EnumerateObject())
        {
            if (property.Value.ValueKind == JsonValueKind.Null)
                continue;
            if (!fields.TryAdd(property.Name, property.Value))
                throw Error(
                    $"the key '{Spelling.Shorten(property.Name)}' is given twice. Remove one.");
        }

        // The version comes first, since it explains the unknown keys of a newer file.
        var version = Number(VersionKey, 1, int.MaxValue);
        if (version > Version)
        {
            throw Error($"its format version is {version}, and this release reads up to {Version}. "
                + "Update MapLabel.");
        }
        if (fields.Keys.Except(keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
            throw Error(
                $"the key '{Spelling.Shorten(key)}' is unknown. {Spelling.Suggest(key, keys)}");
    }

    public JsonElement? this[string key] => fields.TryGetValue(key, out var value) ? value : null;

    public static double NumberOf(JsonElement value, string place, double least, double most)
    {
        var isNumber = double.TryParse($"{value}", CultureInfo.InvariantCulture, out var number);
        if (isNumber && number >= least && number <= most)
            return number;
        var found = Spelling.Shorten(value.GetRawText());
        throw new InputException(
            $"{place}: a number from {least} to {most} is expected, not {found}.");
    }

    /// <summary>The items of a list, each with its place for messages.</summary>
    public static IEnumerable<(JsonElement Item, string Place)> ItemsOf(
        JsonElement? list, string place)
    {
        if (list is not { } items)
            return [];
        if (items.ValueKind != JsonValueKind.Array)
            throw new InputException($"{place}: a list is expected.");
        return items.EnumerateArray().Select((item, i) => (item, $"{place}[{i}]"));
    }

    public double? Number(string key, double least, double most) =>
        this[key] is { } value ? NumberOf(value, $"{place}: {key}", least, most) : null;

    private InputException Error(string cause) => new($"{place}: {cause}");
}
