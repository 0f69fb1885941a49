using System.Text.Json;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>The <c>abbreviations</c> key: an object of words and short forms, or a file that holds one, or a pair on each line.</summary>
internal static class AbbreviationList
{
    public static StyleValue Value { get; } = new(
        () => """{"anyOf":[{"type":"object","additionalProperties":{"type":"string"}},{"type":"string","minLength":1}]}""",
        (json, at) => json.ValueKind == JsonValueKind.String ? ReadFile(json.GetString()!, at) : ReadObject(json, at));

    public static Dictionary<string, string> Merge(IReadOnlyDictionary<string, string> earlier, Dictionary<string, string> later)
    {
        var merged = new Dictionary<string, string>(earlier, StringComparer.OrdinalIgnoreCase);
        foreach (var (word, shortForm) in later)
            merged[word] = shortForm;
        return merged;
    }

    private static Dictionary<string, string> ReadObject(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind != JsonValueKind.Object)
            throw at.Expected("words and their short forms, such as {\"Street\": \"St\"}, or the name of a file", json);
        var entries = new Dictionary<string, string>();
        foreach (var entry in json.EnumerateObject())
        {
            if (entry.Value.ValueKind != JsonValueKind.String || entry.Name.Trim() is "" or "-")
                throw at.At(entry.Name).Expected("a word with its short form in quotes", entry.Value);
            entries[entry.Name.Trim()] = entry.Value.GetString()!.Trim();
        }
        return entries;
    }

    private static Dictionary<string, string> ReadFile(string path, StyleOrigin at)
    {
        using var stream = at.Open(path, out var fullPath);
        var text = SavedText.Decode(TolerantJson.ReadBounded(stream, fullPath), fullPath);
        if (text.TrimStart().StartsWith('{') || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            return ReadObject(TolerantJson.Parse(text, fullPath), new StyleOrigin(fullPath));

        var entries = new Dictionary<string, string>();
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            var cells = lines[i].Split([',', ';', '\t', '=']).Select(cell => cell.Trim().Trim('"')).ToArray();
            if (cells.All(cell => cell.Length == 0) || cells[0].StartsWith('#'))
                continue;
            if (cells.Length < 2 || cells[0] is "" or "-" || cells.Skip(2).Any(cell => cell.Length > 0))
                throw new InputException($"{fullPath}: line {i + 1}: expected a word and its short form, such as Street,St.");
            entries[cells[0]] = cells[1];
        }
        return entries;
    }
}
