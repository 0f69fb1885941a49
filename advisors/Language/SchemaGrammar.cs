using System.Text.Json;

namespace MapLabel.Advisors.Language;

/// <summary>
/// Turns the schemas of our own questions into llama.cpp's grammar notation. Every repetition in a
/// schema is bounded, so its reply always ends. A malformed grammar crashes the process, so no user's text may
/// come here.
/// </summary>
internal static class SchemaGrammar
{
    private const int DeepestNesting = 16;

    // White space is bounded, because a greedy model may write it for ever.
    private const string Scalars = """
        space ::= | " " | "\n" [ \t]{0,40}
        string ::= "\"" ([^"\\\x00-\x1F] | "\\" (["\\/bfnrt] | "u" [0-9a-fA-F]{4}))* "\""
        number ::= "-"? ("0" | [1-9] [0-9]{0,15}) ("." [0-9]{1,16})? ([eE] [-+]? [0-9]{1,3})?
        value0 ::= string | number | "true" | "false" | "null"

        """;

    private static readonly string AnyObject =
        $"root ::= object{DeepestNesting}\n{Scalars}{string.Concat(Enumerable.Range(1, DeepestNesting).Select(Level))}";

    /// <param name="schema">Null allows any one object.</param>
    public static string For(JsonElement? schema) =>
        schema is { } shape ? $"root ::= {Expression(shape)}\n" : AnyObject;

    /// <summary>The rules for values that nest at most so deep.</summary>
    private static string Level(int depth) => $$"""
        member{{depth}} ::= string ":" space value{{depth - 1}}
        object{{depth}} ::= "{" space (member{{depth}} ("," space member{{depth}})* space)? "}"
        array{{depth}} ::= "[" space (value{{depth - 1}} ("," space value{{depth - 1}})* space)? "]"
        value{{depth}} ::= value0 | object{{depth}} | array{{depth}}

        """;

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
