using System.Drawing;
using System.Globalization;
using System.Text.Json;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>Both ends belong to it.</summary>
internal sealed record NumberRange(double Least, double Most)
{
    public bool Contains(double number) => number >= Least && number <= Most;

    public double Clamp(double number) => Math.Clamp(number, Least, Most);

    public override string ToString() => FormattableString.Invariant($"{Least} to {Most}");
}

/// <summary>
/// A sort of value: its JSON Schema, and the reader that checks it. What is read is plain (null, a
/// boolean, a double, a string, an array of strings, a dictionary of them, or relations), and reads the same
/// when it has been written back as JSON.
/// </summary>
internal sealed record StyleValue(Func<string> Schema, Func<JsonElement, StyleOrigin, object?> Read)
{
    // How finely a number that an expression gives is rounded.
    public const int Halves = 2;
    public const int Eighths = 8;
    public const int Tenths = 10;
    public const int Hundredths = 100;

    private const string ColourPattern =
        "^(#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})|[a-zA-Z]+)$";

    public static StyleValue Flag { get; } =
        new(() => """{"type":"boolean"}""", (json, at) => ReadFlag(json, at)) { Computation = Computation.Flag };

    public static StyleValue Colour { get; } =
        new(() => $$"""{"type":"string","pattern":"{{ColourPattern}}"}""", ReadColour)
        {
            Computation = Computation.Colour,
        };

    public static StyleValue Font { get; } =
        new(() => """{"type":"string","minLength":1}""", ReadFont) { Computation = Computation.Font };

    public static StyleValue LanguageTag { get; } =
        new(() => """{"type":"string","pattern":"^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8})*$"}""", ReadLanguage)
        {
            Computation = Computation.Language,
        };

    /// <summary>Null unless it takes a number.</summary>
    public NumberRange? Range { get; private init; }

    public bool IsLength { get; private init; }

    /// <summary>Null if it cannot be given as an expression.</summary>
    public Computation? Computation { get; init; }

    /// <param name="parts">What an expression gives is rounded to one in so many, unless it must be whole.</param>
    public static StyleValue Number(double least, double most, bool whole = false, int parts = Tenths)
    {
        var range = new NumberRange(least, most);
        var type = whole ? "integer" : "number";
        string NumberSchema() => FormattableString.Invariant(
            $$"""{"type":"{{type}}","minimum":{{least}},"maximum":{{most}}}""");
        return new(NumberSchema, (json, at) => ReadNumber(json, at, range, whole))
        {
            Range = range,
            Computation = Computation.Number(range, whole ? 1 : parts),
        };
    }

    /// <summary>A number of px, which may also be written with a unit of the paper.</summary>
    public static StyleValue Length(double least, double most)
    {
        var pixels = Number(least, most);
        return pixels with
        {
            Schema = () => $$"""{"anyOf":[{{pixels.Schema()}},{"type":"string","pattern":"{{Units.PaperPattern}}"}]}""",
            Read = (json, at) => json.ValueKind == JsonValueKind.Number
                ? pixels.Read(json, at)
                : ReadWithUnit(json, at, pixels.Range!),
            IsLength = true,
        };
    }

    public static StyleValue Choice(string[] names) => new(
        () => $$"""{"enum":["{{string.Join("\",\"", names)}}"]}""",
        (json, at) => ReadChoice(json, at, names))
    {
        Computation = Computation.Choice(names),
    };

