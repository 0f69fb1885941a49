using System.Globalization;
using System.Text;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoJson;

/// <summary>Most of a map file is short decimals, which need none of the general parser's work.</summary>
internal static class JsonNumber
{
    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static double Read(ref JsonTokens json)
    {
        var text = json.ValueSpan;
        var negative = text[0] == '-';
        if (negative)
            text = text[1..];
        if (text.Length > FieldValue.ExactDigits)
            return Parse(json.ValueSpan);

        long digits = 0;
        var decimals = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '.' && decimals == 0 && i + 1 < text.Length)
                decimals = text.Length - i - 1;
            else if (text[i] is >= (byte)'0' and <= (byte)'9')
                digits = digits * 10 + (text[i] - '0');
            else
                return Parse(json.ValueSpan);
        }
        // Both operands are exact, so the one rounding of the division gives the nearest double.
        var value = digits / PowersOfTen[decimals];
        return negative ? -value : value;
    }

    /// <summary>For an id, which is written back as a JSON number: whole ones keep all their digits, and others are tidied.</summary>
    public static string AsWritten(ref JsonTokens json)
    {
        var text = json.ValueSpan;
        var isWhole = text is [not ((byte)'0' or (byte)'-'), ..] or [(byte)'0'] or [(byte)'-', not (byte)'0', ..];
        for (var i = 1; i < text.Length; i++)
            isWhole &= char.IsAsciiDigit((char)text[i]);
        return isWhole ? Encoding.UTF8.GetString(text)
            : Parse(text) is var number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture)
            : throw new FormatException("the id is too large a number.");
    }

    private static double Parse(ReadOnlySpan<byte> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new FormatException($"the JSON is not valid: '{ReadContext.Shorten(Encoding.UTF8.GetString(text))}' is not a number.");
}
