using System.Text;
using HarfBuzzSharp;
using MapLabel.Engine.Text.Bidi;

namespace MapLabel.Engine.Text;

/// <summary>
/// Which characters stand upright in a column of Chinese, Japanese or Korean, and how much room they take. The others
/// lie along the column, as brackets, dashes and Latin words should.
/// </summary>
internal static class VerticalText
{
    /// <summary>More capitals than these are a word, and fewer a code such as "JR".</summary>
    private const int LongestCode = 3;

    private const char FirstHangul = '\u1100';

    /// <summary>Whether it has such characters, and nothing that runs from right to left.</summary>
    public static bool Suits(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange(FirstHangul, char.MaxValue))
            return false;
        foreach (var character in text.EnumerateRunes())
        {
            if (IsSquare(character))
                return !BidiLevels.MayBeNeeded(text);
        }

        return false;
    }

    public static bool IsSquare(Rune character)
    {
        var isFullWidth = character.Value is >= '０' and <= 'ｚ' && Rune.IsLetterOrDigit(character);
        var script = Scripts.Of(character.Value);
        return isFullWidth || character.Value == '〆' || script == Script.Bopomofo || Scripts.IsSetInSquares(script);
    }

    /// <summary>Whether the character at an index stands upright. Numbers and short codes do.</summary>
    public static bool Stands(string plain, int index)
    {
        if (!char.IsAsciiLetterOrDigit(plain[index]))
            return Rune.TryGetRuneAt(plain, index, out var character) && IsSquare(character);

        var start = index;
        var end = index;
        while (start > 0 && IsOfWord(plain[start - 1]))
            start--;
        while (end < plain.Length && IsOfWord(plain[end]))
            end++;

        var word = plain[start..end];
        var isCode = word.Length <= LongestCode && Ascii.IsValid(word) && !word.Any(char.IsLower);
        return isCode || word.All(char.IsAsciiDigit);
    }

    /// <summary>The length of each cluster in a column, in em. One that stands takes a whole square.</summary>
    public static double[] AdvancesOf(string line, Typesetter typesetter)
    {
        var shaped = typesetter.Shape(line);
        var plain = typesetter.Plain([line])[0];
        double[] advances = [.. shaped.ClusterAdvances];
        for (var cluster = 0; cluster < advances.Length; cluster++)
        {
            if (Stands(plain, shaped.ClusterStarts[cluster]))
                advances[cluster] = Math.Max(advances[cluster], typesetter.ScaleOf(shaped.PartOf(cluster)));
        }

        return advances;
    }

    /// <summary>The line's metrics, with its length as a column for its width.</summary>
    public static TextMetrics Measure(string line, Typesetter typesetter) =>
        typesetter.Measure(line) with { Width = AdvancesOf(line, typesetter).Sum() };

    private static bool IsOfWord(char character) =>
        character < Scripts.FirstAfterLatin && char.IsLetterOrDigit(character);
}
