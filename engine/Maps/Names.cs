using System.Diagnostics.CodeAnalysis;
using System.Globalization;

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

    /// <summary>The name on one line, with single spaces, and in capitals if the style asks.</summary>
    public static string AsSet(FeatureCard feature)
    {
        var text = feature.Text!;
        if (!IsTidy(text))
        {
            var printable = string.Concat(text.Select(sign => sign < ' ' ? ' ' : sign));
            text = string.Join(' ', printable.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }

        return feature.Style.Uppercase ? text.ToUpperInvariant() : text;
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
