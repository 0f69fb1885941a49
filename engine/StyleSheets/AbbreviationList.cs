using System.Text.Json;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// The <c>abbreviations</c> key: an object of words and short forms, or a file that holds one, or a
/// pair on each line.
/// </summary>
internal static class AbbreviationList
{
    private const string Schema = """
        {"anyOf": [
          {"type": "object", "additionalProperties": {"type": "string"}},
          {"type": "string", "minLength": 1}]}
        """;

    public static StyleValue Value { get; } = new(() => Schema, Read);

    public static Dictionary<string, string> Merge(
        IReadOnlyDictionary<string, string> earlier, Dictionary<string, string> later)
    {
        var merged = new Dictionary<string, string>(earlier, StringComparer.OrdinalIgnoreCase);
        foreach (var (word, shortForm) in later)
            merged[word] = shortForm;
        return merged;
    }

    private static Dictionary<string, string> Read(JsonElement json, StyleOrigin at) =>
        json.ValueKind == JsonValueKind.String
            ? ReadFile(json.GetString()!, at)
            : ReadObject(json, at);

    public static Dictionary<string, string> ReadObject(JsonElement json, StyleOrigin at)
    {
        const string Wanted =
            "words and their short forms, such as {\"Street\": \"St\"}, or the name of a file";
        if (json.ValueKind != JsonValueKind.Object)
            throw at.Expected(Wanted, json);
        var entries = new Dictionary<string, string>();
        foreach (var entry in json.EnumerateObject())
        {
            if (entry.Value.ValueKind != JsonValueKind.String || entry.Name.Trim() is "" or "-")
                throw at.At(entry.Name).Expected(
                    "a word with its short form in quotes", entry.Value);
            entries[entry.Name.Trim()] = entry.Value.GetString()!.Trim();
        }
        return entries;
    }

    private static Dictionary<string, string> ReadFile(string path, StyleOrigin at)
    {
        using var stream = at.Open(path, out var fullPath);
        var text = SavedText.Decode(TolerantJson.ReadBounded(stream, fullPath), fullPath);
        var hasJsonEnding = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        if (hasJsonEnding || text.TrimStart().StartsWith('{'))
            return ReadObject(TolerantJson.Parse(text, fullPath), new StyleOrigin(fullPath));
        return ReadPairs(text, fullPath);
    }

    private static Dictionary<string, string> ReadPairs(string text, string path)
    {
        var entries = new Dictionary<string, string>();
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var rawCells = lines[i].Split([',', ';', '\t', '=']);
            var cells = Array.ConvertAll(rawCells, cell => cell.Trim().Trim('"'));
            if (cells.All(cell => cell.Length == 0) || cells[0].StartsWith('#'))
                continue;
            var isPair = cells.Length >= 2 && cells.Skip(2).All(cell => cell.Length == 0);
            if (!isPair || cells[0] is "" or "-")
            {
                throw new InputException(
                    $"{path}: line {i + 1}: expected a word and its short form, such as Street,St.");
            }
            entries[cells[0]] = cells[1];
        }
        return entries;
    }
}
