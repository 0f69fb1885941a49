using System.Globalization;
using ExcelNumberFormat;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>
/// Carries the number formats of a sheet through its text, since only the header tells where they count. A label reads
/// as Excel shows it, and so does a code such as 02134. Positions and quantities keep their exact value.
/// </summary>
internal sealed class CellFormats
{
    /// <summary>Parts a number from the index of its format. It is ASCII's unit separator.</summary>
    private const char Mark = '\u001f';

    /// <summary>Excel's own limit.</summary>
    private const int LongestFormat = 255;

    private readonly Dictionary<string, int> indexes = [];
    private readonly List<(NumberFormat Format, bool IsCode)> formats = [];

    /// <summary>A text cell, made so that it cannot be taken for a formatted number.</summary>
    public static string Plain(string text) => text.Replace(Mark, ' ');

    /// <summary>The cell's exact value.</summary>
    public static string Value(string cell) => cell.IndexOf(Mark) is >= 0 and var mark ? cell[..mark] : cell;

    public string Marked(double number, string? format)
    {
        var value = number.ToString(CultureInfo.InvariantCulture);
        if (format is null or "" or "General" or "@" || format.Length > LongestFormat)
            return value;

        if (indexes.TryAdd(format, formats.Count))
            formats.Add((new NumberFormat(format), IsForCodes(format)));
        return $"{value}{Mark}{indexes[format]}";
    }

    /// <param name="isLabel">Whether its column holds the labels' texts.</param>
    public string Text(string cell, bool isLabel)
    {
        if (cell.IndexOf(Mark) is not (>= 0 and var mark))
            return cell;

        var number = double.Parse(cell.AsSpan(0, mark), CultureInfo.InvariantCulture);
        var (format, isCode) = formats[int.Parse(cell.AsSpan(mark + 1), CultureInfo.InvariantCulture)];
        var isShown = isLabel || (isCode && double.IsInteger(number));
        var shown = isShown && format.IsValid ? format.Format(number, CultureInfo.InvariantCulture).Trim() : "";
        return shown.Length > 0 ? shown : cell[..mark];
    }

    /// <summary>Such as 00000 or "A-"000, which pad with zeros and have no decimals, thousands or percent.</summary>
    private static bool IsForCodes(string format) =>
        format.Contains("00", StringComparison.Ordinal)
        && !format.Contains(".0", StringComparison.Ordinal)
        && !format.AsSpan().ContainsAny(",%");
}
