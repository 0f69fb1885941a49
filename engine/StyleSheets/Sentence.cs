using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>One sentence of the guidelines that a style was made from.</summary>
internal sealed record Sentence(string Section, string Text)
{
    private static readonly string[] Members = ["section", "text", "reason", "remark"];

    /// <summary>Why it, or a part of it, has no rule. Null if its rules say it all.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether it asks nothing of this map's labels, so that it needs no rule.</summary>
    public bool IsRemark { get; init; }

    /// <summary>The same in every process, and with or without its full stop.</summary>
    public uint Number()
    {
        const uint FnvBasis = 2166136261;
        const uint FnvPrime = 16777619;
        return $"{Section}\n{Text}".TrimEnd(' ', '.').Aggregate(FnvBasis, (hash, sign) => (hash ^ sign) * FnvPrime);
    }

    public static List<Sentence> ReadAll(JsonElement json, StyleOrigin at) => json.ValueKind == JsonValueKind.Array
        ? [.. json.EnumerateArray().Select((item, index) => Read(item, at.At(index)))]
        : throw at.Expected("a list such as [{\"section\": \"Hotels\", \"text\": \"Hotels are grey.\"}]", json);

    /// <summary>The sentences that a rule names by its <c>section</c> and <c>cites</c>.</summary>
    public static List<Sentence> CitedBy(JsonElement rule, StyleOrigin at)
    {
        var section = TextIn(rule, "section", at) ?? "";
        if (!rule.TryGetProperty("cites", out var cites))
            return [];

        Sentence Cited(JsonElement text) => text.ValueKind == JsonValueKind.String
            ? new Sentence(section, text.GetString()!)
            : throw at.At("cites").Expected("a sentence in quotes, or a list of them", text);

        return cites.ValueKind == JsonValueKind.Array
            ? [.. cites.EnumerateArray().Select(Cited).Distinct()]
            : [Cited(cites)];
    }

    /// <summary>Null if the object has no such member.</summary>
    public static string? TextIn(JsonElement json, string name, StyleOrigin at)
    {
        if (!json.TryGetProperty(name, out var text))
            return null;
        return text.ValueKind == JsonValueKind.String ? text.GetString() : throw at.At(name).Expected("a text", text);
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject { ["section"] = Section, ["text"] = Text };
        if (Reason is not null)
            json["reason"] = Reason;
        if (IsRemark)
            json["remark"] = true;
        return json;
    }

    private static Sentence Read(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind != JsonValueKind.Object || TextIn(json, "text", at) is not { } text)
            throw at.Expected("an object with a \"text\"", json);
        foreach (var member in json.EnumerateObject().Where(member => !Members.Contains(member.Name)))
            throw at.At(member.Name).Error($"unknown key. {Spelling.Suggest(member.Name, Members)}");

        return new Sentence(TextIn(json, "section", at) ?? "", text)
        {
            Reason = TextIn(json, "reason", at),
            IsRemark = json.TryGetProperty("remark", out var flag)
                && StyleValue.Flag.Read(flag, at.At("remark")) is true,
        };
    }
}
