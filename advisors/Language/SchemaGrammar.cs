using System.Text.Json;

namespace MapLabel.Advisors.Language;

/// <summary>
/// Turns the schemas of our own questions into llama.cpp's grammar notation. Every repetition is
/// bounded, so a reply always ends. A malformed grammar crashes the process, so no user's text may
/// come here.
/// </summary>
internal static class SchemaGrammar
{
    public static string For(JsonElement schema) => $"root ::= {Expression(schema)}\n";

    private static string Expression(JsonElement schema)
    {
        if (schema.TryGetProperty("anyOf", out var options))
            return Either(options.EnumerateArray().Select(Expression));
        if (schema.TryGetProperty("enum", out var names))
            return Either(names.EnumerateArray().Select(name => Literal(name.GetRawText())));
        return schema.GetProperty("type").GetString() switch
        {
            "object" => Members(schema.GetProperty("properties")),
            "array" => ListOf(Expression(schema.GetProperty("items"))),
            "integer" => "(\"-\"? (\"0\" | [1-9] [0-9]{0,3}))",
            "number" => "((\"0\" | [1-9] [0-9]{0,3}) (\".\" [0-9])?)",
            "boolean" => Either([Literal("true"), Literal("false")]),
            "null" => Literal("null"),
            // The only free strings that we ask for are colours.
            _ => $"({Literal("\"#")} [0-9a-f]{{6}} {Literal("\"")})",
        };
    }

    // Eight items are enough for a list of all positions round a point.
    private static string ListOf(string item) => $"(\"[\" {item} (\", \" {item}){{0,7}} \"]\")";

    private static string Member(JsonProperty member)
    {
        var key = Literal($"\"{member.Name}\": ");
        return $"{key} {Expression(member.Value)}";
    }

    private static string Members(JsonElement properties)
    {
        var members = properties.EnumerateObject().Select(Member);
        return $"(\"{{\" {string.Join(" \", \" ", members)} \"}}\")";
    }

    private static string Either(IEnumerable<string> options) => $"({string.Join(" | ", options)})";

    private static string Literal(string text) =>
        $"\"{text.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