    public static bool IsFontFile(string font) =>
        font.AsSpan().ContainsAny('/', '\\', ':')
        || Computation.Font.FileEndings.Any(ending => font.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// A list of such strings without repeats. One string alone is a list of one.
    /// </summary>
    public StyleValue List(bool mayBeEmpty = false)
    {
        var fewest = mayBeEmpty ? 0 : 1;
        string ArraySchema() => $$"""{"type":"array","items":{{Schema()}},"minItems":{{fewest}}}""";
        return new(
            () => $$"""{"anyOf":[{{ArraySchema()}},{{Schema()}}]}""",
            (json, at) => ReadList(json, at, mayBeEmpty))
        {
            Computation = Computation?.List(mayBeEmpty),
        };
    }

    /// <summary>
    /// Also takes one JSON literal, such as <c>null</c> or <c>"any"</c>, which stands for
    /// <paramref name="meaning"/>.
    /// </summary>
    public StyleValue Or(string literal, object? meaning) => this with
    {
        Schema = () => $$"""{"anyOf":[{{Schema()}},{"const":{{literal}}}]}""",
        Computation = meaning is string word ? Computation?.Or(word) : Computation,
        Read = (json, at) =>
        {
            if (json.GetRawText().Equals(literal, StringComparison.OrdinalIgnoreCase))
                return meaning;
            try
            {
                return Read(json, at);
            }
            catch (InputException error) when (literal != "null")
            {
                var message = $"{error.Message} The value may also be {literal}.";
                throw new InputException(message, error);
            }
        },
    };

    public StyleValue OrNull() => Or("null", null);

    private string[] ReadList(JsonElement json, StyleOrigin at, bool mayBeEmpty)
    {
        if (json.ValueKind != JsonValueKind.Array)
            return [(string)Read(json, at)!];
        var items = new List<string>();
        foreach (var item in json.EnumerateArray())
            items.Add((string)Read(item, at.At(items.Count))!);
        if (items.Count == 0 && !mayBeEmpty)
            throw at.Error("the list needs at least one entry.");
        return [.. items.Distinct()];
    }

    private static bool ReadFlag(JsonElement json, StyleOrigin at)
    {
        if (json.ValueKind is not (JsonValueKind.True or JsonValueKind.False))
            throw at.Expected("true or false", json);
        return json.GetBoolean();
    }

    private static double ReadNumber(
        JsonElement json, StyleOrigin at, NumberRange range, bool whole)
    {
        var sort = whole ? "a whole number" : "a number";
        if (json.ValueKind != JsonValueKind.Number)
            throw at.Expected($"{sort} from {range}, without quotes or unit", json);
        var number = json.GetDouble();
        var nearest = Math.Clamp(whole ? Math.Round(number) : number, range.Least, range.Most);
        if (nearest == number)
            return number;
        throw at.Error(FormattableString.Invariant(
            $"{number} is not {sort} from {range}. The nearest valid value is {nearest}."));
    }

    private static double ReadWithUnit(JsonElement json, StyleOrigin at, NumberRange range)
    {
        if (Units.PixelsOf(TrimmedText(json)) is not { } pixels)
            throw at.Expected($"a number of px from {range}, or a length such as \"7pt\" or \"0.5mm\"", json);
        return range.Contains(pixels)
            ? pixels
            : throw at.Error(FormattableString.Invariant($"{TrimmedText(json)} is {pixels} px, and not from {range}."));
    }

    private static string ReadChoice(JsonElement json, StyleOrigin at, string[] names)
    {
        if (json.ValueKind != JsonValueKind.String)
            throw at.Expected($"one of {string.Join(", ", names)}", json);
        var word = json.GetString()!.Trim();
        var known =
            Array.Find(names, name => name.Equals(word, StringComparison.OrdinalIgnoreCase));
        return known ?? throw at.Error(
            $"'{Spelling.Shorten(word)}' is not valid here. {Spelling.Suggest(word, names)}");
    }

    private static string ReadColour(JsonElement json, StyleOrigin at)
    {
        var text = TrimmedText(json).ToLowerInvariant();
        var digits = text.StartsWith('#') ? text[1..] : "";
        var isHex = digits.All(char.IsAsciiHexDigit);
        if (isHex && digits.Length is 6 or 8)
            return text;
        if (isHex && digits.Length is 3 or 4)
            return "#" + string.Concat(digits.Select(digit => new string(digit, 2)));
        if (text.Length > 0 && text.All(char.IsAsciiLetter))
            return NamedColour(text, at);
        throw at.Expected("a colour such as \"#336699\" or \"navy\"", json);
    }

    private static string NamedColour(string name, StyleOrigin at)
    {
        var colour = Color.FromName(name.Replace("grey", "gray", StringComparison.Ordinal));
        if (colour is { IsKnownColor: true, IsSystemColor: false })
        {
            var alpha = colour.A == 0 ? "00" : "";
            return string.Create(
                CultureInfo.InvariantCulture, $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}{alpha}");
        }

        var names = Enum.GetValues<KnownColor>()
            .Select(Color.FromKnownColor)
            .Where(known => !known.IsSystemColor)
            .Select(known => known.Name.ToLowerInvariant());
        throw at.Error(
            $"'{Spelling.Shorten(name)}' is not a colour. {Spelling.Suggest(name, names)}");
    }

    private static string ReadLanguage(JsonElement json, StyleOrigin at)
    {
        var parts = TrimmedText(json).Split('-');
        var hasLanguage = parts[0].Length is 2 or 3 && parts[0].All(char.IsAsciiLetter);
        var isTag = hasLanguage && parts.All(part => part.Length is > 0 and <= 8 && part.All(char.IsAsciiLetterOrDigit));
        return isTag ? string.Join('-', parts) : throw at.Expected("a language tag such as \"tr\" or \"zh-Hant\"", json);
    }

    private static string TrimmedText(JsonElement json) =>
        json.ValueKind == JsonValueKind.String ? json.GetString()!.Trim() : "";

    private static string ReadFont(JsonElement json, StyleOrigin at)
    {
        var font = TrimmedText(json);
        if (font.Length == 0)
            throw at.Expected("a font file or a family name", json);
        if (at.IsStored || !IsFontFile(font))
            return font;
        at.Open(font, out var fullPath).Dispose();
        return fullPath;
    }
}
