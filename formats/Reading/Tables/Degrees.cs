using System.Globalization;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>Reads angles as people type them: 48°51'24"N, N 48° 51.4', 48 51 24 N, -48:51:24, 48d51m24s or 48.857 N.</summary>
internal static class Degrees
{
    private static readonly char[] Marks = [.. "°º˚'’′‘´\"”″“: dms"];

    /// <summary>Null if the text is no angle.</summary>
    /// <exception cref="FormatException">Its letter names the other axis.</exception>
    public static double? Parse(string text, bool isLatitude)
    {
        text = text.Replace('\u2212', '-').Replace('\u00a0', ' ').Trim();
        if (text.Length is < 2 or > 40)
            return null;

        // A small s after "m" is the seconds' mark, and not the south.
        var endsInLetter = "NSEWnsew".Contains(text[^1]) && !(text[^1] == 's' && text.Contains('m'));
        var letter = endsInLetter ? text[^1] : "NSEWnsew".Contains(text[0]) ? text[0] : ' ';
        text = (endsInLetter ? text[..^1] : letter == ' ' ? text : text[1..]).Trim();
        letter = char.ToUpperInvariant(letter);

        var isNegative = text.StartsWith('-');
        var parts = text.TrimStart('-', '+').Replace(',', '.').Split(Marks, StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length is 0 or > 3 || (isNegative && letter is 'N' or 'E'))
            return null;
        var angle = 0.0;
        for (var i = 0; i < parts.Length; i++)
        {
            var style = i == parts.Length - 1 ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
            if (!double.TryParse(parts[i], style, CultureInfo.InvariantCulture, out var part) || !(part <= (i == 0 ? 360 : 60)))
                return null;
            angle += part / Math.Pow(60, i);
        }

        if (letter != ' ' && (letter is 'N' or 'S') != isLatitude)
            throw new FormatException(
                $"a {(isLatitude ? "latitude" : "longitude")} is marked {letter}, so the columns seem swapped. --swap-xy turns them.");
        return isNegative || letter is 'S' or 'W' ? -angle : angle;
    }

    /// <summary>Whether it would be a longitude but for an O, which is east in some languages and west in others.</summary>
    public static bool IsMarkedO(string text) =>
        text is ['O' or 'o', ..] or [.., 'O' or 'o']
        && Parse(text.Trim('O', 'o') + 'E', isLatitude: false) is not null;
}
