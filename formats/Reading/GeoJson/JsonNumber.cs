using System.Text.Json;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>Most of a map file is short decimals, which need none of the general parser's work.</summary>
internal static class JsonNumber
{
    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static double Read(ref Utf8JsonReader json)
    {
        var text = json.ValueSpan;
        var negative = text[0] == '-';
        if (negative)
            text = text[1..];
        if (text.Length > FieldValue.ExactDigits)
            return json.GetDouble();

        long digits = 0;
        var decimals = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '.')
                decimals = text.Length - i - 1;
            else if (text[i] is >= (byte)'0' and <= (byte)'9')
                digits = digits * 10 + (text[i] - '0');
            else
                return json.GetDouble();
        }
        // Both operands are exact, so the one rounding of the division gives the nearest double.
        var value = digits / PowersOfTen[decimals];
        return negative ? -value : value;
    }
}
