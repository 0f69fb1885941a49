using System.Globalization;
using System.Text;
using HarfBuzzSharp;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Compares texts whatever was done to set them.</summary>
internal static class Spellings
{
    /// <summary>
    /// Texts that differ only in capitals, spaces, typographic signs or the encoding of accents have the same key.
    /// </summary>
    public static string KeyOf(string text)
    {
        var key = new StringBuilder(text.Length);
        foreach (var sign in Capitals.Of(Composed(text), language: null))
        {
            if (!char.IsWhiteSpace(sign) && !char.IsControl(sign))
                key.Append(Plain(sign));
        }
        return key.ToString();
    }

    /// <summary>Null if the text has no short form.</summary>
    public static string? ShortKeyOf(string text) =>
        Abbreviator.Shorten([text], LabelStyle.Default) is [var shortened] ? KeyOf(shortened) : null;

    private static char Plain(char sign) => sign switch
    {
        'İ' => 'I',
        '‘' or '’' => '\'',
        '“' or '”' => '"',
        >= '‐' and <= '—' => '-',
        _ => sign,
    };

    /// <summary>The tool runs without ICU, and so without .NET's own normalisation.</summary>
    private static string Composed(string text)
    {
        var composed = new StringBuilder(text.Length);
        foreach (var sign in text)
        {
            var isMark = char.GetUnicodeCategory(sign) == UnicodeCategory.NonSpacingMark && composed.Length > 0;
            if (isMark && UnicodeFunctions.Default.TryCompose(composed[^1], sign, out int letter))
                composed[^1] = (char)letter;
            else
                composed.Append(sign);
        }
        return composed.ToString();
    }
}
