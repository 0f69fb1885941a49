using System.Security;
using System.Text;
using System.Text.Encodings.Web;

namespace MapLabel.Formats.Results;

/// <summary>Keeps the user's text as text in each kind of file.</summary>
internal static class Escaping
{
    public static Utf8Output JsonString(this Utf8Output output, string text) =>
        output.Write('"').Write(IsPlain(text) ? text : JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)).Write('"');

    /// <summary>For content and quoted attributes. What XML cannot hold at all becomes a space.</summary>
    public static Utf8Output XmlText(this Utf8Output output, string text)
    {
        var legal = new StringBuilder(text.Length);
        foreach (var character in text)
            legal.Append(character is < ' ' or >= '\uFFFE' ? ' ' : character);
        return output.Write(SecurityElement.Escape(legal.ToString()));
    }

    private static bool IsPlain(string text)
    {
        foreach (var character in text)
        {
            if (character is < ' ' or '"' or '\\')
                return false;
        }

        return true;
    }
}
