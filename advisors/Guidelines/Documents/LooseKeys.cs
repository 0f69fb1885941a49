using System.Text.Json;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>
/// Adds the braces and quotes that a style block in a document may leave out, line for line, so
/// that errors keep their place. This is not YAML, which would take a colour's <c>#</c> for a
/// comment.
/// </summary>
internal static class LooseKeys
{
    /// <param name="block">
    /// A JSON object, or its keys without the braces, or a <c>key: value</c> on each line.
    /// </param>
    public static string AsJson(string block)
    {
        var start = block.TrimStart();
        if (start.StartsWith('{') || start.StartsWith('/'))
            return block;
        if (start.StartsWith('"'))
            return $"{{{block}\n}}";
        var members = block.Split('\n').Select(AsMember);
        return $"{{{string.Join('\n', members)}\n}}";
    }

    private static string AsMember(string line)
    {
        if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            return line;
        return $"{Quoted(key)}: {AsValue(value.TrimEnd(','))},";
    }

    private static string AsValue(string value) => value switch
    {
        "true" or "false" or "null" or ['"' or '{', ..] or ['[', '{' or ']', ..] => value,
        ['[', .. var items, ']'] => AsList(items),
        _ when IsNumber(value) => value,
        _ => Quoted(value.Trim('\'')),
    };

    private static string AsList(string items)
    {
        var values = items.Split(',', StringSplitOptions.TrimEntries).Select(AsValue);
        return $"[{string.Join(", ", values)}]";
    }

    private static bool IsNumber(string value) =>
        value.Length > 0 && value.All(letter => char.IsAsciiDigit(letter) || letter is '.' or '-');

    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
