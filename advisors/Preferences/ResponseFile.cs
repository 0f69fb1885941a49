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
        if (rankings.Count == 0)
            throw new InputException($"{name}: there are no choices or rankings in it.");
        return new(rankings);
    }

    public static byte[] BytesOf(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder, not a file.");
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file.");
        using var stream = File.OpenRead(path);
        return TolerantJson.ReadBounded(stream, path);
    }

    private static IEnumerable<Ranking> FromJson(JsonElement root, string name)
    {
        if (root.ValueKind == JsonValueKind.Array)
            return Answers(root, $"{name}: ");
        var file = new JsonFields(root, name, JsonFields.VersionKey, "choices", "rankings");
        var choices = Answers(file["choices"], $"{name}: choices");
        return choices.Concat(Answers(file["rankings"], $"{name}: rankings"));
    }

    private static IEnumerable<Ranking> Answers(JsonElement? list, string place) =>
        JsonFields.ItemsOf(list, place).Select(answer => RankingOf(answer.Item, answer.Place));

    private static Ranking RankingOf(JsonElement answer, string place) =>
        Ranking.Checked([.. OptionsOf(answer, place)], place);

    private static IEnumerable<LabelOption> OptionsOf(JsonElement answer, string place)
    {
        if (answer.ValueKind == JsonValueKind.Array)
            return JsonFields.ItemsOf(answer, place).Select(
                each => OptionOf(each.Item, each.Place));
        var choice = new JsonFields(answer, place, "chosen", "rejected");
        LabelOption Required(string key)
        {
            var option = choice[key] ?? throw new InputException($"{place}: '{key}' is missing.");
            return OptionOf(option, $"{place}.{key}");
        }
        return [Required("chosen"), Required("rejected")];
    }

    private static LabelOption OptionOf(JsonElement option, string place)
    {
        if (option.ValueKind != JsonValueKind.Object)
            return LabelOption.Parse(option.ToString(), place);
        var fields = new JsonFields(option, place, "alignment", "distance");
        return LabelOption.Parse($"{fields["alignment"]} {fields["distance"]}".Trim(), place);
    }
}
