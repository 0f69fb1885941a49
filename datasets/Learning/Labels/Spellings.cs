using System.Text;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Compares texts whatever was done to set them.</summary>
internal static class Spellings
{
    /// <summary>Texts that differ only in capitals, spaces and line breaks have the same key.</summary>
    public static string KeyOf(string text)
    {
        var key = new StringBuilder(text.Length);
        foreach (var sign in Capitals.Of(text, language: null))
        {
            if (!char.IsWhiteSpace(sign) && !char.IsControl(sign))
                key.Append(sign == 'İ' ? 'I' : sign);
        }
        return key.ToString();
    }

    /// <summary>Null if the text has no short form.</summary>
    public static string? ShortKeyOf(string text) =>
        Abbreviator.Shorten([text], LabelStyle.Default) is [var shortened] ? KeyOf(shortened) : null;
}
