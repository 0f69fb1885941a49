using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Maps;

internal static class Names
{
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

    public static string AsSet(FeatureCard feature) => AsSet(feature.Text!, feature.Style);

    /// <summary>The name with single spaces, on one line unless its template breaks it, and in capitals if the style asks.</summary>
    public static string AsSet(string text, LabelStyle style)
    {
        if (!IsTidy(text))
            text = style.KeepsBreaks ? string.Join('\n', text.Split('\n').Select(Tidied).Where(line => line.Length > 0)) : Tidied(text);
        return style.Uppercase ? Capitals.Of(text, style.Language) : text;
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
