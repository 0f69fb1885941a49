using System.Globalization;
using System.Text;
using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// A label's text from its fields. <c>{name:en|name}</c> is the first of those fields that has a
/// value, and of several templates the first that can be filled is used. A template without braces
/// is a field's name.
/// </summary>
internal sealed class TextTemplate(string[] templates)
{
    private readonly Part[][] choices =
        [.. templates.Select(template => Split(template, StyleOrigin.Stored))];

    public static StyleValue Value { get; } =
        new(() => """{"type":"string","minLength":1}""", Read);

    public IEnumerable<string> Fields =>
        choices.SelectMany(parts => parts).SelectMany(part => part.Fields);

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
            if (FillAll(parts, fields) is { } text)
                return text;
        }
        return null;
    }

    private static string? FillAll(Part[] parts, IReadOnlyDictionary<string, object> fields)
    {
        var text = "";
        foreach (var part in parts)
        {
            if (part.Fill(fields) is not { } piece)
                return null;
            text += piece;
        }
        return text;
    }

    private static string Read(JsonElement json, StyleOrigin at)
    {
        var template = json.ValueKind == JsonValueKind.String ? json.GetString() : null;
        if (string.IsNullOrWhiteSpace(template))
            throw at.Expected("a template such as \"{name:en|name}\"", json);
        Split(template, at);
        return template;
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
            var isDoubled = isBrace && i + 1 < template.Length && template[i + 1] == template[i];
            if (!isBrace || isDoubled)
            {
                literal.Append(template[i]);
                if (isDoubled)
                    i++;
                continue;
            }
            var end = template[i] == '{' ? template.IndexOf('}', i) : -1;
            var inside = end < 0 ? "" : template[(i + 1)..end];
            var names = inside.Split('|', StringSplitOptions.TrimEntries);
            if (names.Any(name => name.Length == 0 || name.Contains('{')))
            {
                throw at.Error($"the brace at character {i + 1} of '{Spelling.Shorten(template)}' "
                    + "holds no field, as {name} does.");
            }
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
