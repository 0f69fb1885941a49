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
}
