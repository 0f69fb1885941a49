using System.Security;
using System.Text.Encodings.Web;

namespace MapLabel.Rendering.Results;

/// <summary>Keeps the user's text as text in each kind of file.</summary>
internal static class Escaping
{
    public static Utf8Output JsonString(this Utf8Output output, string text) =>
        output.Write('"').Write(JsonEscaped(text)).Write('"');

    /// <summary>
    /// For content and quoted attributes. What XML cannot hold at all becomes a space.
    /// </summary>
    public static Utf8Output XmlText(this Utf8Output output, string text)
    {
        var legal = text.ToCharArray();
        foreach (ref var character in legal.AsSpan())
        {
            if (character is < ' ' or >= '\uFFFE')
                character = ' ';
        }

        return output.Write(SecurityElement.Escape(new string(legal)));
    }

    private static string JsonEscaped(string text)
    {
        foreach (var character in text)
        {
            if (character is < ' ' or '"' or '\\')
                return JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text);
        }

        return text;
    }
}
