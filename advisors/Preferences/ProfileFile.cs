using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Preferences;

/// <summary>The stored form of a profile.</summary>
internal static class ProfileFile
{
    private const double LargestUtility = 1e6;
    private const double WidestGap = 200;

    public static PreferenceProfile Read(JsonElement root, string name)
    {
        if (HoldsAnswers(root))
        {
            throw new InputException($"{name}: these are a reader's answers. "
                + "'maplabel preferences fit' turns them into a profile.");
        }

        var file = new JsonFields(
            root, name, JsonFields.VersionKey, "alignment", "distance", "weights", "gaps");
        var weights = file["weights"] is { } given
            ? new JsonFields(given, $"{name}: weights", "alignment", "distance")
            : null;
        var profile = new PreferenceProfile(
            Utilities(file["alignment"], $"{name}: alignment", AlignmentAlone),
            Utilities(file["distance"], $"{name}: distance", DistanceAlone),
            weights?.Number("alignment", -1, 1) ?? 1,
            weights?.Number("distance", -1, 1) ?? 1);
        if (profile.Alignments.Count + profile.Distances.Count == 0)
        {
            throw new InputException($"{name}: a profile needs utilities under 'alignment' or "
                + "'distance', such as {\"alignment\": {\"L\": 1}}.");
        }
        if (file["gaps"] is not { } gaps)
            return profile;
        return profile with { Gaps = ReadGaps(gaps, $"{name}: gaps", profile.Gaps) };
    }

    public static string Write(PreferenceProfile profile)
    {
        var gaps = profile.Gaps.Select((gap, i) => KeyValuePair.Create((LabelDistance)i, gap));
        var file = new JsonObject
        {
            [JsonFields.VersionKey] = JsonFields.Version,
            ["alignment"] = Table(profile.Alignments, alignment => alignment.ToString()),
            ["distance"] = Table(profile.Distances, LabelOption.NameOf),
            ["weights"] = new JsonObject
            {
                ["alignment"] = profile.AlignmentWeight,
                ["distance"] = profile.DistanceWeight,
            },
            ["gaps"] = Table(gaps, LabelOption.NameOf),
        };
        return file.ToJsonString(new() { WriteIndented = true, NewLine = "\n" });
    }

    private static bool HoldsAnswers(JsonElement root) => root.ValueKind == JsonValueKind.Object
        && (root.TryGetProperty("choices", out _) || root.TryGetProperty("rankings", out _));

    private static Position? AlignmentAlone(LabelOption option) =>
        option.Distance is null ? option.Alignment : null;

    private static LabelDistance? DistanceAlone(LabelOption option) =>
        option.Alignment is null ? option.Distance : null;

    private static double[] ReadGaps(JsonElement json, string place, IReadOnlyList<double> usual)
    {
        string[] names = [.. Enum.GetValues<LabelDistance>().Select(LabelOption.NameOf)];
        var fields = new JsonFields(json, place, names);
        double[] gaps = [.. names.Select((key, i) => fields.Number(key, 0, WidestGap) ?? usual[i])];
        if (gaps[0] < gaps[1] && gaps[1] < gaps[2])
            return gaps;
        throw new InputException(
            $"{place}: they must rise from close to far, and are {string.Join(", ", gaps)}.");
    }

    private static JsonObject Table<T>(
        IEnumerable<KeyValuePair<T, double>> values, Func<T, string> nameOf)
    {
        var table = new JsonObject();
        var falling = values.OrderByDescending(entry => entry.Value).ThenBy(entry => entry.Key);
        foreach (var (key, value) in falling)
            table[nameOf(key)] = value;
        return table;
    }

    private static Dictionary<T, double> Utilities<T>(
        JsonElement? table, string place, Func<LabelOption, T?> attribute)
        where T : struct
    {
        Dictionary<T, double> utilities = [];
        if (table is not { } entries)
            return utilities;
        if (entries.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(
                $"{place}: an object is expected, with a utility for each name.");
        }
        foreach (var entry in entries.EnumerateObject())
        {
            var key = attribute(LabelOption.Parse(entry.Name, place)) ?? throw new InputException(
                $"{place}: '{Spelling.Shorten(entry.Name)}' belongs to the other attribute.");
            var utility =
                JsonFields.NumberOf(
                    entry.Value, $"{place}: {key}", -LargestUtility, LargestUtility);
            if (!utilities.TryAdd(key, utility))
                throw new InputException($"{place}: {key} is given twice. Remove one.");
        }

        return utilities;
    }
}
