using System.Drawing;
using System.Globalization;
using System.Text.Json;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// A sort of value: its JSON Schema, and the reader that checks it. What is read is plain (null, a boolean, a double, a string,
/// an array of strings or a dictionary of them), and reads the same when it has been written back as JSON.
/// </summary>
internal sealed record StyleValue(Func<string> Schema, Func<JsonElement, StyleOrigin, object?> Read)
{
    private static readonly string[] FontEndings = [".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2"];

    public static StyleValue Flag { get; } = new(() => """{"type":"boolean"}""", (json, at) =>
        json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : throw at.Expected("true or false", json));

    public static StyleValue Colour { get; } = new(
        () => """{"type":"string","pattern":"^(#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})|[a-zA-Z]+)$"}""", ReadColour);

    public static StyleValue Font { get; } = new(() => """{"type":"string","minLength":1}""", ReadFont);

    public static StyleValue Number(double least, double most, bool whole = false) => new(
        () => FormattableString.Invariant($$"""{"type":"{{(whole ? "integer" : "number")}}","minimum":{{least}},"maximum":{{most}}}"""),
        (json, at) =>
        {
            var isNumber = json.ValueKind == JsonValueKind.Number;
            var number = isNumber ? json.GetDouble() : double.NaN;
            var nearest = Math.Clamp(whole ? Math.Round(number) : number, least, most);
            if (nearest == number)
                return number;
            var range = FormattableString.Invariant($"a {(whole ? "whole " : "")}number from {least} to {most}");
            throw isNumber
                ? at.Error(FormattableString.Invariant($"{number} is not {range}. The nearest valid value is {nearest}."))
                : at.Expected($"{range}, without quotes or unit", json);
        });

    public static StyleValue Choice(string[] names) => new(() => $$"""{"enum":["{{string.Join("\",\"", names)}}"]}""", (json, at) =>
    {
        if (json.ValueKind != JsonValueKind.String)
            throw at.Expected($"one of {string.Join(", ", names)}", json);
        var word = json.GetString()!.Trim();
        return Array.Find(names, name => name.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw at.Error($"'{Spelling.Shorten(word)}' is not valid here. {Spelling.Suggest(word, names)}");
    });

    public static bool IsFontFile(string font) =>
        font.AsSpan().ContainsAny('/', '\\', ':') || FontEndings.Any(ending => font.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>A list of such strings without repeats. One string alone is a list of one.</summary>
    public StyleValue List(bool mayBeEmpty = false) => new(
        () => $$"""{"anyOf":[{"type":"array","items":{{Schema()}},"minItems":{{(mayBeEmpty ? 0 : 1)}}},{{Schema()}}]}""",
        (json, at) =>
        {
            if (json.ValueKind != JsonValueKind.Array)
                return new[] { (string)Read(json, at)! };
            var items = new List<string>();
            foreach (var item in json.EnumerateArray())
                items.Add((string)Read(item, at.At(items.Count))!);
            return items.Count > 0 || mayBeEmpty ? items.Distinct().ToArray() : throw at.Error("the list needs at least one entry.");
        });

    /// <summary>Also takes one JSON literal, such as <c>null</c> or <c>"any"</c>, which stands for <paramref name="meaning"/>.</summary>
    public StyleValue Or(string literal, object? meaning) => new(
        () => $$"""{"anyOf":[{{Schema()}},{"const":{{literal}}}]}""",
        (json, at) =>
        {
            try
            {
                return json.GetRawText().Equals(literal, StringComparison.OrdinalIgnoreCase) ? meaning : Read(json, at);
            }
            catch (InputException error) when (literal != "null")
            {
                throw new InputException($"{error.Message} The value may also be {literal}.", error);
            }
        });

    public StyleValue OrNull() => Or("null", null);

    private static string ReadColour(JsonElement json, StyleOrigin at)
    {
        var text = json.ValueKind == JsonValueKind.String ? json.GetString()!.Trim().ToLowerInvariant() : "";
        if (text is ['#', .. var digits] && digits.Length is 3 or 4 or 6 or 8 && digits.All(char.IsAsciiHexDigit))
            return digits.Length > 4 ? text : "#" + string.Concat(digits.Select(digit => new string(digit, 2)));
        var isName = text.Length > 0 && text.All(char.IsAsciiLetter);
        return isName ? NamedColour(text, at) : throw at.Expected("a colour such as \"#336699\" or \"navy\"", json);
    }

    private static string NamedColour(string name, StyleOrigin at)
    {
        var colour = Color.FromName(name.Replace("grey", "gray", StringComparison.Ordinal));
        if (colour is { IsKnownColor: true, IsSystemColor: false })
            return string.Create(CultureInfo.InvariantCulture, $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}{(colour.A == 0 ? "00" : "")}");
        var names = Enum.GetValues<KnownColor>().Select(Color.FromKnownColor).Where(known => !known.IsSystemColor);
        throw at.Error(
            $"'{Spelling.Shorten(name)}' is not a colour. {Spelling.Suggest(name, names.Select(known => known.Name.ToLowerInvariant()))}");
    }

    private static string ReadFont(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind != JsonValueKind.String || json.GetString()!.Trim() is not { Length: > 0 } font)
            throw at.Expected("a font file or a family name", json);
        if (at.IsStored || !IsFontFile(font))
            return font;
        at.Open(font, out var fullPath).Dispose();
        return fullPath;
    }
}
