using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Engine.Settings;

namespace MapLabel.Advisors.Preferences;

/// <summary>The stored form of a profile.</summary>
internal static class ProfileFile
{
    private const double LargestUtility = 1e6;
    private const double WidestGap = 200;

    public static PreferenceProfile Read(JsonElement root, string name)
    {
        if (root.ValueKind == JsonValueKind.Object && (root.TryGetProperty("choices", out _) || root.TryGetProperty("rankings", out _)))
            throw new InputException($"{name}: these are a reader's answers. 'maplabel preferences fit' turns them into a profile.");
        var file = new JsonFields(root, name, JsonFields.VersionKey, "alignment", "distance", "weights", "gaps");
        var weights = file["weights"] is { } given ? new JsonFields(given, $"{name}: weights", "alignment", "distance") : null;
        var profile = new PreferenceProfile(
            Utilities(file["alignment"], $"{name}: alignment", option => option.Distance is null ? option.Alignment : null),
            Utilities(file["distance"], $"{name}: distance", option => option.Alignment is null ? option.Distance : null),
            weights?.Number("alignment", -1, 1) ?? 1,
            weights?.Number("distance", -1, 1) ?? 1);
        if (profile.Alignments.Count + profile.Distances.Count == 0)
            throw new InputException(
                $"{name}: a profile needs utilities under 'alignment' or 'distance', such as {{\"alignment\": {{\"L\": 1}}}}.");
        if (file["gaps"] is not { } custom)
            return profile;

        string[] names = [.. Enum.GetValues<LabelDistance>().Select(LabelOption.NameOf)];
        var fields = new JsonFields(custom, $"{name}: gaps", names);
        double[] gaps = [.. names.Select((key, i) => fields.Number(key, 0, WidestGap) ?? profile.Gaps[i])];
        return gaps[0] < gaps[1] && gaps[1] < gaps[2]
            ? profile with { Gaps = gaps }
            : throw new InputException($"{name}: gaps: they must rise from close to far, and are {string.Join(", ", gaps)}.");
    }

    public static string Write(PreferenceProfile profile)
    {
        static JsonObject Table<T>(IEnumerable<KeyValuePair<T, double>> values, Func<T, string> nameOf) => new(values
            .OrderByDescending(entry => entry.Value).ThenBy(entry => entry.Key)
            .Select(entry => KeyValuePair.Create(nameOf(entry.Key), (JsonNode?)entry.Value)));

        return new JsonObject
        {
            [JsonFields.VersionKey] = JsonFields.Version,
            ["alignment"] = Table(profile.Alignments, alignment => alignment.ToString()),
            ["distance"] = Table(profile.Distances, LabelOption.NameOf),
            ["weights"] = new JsonObject { ["alignment"] = profile.AlignmentWeight, ["distance"] = profile.DistanceWeight },
            ["gaps"] = Table(profile.Gaps.Select((gap, i) => KeyValuePair.Create((LabelDistance)i, gap)), LabelOption.NameOf),
        }.ToJsonString(new() { WriteIndented = true, NewLine = "\n" });
    }

    private static Dictionary<T, double> Utilities<T>(JsonElement? table, string place, Func<LabelOption, T?> attribute)
        where T : struct
    {
        Dictionary<T, double> utilities = [];
        if (table is not { } entries)
            return utilities;
        if (entries.ValueKind != JsonValueKind.Object)
            throw new InputException($"{place}: an object is expected, with a utility for each name.");
        foreach (var entry in entries.EnumerateObject())
        {
            var key = attribute(LabelOption.Parse(entry.Name, place))
                ?? throw new InputException($"{place}: '{Spelling.Shorten(entry.Name)}' belongs to the other attribute.");
            if (!utilities.TryAdd(key, JsonFields.NumberOf(entry.Value, $"{place}: {key}", -LargestUtility, LargestUtility)))
                throw new InputException($"{place}: {key} is given twice. Remove one.");
        }

        return utilities;
    }
}
