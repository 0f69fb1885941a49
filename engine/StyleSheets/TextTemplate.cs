using System.Globalization;
using System.Text;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// A label's text from its fields. <c>{name:en|name}</c> is the first of those fields that has a value, and of several
/// templates the first that can be filled is used. A template without braces is a field's name.
/// </summary>
internal sealed class TextTemplate(string[] templates)
{
    private readonly Part[][] choices = [.. templates.Select(template => Split(template, StyleOrigin.Stored))];

    public static StyleValue Value { get; } = new(() => """{"type":"string","minLength":1}""", (json, at) =>
    {
        if (json.ValueKind != System.Text.Json.JsonValueKind.String || string.IsNullOrWhiteSpace(json.GetString()))
            throw at.Expected("a template such as \"{name:en|name}\"", json);
        Split(json.GetString()!, at);
        return json.GetString();
    });

    public IEnumerable<string> Fields => choices.SelectMany(parts => parts).SelectMany(part => part.Fields);

    public static string? TextOf(object? value) => value switch
    {
        string text => Names.IsBlank(text) ? null : text,
        double number => number.ToString(CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        _ => null,
    };

    public string? Fill(IReadOnlyDictionary<string, object> fields)
    {
        foreach (var parts in choices)
        {
            string? text = "";
            for (var i = 0; i < parts.Length && text is not null; i++)
                text = parts[i].Fill(fields) is { } piece ? text + piece : null;
            if (text is not null)
                return text;
        }
        return null;
    }

    private static Part[] Split(string template, StyleOrigin at)
    {
        if (!template.AsSpan().ContainsAny('{', '}'))
            template = $"{{{template}}}";
        var parts = new List<Part>();
        var literal = new StringBuilder();
        for (var i = 0; i < template.Length; i++)
        {
            var isBrace = template[i] is '{' or '}';
            if (!isBrace || (i + 1 < template.Length && template[i + 1] == template[i]))
            {
                literal.Append(template[isBrace ? i++ : i]);
                continue;
            }
            var end = template[i] == '{' ? template.IndexOf('}', i) : -1;
            var names = end < 0 ? [""] : template[(i + 1)..end].Split('|', StringSplitOptions.TrimEntries);
            if (names.Any(name => name.Length == 0 || name.Contains('{')))
                throw at.Error($"the brace at character {i + 1} of '{Spelling.Shorten(template)}' holds no field, as {{name}} does.");
            parts.Add(new Part(literal.ToString(), names));
            literal.Clear();
            i = end;
        }
        return literal.Length == 0 ? [.. parts] : [.. parts, new Part(literal.ToString(), [])];
    }

    private sealed record Part(string Before, string[] Fields)
    {
        public string? Fill(IReadOnlyDictionary<string, object> fields)
        {
            foreach (var name in Fields)
            {
                if (TextOf(fields.GetValueOrDefault(name)) is { } value)
                    return Before + value;
            }
            return Fields.Length == 0 ? Before : null;
        }
    }
}
