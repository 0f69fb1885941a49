using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using MapLabel.Engine.Expressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// A label's text from its fields. <c>{name:en|name}</c> is the first of those fields that has a
/// value, and of several templates the first that can be filled is used. A template without braces
/// is a field's name. <c>{ele:0.0}</c> rounds a number.
/// </summary>
internal sealed class TextTemplate(string[] templates)
{
    /// <summary>By the very string that a style holds, so that each goes with its style.</summary>
    private static readonly ConditionalWeakTable<string, TextTemplate> Parsed = [];

    private readonly Part[][] choices =
        [.. templates.Select(template => Split(template, StyleOrigin.Stored))];

    private readonly bool hasBreaks = templates.Any(template => template.Contains('\n'));

    public static StyleValue Value { get; } =
        new(() => """{"type":"string","minLength":1}""", Read) { Computation = Computation.Label };

    /// <summary>
    /// The expression whose result it reads from the <see cref="ComputedFields"/>. Null for a user's template.
    /// </summary>
    public Expression? Source { get; init; }

    /// <summary>The feature's own fields that the text is known to come from.</summary>
    public IEnumerable<string> Fields => Source is null
        ? choices.SelectMany(parts => parts).SelectMany(part => part.Fields).Select(each => each.Name)
        : Source.Fields?.Order(StringComparer.Ordinal).ToArray() ?? [];

    /// <summary>Whether it may name a feature that has no name.</summary>
    public bool GivesText => Source is not null || Fields.Any();

    public static TextTemplate Of(string template) => Parsed.GetValue(template, text => new TextTemplate([text]));

    /// <summary>Whether a feature with some fields would get a text. Of an expression, whether it might.</summary>
    public bool CanFill(Func<string, bool> has) => Source is null
        ? choices.Any(parts => parts.All(part => part.Fields.Length == 0 || part.Fields.Any(field => has(field.Name))))
        : Source.Fields?.Any(has) ?? true;

    public static string? TextOf(object? value) => value switch
    {
        string text => Names.IsBlank(text) ? null : text,
        double number => Names.OfNumber(number),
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

    private string? FillAll(Part[] parts, IReadOnlyDictionary<string, object> fields)
    {
        var text = "";
        foreach (var part in parts)
        {
            if (part.Fill(fields, hasBreaks) is not { } piece)
                return null;
            text += piece;
        }
        return hasBreaks && parts.Count(part => part.IsName) > 1 ? WithoutRepeatedNames(text) : text;
    }

    /// <summary>Many places have the same name in both languages of a map. The second may stand in brackets.</summary>
    private static string WithoutRepeatedNames(string text) =>
        string.Join('\n', text.Split('\n').DistinctBy(line => line.Trim(' ', '(', ')', '[', ']')));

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
            parts.Add(new Part(literal.ToString(), Array.ConvertAll(names, Field.Of)));
            literal.Clear();
            i = end;
        }
        return literal.Length == 0 ? [.. parts] : [.. parts, new Part(literal.ToString(), [])];
    }

    private sealed record Part(string Before, Field[] Fields)
    {
        public bool IsName { get; } =
            Array.Exists(Fields, field => field.Name.Contains("name", StringComparison.OrdinalIgnoreCase));

        /// <param name="hasBreaks">Whether the template breaks lines. Only it may, not the values.</param>
        public string? Fill(IReadOnlyDictionary<string, object> fields, bool hasBreaks)
        {
            foreach (var field in Fields)
            {
                if (field.TextIn(fields) is { } value)
                    return Before + (hasBreaks ? value.Replace('\n', ' ') : value);
            }

            return Fields.Length == 0 ? Before : null;
        }
    }

    /// <param name="Format">Such as <c>0.0</c> or <c>#,##0</c>.</param>
    private sealed record Field(string Name, string? Format)
    {
        /// <summary>Fields such as <c>name:en</c> have colons too, so only the signs of a format make one.</summary>
        public static Field Of(string text) => text.LastIndexOf(':') is > 0 and var colon && text[(colon + 1)..] is var format
            && format.AsSpan().ContainsAny("0#") && !format.AsSpan().ContainsAnyExcept("0#.,")
            ? new Field(text[..colon], format)
            : new Field(text, Format: null);

        public string? TextIn(IReadOnlyDictionary<string, object> fields)
        {
            if (Format is null)
                return TextOf(fields.GetValueOrDefault(Name));
            if (TextOf(fields.GetValueOrDefault($"{Name}:{Format}")) is { } ofWholeName)
                return ofWholeName;

            var value = fields.GetValueOrDefault(Name);
            var rounded = FieldValues.NumberOf(value)?.ToString(Format, CultureInfo.InvariantCulture);
            var isNegativeZero = rounded is ['-', ..] && !rounded.AsSpan().ContainsAnyInRange('1', '9');
            return isNegativeZero ? rounded![1..] : rounded ?? TextOf(value);
        }
    }
}
