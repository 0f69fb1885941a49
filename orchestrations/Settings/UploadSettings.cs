using System.Text.Json;
using MapLabel.Advisors.Preferences;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Publishers.Kits;
using MapLabel.Orchestrations.Durable;

namespace MapLabel.Orchestrations.Settings;

/// <summary>
/// The settings that come with an upload or a request. They can switch an advisor off, and never name a path or an endpoint.
/// </summary>
internal sealed record UploadSettings(MapSettings Map, HostSettings Host)
{
    public const string FileName = "maplabel.json";
    public const string PreviousKey = "previous";
    public const int MaxBytes = 4_000_000;
    private const int FormatVersion = 1;

    /// <summary>The keys whose value is a JSON document.</summary>
    public static IReadOnlyList<string> Documents { get; } = ["style", "pins", "preferences"];

    /// <summary>The keys whose only value is <c>none</c>.</summary>
    public static IReadOnlyList<string> Advisors { get; } = ["guidelines", "llm", "area-model"];

    /// <summary>The id of the job whose labels are to stay.</summary>
    public string? Previous { get; init; }

    private static IEnumerable<string> Keys =>
        [.. MapSettings.Table.Select(setting => setting.Name), .. Documents, .. Advisors, PreviousKey];

    /// <summary>The name of the settings file in a blob's folder.</summary>
    public static string Beside(string blob) => blob[..(blob.LastIndexOf('/') + 1)] + FileName;

    /// <param name="json">Empty if there are no settings.</param>
    /// <param name="name">What messages call the settings.</param>
    public static UploadSettings Read(byte[] json, string name, HostSettings host)
    {
        var settings = new UploadSettings(new MapSettings(), host);
        if (json.Length > MaxBytes)
            throw new InputException($"{name}: the settings are larger than {MaxBytes / 1_000_000} MB.");
        if (json.Length == 0)
            return settings;

        var root = TolerantJson.Parse(json, name);
        if (root.ValueKind != JsonValueKind.Object)
            throw new InputException($"{name}: expected an object such as {{\"zoom\": 17}}.");
        if (root.TryGetProperty("formatVersion", out var version) && version.ToString() != $"{FormatVersion}")
            throw new InputException($"{name}: this release reads formatVersion {FormatVersion}, not {version}. Update MapLabel.");

        foreach (var key in root.EnumerateObject().Where(key => key.Name != "formatVersion" && key.Value.ValueKind != JsonValueKind.Null))
            settings = settings.With(key.Name, key.Value, $"{name}: {key.Name}");
        return settings;
    }

    private UploadSettings With(string key, JsonElement value, string place)
    {
        if (MapSettings.Table.FirstOrDefault(setting => setting.Name == key) is { } setting)
        {
            string[] texts = value.ValueKind == JsonValueKind.Array
                ? [.. value.EnumerateArray().Select(item => item.ToString())]
                : [value.ToString()];
            texts = setting.Repeats ? texts : [string.Join(',', texts)];
            return this with { Map = texts.Aggregate(Map, (map, text) => setting.Read(map, text, place)) };
        }

        return key switch
        {
            "style" when MapStyleFile.IsOne(value) =>
                this with { Map = Map with { Load = Map.Load with { MapStyle = new MapStyleFile(place, value) } } },
            "style" => this with { Map = Map with { Style = StyleSheet.Read(Inline(value, place), new StyleOrigin(place)) } },
            "pins" => this with { Map = Map with { Pins = new PinsFile("pins", Inline(value, place)) } },
            "preferences" => this with { Map = Map with { Preferred = Profile(value, place).Positions() } },
            PreviousKey => this with { Previous = JobId(value, place) },
            _ when Advisors.Contains(key) && value.ToString() == HostSettings.None =>
                this with { Host = HostSettings.Table.First(advisor => advisor.Name == key).Apply(Host, HostSettings.None) },
            _ when Advisors.Contains(key) =>
                throw new InputException($"{place}: only 'none' is allowed here. Paths and endpoints are settings of the service."),
            _ when HostSettings.Table.Any(host => host.Name == key) =>
                throw new InputException($"{place}: this is a setting of the service, which an upload cannot change."),
            _ => throw new InputException($"{place}: there is no such setting. {Spelling.Suggest(key, Keys)}".TrimEnd()),
        };
    }

    private static string JobId(JsonElement value, string place) =>
        value.ValueKind == JsonValueKind.String && JobRecord.IsId(value.ToString())
            ? value.ToString()
            : throw new InputException($"{place}: give the id of an earlier job. It cannot name a file or a folder.");

    private static PreferenceProfile Profile(JsonElement value, string place) =>
        value.ValueKind == JsonValueKind.Object ? ProfileFile.Read(value, place)
        : Presets.Named(value.ToString())
            ?? throw new InputException(
                $"{place}: give the profile's JSON, or one of {string.Join(", ", Presets.Names)}. It cannot name a file.");

    private static JsonElement Inline(JsonElement value, string place) =>
        value.ValueKind == JsonValueKind.Object
            ? value
            : throw new InputException($"{place}: give the JSON object itself. An upload's settings cannot name a file.");
}
