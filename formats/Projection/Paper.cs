using System.Globalization;

namespace MapLabel.Formats.Projection;

/// <summary>A sheet's size in millimetres.</summary>
/// <param name="MayTurn">Whether the map's shape decides which way up it is.</param>
internal sealed record Paper(double Width, double Height, bool MayTurn)
{
    public const double PixelsPerMillimetre = 96 / 25.4;

    /// <summary>In px: a centimetre, which printers can leave blank.</summary>
    public const double Margin = 10 * PixelsPerMillimetre;

    private const double ShortestSide = 50;
    private const double LongestSide = 5000;

    private static readonly Dictionary<string, (double Short, double Long)> Sizes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["A0"] = (841, 1189),
        ["A1"] = (594, 841),
        ["A2"] = (420, 594),
        ["A3"] = (297, 420),
        ["A4"] = (210, 297),
        ["A5"] = (148, 210),
        ["A6"] = (105, 148),
        ["letter"] = (215.9, 279.4),
        ["legal"] = (215.9, 355.6),
        ["tabloid"] = (279.4, 431.8),
    };

    /// <exception cref="FormatException">With what was expected.</exception>
    public static Paper Parse(string text)
    {
        var words = text.ToLowerInvariant().Split(['-', ' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (words is [var name, .. var rest] && rest is [] or ["landscape"] or ["portrait"] && Sizes.TryGetValue(name, out var size))
            return rest is ["landscape"] ? new(size.Long, size.Short, MayTurn: false) : new(size.Short, size.Long, MayTurn: rest is []);

        static double? Side(string number) =>
            double.TryParse(number, CultureInfo.InvariantCulture, out var side) && side is >= ShortestSide and <= LongestSide ? side : null;
        return text.ToLowerInvariant().Replace("mm", "", StringComparison.Ordinal).Split('x', '×') is [var wide, var high]
            && (Side(wide), Side(high)) is ({ } width, { } height)
            ? new Paper(width, height, MayTurn: false)
            : throw new FormatException(
                $"one of {string.Join(", ", Sizes.Keys)}, perhaps with -landscape or -portrait, or a size such as 300x200, in mm from 50 to 5000.");
    }

    /// <summary>In px.</summary>
    public (double Width, double Height) For(bool isWideMap) => MayTurn && isWideMap
        ? (Height * PixelsPerMillimetre, Width * PixelsPerMillimetre)
        : (Width * PixelsPerMillimetre, Height * PixelsPerMillimetre);
}
