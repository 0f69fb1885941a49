using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Maps;

internal static class Names
{
    /// <summary>Unicode's line separator. It always breaks a name, whereas a line feed in a value counts as a space.</summary>
    public const char LineSeparator = '\u2028';

    /// <summary>Whether a text would show nothing: it holds only spaces, controls and format marks such as the zero-width space.</summary>
    public static bool IsBlank([NotNullWhen(false)] string? text)
    {
        foreach (var sign in text.AsSpan())
        {
            if (!char.IsWhiteSpace(sign) && char.GetUnicodeCategory(sign) is not (UnicodeCategory.Control or UnicodeCategory.Format))
                return false;
        }
        return true;
    }

    /// <summary>Fifteen digits hide what binary fractions add, as in 1353.9216000000001.</summary>
    public static string OfNumber(double number) =>
        number.ToString(double.IsInteger(number) ? null : "G15", CultureInfo.InvariantCulture);

    /// <summary>Whether it is a house number or the like: 12, 12a, 3-5 or 7/1 B.</summary>
    public static bool IsNumber(string text)
    {
        const int MostLetters = 3;
        var letters = 0;
        foreach (var sign in text)
            letters += char.IsLetter(sign) ? 1 : 0;
        return (letters <= MostLetters && char.IsDigit(text[0])) || (letters <= 1 && char.IsDigit(text[^1]));
    }

    public static string AsSet(MapFeature feature) => PartMarks.Strip(Marked(feature));

    /// <summary>The name as it is set, with the <see cref="PartMarks"/> of its parts if it is in mixed type.</summary>
    public static string Marked(MapFeature feature) =>
        feature is { Style.Parts.Count: > 0, Values.MarkedText: { } marked }
            ? InCapitals(TidiedWithMarks(marked, feature.Style.KeepsBreaks), feature.Style)
            : AsSet(feature.Text!, feature.Style);

    /// <summary>A name that has been set, without the characters that no font has.</summary>
    public static string Drawable(string text, LabelStyle style, Typesetter typesetter) => style.Parts.Count > 0
        ? TidiedWithMarks(
            PartMarks.Map(text, piece => typesetter.Of(piece.Part).Drawable(piece.Text)), style.KeepsBreaks)
        : AsSet(typesetter.Drawable(text), style);

    /// <summary>The name with single spaces, on one line unless its template breaks it, and in capitals if the style asks.</summary>
    public static string AsSet(string text, LabelStyle style)
    {
        if (!IsTidy(text))
            text = style.KeepsBreaks ? string.Join('\n', text.Split('\n').Select(Tidied).Where(line => line.Length > 0)) : Tidied(text);
        return style.Uppercase ? Capitals.Of(text, style.Language) : text;
    }

    private static string InCapitals(string marked, LabelStyle style) => PartMarks.Map(marked, piece =>
        PartType.Of(style, piece.Part).Uppercase ?? style.Uppercase
            ? Capitals.Of(piece.Text, style.Language)
            : piece.Text);

    /// <summary>A gap between words becomes one space in the type of its first, or one line break.</summary>
    private static string TidiedWithMarks(string marked, bool keepsBreaks)
    {
        var (plain, parts) = PartMarks.Read(marked);
        List<char> kept = [];
        List<byte> keptParts = [];
        var gap = -1;
        for (var i = 0; i < plain.Length; i++)
        {
            if (plain[i] <= ' ')
            {
                gap = gap < 0 ? i : gap;
                continue;
            }

            if (gap >= 0 && kept.Count > 0)
            {
                kept.Add(keepsBreaks && plain.AsSpan(gap..i).Contains('\n') ? '\n' : ' ');
                keptParts.Add(parts[gap]);
            }

            kept.Add(plain[i]);
            keptParts.Add(parts[i]);
            gap = -1;
        }

        return PartMarks.Write([.. kept], [.. keptParts]);
    }

    private static string Tidied(string text)
    {
        var printable = string.Concat(text.Select(sign => sign < ' ' ? ' ' : sign));
        return string.Join(' ', printable.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static bool IsTidy(string text)
    {
        var before = ' ';
        foreach (var sign in text)
        {
            if (sign < ' ' || (sign == ' ' && before == ' '))
                return false;
            before = sign;
        }

        return before != ' ';
    }
}
