using System.Globalization;
using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>Reads a field's value as text or as a number, whichever way the file stored it.</summary>
internal static class FieldValue
{
    /// <summary>A double holds this many decimal digits. Longer whole numbers are identifiers, and stay text.</summary>
    public const int ExactDigits = 15;

    /// <summary>Null for a blank.</summary>
    public static string? Text(object? value) => value switch
    {
        string text => Names.IsBlank(text) ? null : text,
        double number => Names.OfNumber(number),
        bool truth => truth ? "true" : "false",
        _ => null,
    };

    /// <summary>Only what reads back the same becomes a number, so that a label "007" or "1.10" keeps its look.</summary>
    public static object Typed(string text) =>
        text is [.., >= '0' and <= '9'] && text.Length <= ExactDigits
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number.ToString(CultureInfo.InvariantCulture) == text ? number : text;

    public static object OfWhole(long whole) =>
        whole is > -1_000_000_000_000_000 and < 1_000_000_000_000_000 ? (double)whole : whole.ToString(CultureInfo.InvariantCulture);

    public static string OfTime(DateTime time) =>
        time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static double? Number(object? value) => value switch
    {
        double number => number,
        string text => Parse(text),
        _ => null,
    };

    /// <summary>
    /// A finite number as people type it. A lone comma or point is the decimal mark; of both, the last is.
    /// Spaces, apostrophes and a repeated mark group thousands.
    /// </summary>
    public static double? Parse(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return double.IsFinite(number) ? number : null;
        if (text.Length > 40)
            return null;

        // East Asian keyboards type digits and signs in their full-width forms.
        text = string.Concat(text.Select(sign => sign is >= '\uff01' and <= '\uff5e' ? (char)(sign - 0xfee0) : sign));
        text = text.Trim().TrimStart('\'').Replace('\u2212', '-');
        var mark = text.LastIndexOfAny([',', '.']);
        if (mark >= 0 && text.IndexOf(text[mark]) != mark)
            mark = -1;
        var groups = (mark < 0 ? text : text[..mark]).Split([',', '.', ' ', '\u00a0', '\u202f', '\'', '\u2019']);
        if (groups.Skip(1).Any(group => group.Length != 3))
            return null;
        var plain = string.Concat(groups) + (mark < 0 ? "" : "." + text[(mark + 1)..]);
        var isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    /// <summary>Whether a blank was typed as a word, as spreadsheets and statistics programs do.</summary>
    public static bool IsBlank(object? value) =>
        value is null || (value is string text
            && text.Trim().ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "NULL" or "NAN" or "NONE" or "-");
}
