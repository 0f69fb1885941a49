using System.Globalization;
using System.Text;

namespace MapLabel.Engine.Text;

/// <summary>
/// Where a name may wrap: after spaces, hyphens and slashes, and between ideographs as kinsoku allows.
/// It is stricter than UAX #14 where that would cut a name badly, as in "A-7", "12/14", or within a word in Korean or katakana.
/// </summary>
internal static class LineBreaks
{
    private const string NeverFirst = ",.:;!?%/-–—‐…‥·、。，．：；！？％・･ー－ｰ〜～々〻ゝゞヽヾ゛゜ﾞﾟ｡､"
        + "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶｧｨｩｪｫｬｭｮｯ\u00A0\u202F\u2060\u200B\u200D";

    private const string NeverLast = "#№￥＄＃〒\u00A0\u202F\u2060\u200D";

    /// <summary>The indexes at which a new line may start, in rising order. Spaces stay at the end of the line before.</summary>
    public static int[] In(string text)
    {
        List<int>? breaks = null;
        for (var index = 1; index < text.Length; index++)
        {
            if (!char.IsAsciiLetter(text[index - 1]) || !char.IsAscii(text[index]))
            {
                if (MayBreak(text.AsSpan(0, index), text.AsSpan(index)))
                    (breaks ??= []).Add(index);
            }
        }

        return breaks is null ? [] : [.. breaks];
    }

    private static bool MayBreak(ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        if (char.IsLowSurrogate(after[0]) || char.IsWhiteSpace(after[0]) || before.TrimEnd() is not [.., var lastInk])
            return false;
        Rune.DecodeLastFromUtf16(before, out var last, out _);
        Rune.DecodeFromUtf16(after, out var next, out _);
        if (!MayEndLine(lastInk) || !MayStartLine(next) || NeverLast.Contains(before[^1]))
            return false;

        return last.Value switch
        {
            '\u200B' => true,
            '\u2007' => false,
            '-' or '‐' or '–' or '—' or '/' or '־' => PartsWords(before[..^1], after),
            _ when Rune.IsWhiteSpace(last) => true,
            _ when IsKatakana(last) && IsKatakana(next) => false,
            _ when Rune.IsDigit(last) => false,
            _ => Scripts.IsIdeographic(last.Value) || Scripts.IsIdeographic(next.Value),
        };
    }

    private static bool PartsWords(ReadOnlySpan<char> before, ReadOnlySpan<char> after) =>
        before is [.., var first, var second] && !char.IsWhiteSpace(first) && !char.IsWhiteSpace(second)
        && after.Length >= 2 && !char.IsDigit(after[0]);

    private static bool IsKatakana(Rune rune) => rune.Value is (>= 0x30A1 and <= 0x30FA) or 0x30FC or (>= 0xFF66 and <= 0xFF9F);

    private static bool MayEndLine(char last) =>
        char.GetUnicodeCategory(last) is not (UnicodeCategory.OpenPunctuation or UnicodeCategory.InitialQuotePunctuation);

    private static bool MayStartLine(Rune next) => !(next.IsBmp && NeverFirst.Contains((char)next.Value)) && !Scripts.IsMark(next.Value)
        && Rune.GetUnicodeCategory(next) is not (UnicodeCategory.ClosePunctuation or UnicodeCategory.FinalQuotePunctuation);
}
