using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Settings;

namespace MapLabel.Advisors.Preferences;

/// <summary>Reads a reader's choices and rankings, from JSON or from a table.</summary>
internal static class ResponseFile
{
    public static Responses Read(string path) => Read(BytesOf(path), path);

    public static Responses Read(ReadOnlySpan<byte> bytes, string name)
    {
        var text = SavedText.Decode(bytes);
        List<Ranking> rankings = text.AsSpan().TrimStart() is ['{' or '[' or '/', ..]
            ? [.. FromJson(TolerantJson.Parse(bytes, name), name)]
            : ResponseTable.Read(text, name);
        return rankings.Count > 0 ? new(rankings) : throw new InputException($"{name}: there are no choices or rankings in it.");
    }

    public static byte[] BytesOf(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: {(Directory.Exists(path) ? "this is a folder, not a file" : "no such file")}.");
        using var stream = File.OpenRead(path);
        return TolerantJson.ReadBounded(stream, path);
    }

    private static IEnumerable<Ranking> FromJson(JsonElement root, string name)
    {
        if (root.ValueKind == JsonValueKind.Array)
            return Answers(root, $"{name}: ");
        var file = new JsonFields(root, name, JsonFields.VersionKey, "choices", "rankings");
        return Answers(file["choices"], $"{name}: choices").Concat(Answers(file["rankings"], $"{name}: rankings"));
    }

    private static IEnumerable<Ranking> Answers(JsonElement? list, string place) =>
        JsonFields.ItemsOf(list, place).Select(answer => Ranking.Checked([.. OptionsOf(answer.Item, answer.Place)], answer.Place));

    private static IEnumerable<LabelOption> OptionsOf(JsonElement answer, string place)
    {
        if (answer.ValueKind == JsonValueKind.Array)
            return JsonFields.ItemsOf(answer, place).Select(option => OptionOf(option.Item, option.Place));
        string[] keys = ["chosen", "rejected"];
        var choice = new JsonFields(answer, place, keys);
        return keys.Select(key => OptionOf(choice[key] ?? throw new InputException($"{place}: '{key}' is missing."), $"{place}.{key}"));
    }

    private static LabelOption OptionOf(JsonElement option, string place)
    {
        if (option.ValueKind != JsonValueKind.Object)
            return LabelOption.Parse(option.ToString(), place);
        var fields = new JsonFields(option, place, "alignment", "distance");
        return LabelOption.Parse($"{fields["alignment"]} {fields["distance"]}".Trim(), place);
    }
}
