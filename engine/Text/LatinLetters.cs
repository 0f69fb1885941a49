using HarfBuzzSharp;

namespace MapLabel.Engine.Text;

/// <summary>Most names are Latin letters that one font has. This tells so without asking HarfBuzz about each letter.</summary>
internal sealed class LatinLetters(FontFace face)
{
    /// <summary>Before this, each character is a grapheme that reads from the left, and is Latin or of no script.</summary>
    private const char FirstModifier = '\u02B0';

    /// <summary>Threads that fill an entry at once write the same.</summary>
    private readonly Sort[] sorts = new Sort[FirstModifier];

    private enum Sort : byte { Unknown, Letter, Sign, Lacking }

    /// <summary>Whether the text is sure to be one run of Latin in this font.</summary>
    public bool Spell(ReadOnlySpan<char> text)
    {
        var hasLetter = false;
        foreach (var character in text)
        {
            var sort = character < FirstModifier ? SortOf(character) : Sort.Lacking;
            if (sort == Sort.Lacking)
                return false;
            hasLetter |= sort == Sort.Letter;
        }

        return hasLetter;
    }

    private Sort SortOf(char character)
    {
        if (sorts[character] != Sort.Unknown)
            return sorts[character];
        var sort = Scripts.Of(character) == Script.Latin ? Sort.Letter : Sort.Sign;
        return sorts[character] = face.Covers(character) ? sort : Sort.Lacking;
    }
}
