using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MapLabel.Engine.Settings;

/// <summary>Writes JSON on one line as a person would: with spaces, and with accents as they are.</summary>
internal static class CompactJson
{
    private static readonly JsonSerializerOptions Plain =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(JsonNode? json) => json switch
    {
        JsonObject members => $"{{{string.Join(", ", members.Select(each => Member(each.Key, each.Value)))}}}",
        JsonArray items => $"[{string.Join(", ", items.Select(Of))}]",
        _ => json?.ToJsonString(Plain) ?? "null",
    };

    public static string Member(string name, JsonNode? value) => $"{Of(name)}: {Of(value)}";
}
