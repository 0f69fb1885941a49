using System.Globalization;
using System.Text.Json;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// What a rule asks of one value: to equal a text, number or boolean, to be missing (null), to be
/// any of a list, to lie between <c>min</c> and <c>max</c>, or <c>not</c> to pass another test.
/// Case is ignored, and "12" equals 12.
/// </summary>
internal static class ValueTest
{
    public static Func<object?, bool> Read(JsonElement json, StyleOrigin at)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Null:
                return value => TextTemplate.TextOf(value) is null;
            case JsonValueKind.Number:
                var number = json.GetDouble();
                return value => NumberOf(value) == number;
            case JsonValueKind.Array:
                var items = json.EnumerateArray();
                var tests = items.Select((item, index) => Read(item, at.At(index))).ToArray();
                if (tests.Length == 0)
                    throw at.Error("an empty list matches nothing.");
                return value => PassesAny(tests, value);
            case JsonValueKind.Object:
                return ReadRange(json, at);
            case JsonValueKind.String:
                return EqualTo(json.GetString()!.Trim());
            default:
                return EqualTo(json.GetRawText());
        }
    }

    private static Func<object?, bool> EqualTo(string text) => value =>
        TextTemplate.TextOf(value).AsSpan().Trim().Equals(text, StringComparison.OrdinalIgnoreCase);

    private static bool PassesAny(Func<object?, bool>[] tests, object? value)
    {
        foreach (var test in tests)
        {
            if (test(value))
                return true;
        }
        return false;
    }

    private static Func<object?, bool> ReadRange(JsonElement json, StyleOrigin at)
    {
        double? min = null, max = null;
        Func<object?, bool>? not = null;
        foreach (var property in json.EnumerateObject())
        {
            var place = at.At(property.Name);
            if (property.Name == "not")
                not = Read(property.Value, place);
            else if (property.Name is not ("min" or "max"))
                throw place.Error($"unknown key. {Spelling.Suggest(property.Name, ["min", "max", "not"])}");
            else if (property.Value.ValueKind != JsonValueKind.Number)
                throw place.Expected("a number", property.Value);
            else if (property.Name == "min")
                min = property.Value.GetDouble();
            else
                max = property.Value.GetDouble();
        }
        if (min > max)
            throw at.Error("min is above max, so nothing can match.");
        if (min is null && max is null && not is null)
            throw at.Expected("min, max or not", json);
        return value => (min is null || NumberOf(value) >= min)
            && (max is null || NumberOf(value) <= max)
            && (not is null || !not(value));
    }

    private static double NumberOf(object? value) => value switch
    {
        double number => number,
        string text when double.TryParse(
            text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
        _ => double.NaN,
    };
}
