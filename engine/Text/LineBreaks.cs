using System.Globalization;
using System.Text;

namespace MapLabel.Engine.Text;

/// <summary>
/// Where a name may wrap: after spaces, hyphens, slashes and a script's own dividers, and between
/// ideographs as kinsoku allows. It is stricter than UAX #14 where that would cut a name badly, as
/// in "A-7", "12/14", or within a word in Korean or katakana.
/// </summary>
/// <remarks>
/// ICU4N 60.1's line breaker throws on first use under invariant globalization, as here.
/// </remarks>
internal static class LineBreaks
{
    private const string NeverFirst = ",.:;!?%/-–—‐…‥·、。，．：；！？％・･ー－ｰ〜～々〻ゝゞヽヾ゛゜ﾞﾟ｡､"
        + "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶｧｨｩｪｫｬｭｮｯ\u00A0\u202F\u2060\u200B\u200D";

    private const string NeverLast = "#№￥＄＃〒\u00A0\u202F\u2060\u200D";

    /// <summary>The marks that some scripts put between syllables, words or phrases in place of a space.</summary>
    private const string Dividers = "\u0F0B\u0F0D\u0F0E\u0F0F\u0F10\u0F11\u0F14\u0F7F\u0FD2" // Tibetan
        + "\u1361\u1362\u1363\u1364\u1365\u1366" // Ethiopic
        + "\u0964\u0965\u1C3B\u1C3C\u1C7E\u1C7F\uABEB" // The dandas of India
        + "\u0E5A\u0E5B\u104A\u104B\u17D4\u17D5\u17D6\u17DA" // Thai, Myanmar and Khmer
        + "\u1735\u1736\u1B5D\u1B5E\u1B5F\uA9C7\uA9C8\uA9C9\uAA5D\uAA5E\uAA5F" // The islands, and Cham
        + "\u1802\u1803\u1804\u1805\u16EB\u16EC\u16ED\u2D70\uA60D\uA60E"; // Mongolian, runes, Tifinagh and Vai

    // Han characters that usually close a word in a name: kinds of place, road, building and firm,
    // in Japanese and Chinese.
    private const string WordEndings = "都府県省市区區立町村郡州县镇鎮乡目駅站線线路街橋桥港園园校院館馆局署所庁厅社寺宮店庫会會部場场楼樓堂塔前口川河湖島岛";

    /// <summary>A longer stretch of ideographs may break inside what looks like one word.</summary>
    private const int LongestWord = 7;

    /// <summary>One ideograph alone does not read as part of a name.</summary>
    private const int ShortestPiece = 2;

    /// <summary>
    /// The indexes at which a new line may start, in rising order. Spaces stay at the end of the
    /// line before.
    /// </summary>
    public static int[] In(string text)
    {
        List<int>? breaks = null;
        for (var index = 1; index < text.Length; index++)
        {
            var withinAsciiWord = char.IsAsciiLetter(text[index - 1]) && char.IsAscii(text[index]);
            if (!withinAsciiWord && MayBreak(text.AsSpan(0, index), text.AsSpan(index)))
                (breaks ??= []).Add(index);
        }

        if (breaks is null)
            return [];
        return Ascii.IsValid(text) ? [.. breaks] : KeepWordsWhole(text, breaks);
    }

    private static int[] KeepWordsWhole(string text, List<int> breaks)
    {
        List<int> edges = [0, .. breaks.Where(index => !IsWithinWord(text, index)), text.Length];
        return [.. breaks.Where(IsKept)];

        bool IsKept(int index)
        {
            var found = edges.BinarySearch(index);
            if (found >= 0)
                return true;
            var start = edges[~found - 1];
            var end = edges[~found];
            var leavesPieces = index - start >= ShortestPiece && end - index >= ShortestPiece;
            return end - start > LongestWord && leavesPieces;
        }
    }

    /// <summary>
    /// A guess without a dictionary: words end where the script changes, or after a character that
    /// usually ends one.
    /// </summary>
    private static bool IsWithinWord(string text, int index)
    {
        var last = text[index - 1];
        var next = text[index];
        if (!IsHan(last) && !IsHiragana(last))
            return IsKatakana(new Rune(last)) && WordEndings.Contains(next);
        if (IsHiragana(next) || WordEndings.Contains(next))
            return true;
        var leavesPieces = index >= ShortestPiece && text.Length - index >= ShortestPiece;
        var endsWord = WordEndings.Contains(last) && leavesPieces;
        return IsHan(last) && IsHan(next) && !endsWord;
    }

    private static bool MayBreak(ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        if (char.IsLowSurrogate(after[0]) || char.IsWhiteSpace(after[0]))
            return false;
        if (before.TrimEnd() is not [.., var lastInk])
            return false;
        Rune.DecodeLastFromUtf16(before, out var last, out _);
        Rune.DecodeFromUtf16(after, out var next, out _);
        if (!MayEndLine(lastInk) || !MayStartLine(next) || NeverLast.Contains(before[^1]))
            return false;

        return last.Value switch
        {
            '\u200B' => true,
            '\u2007' => false,
            '-' or '‐' or '–' or '—' or '/' or '־' or '֊' or '᐀' => PartsWords(before[..^1], after),
            _ when Rune.IsWhiteSpace(last) || IsDivider(last) => true,
            _ when IsKatakana(last) && IsKatakana(next) => false,
            _ when Rune.IsDigit(last) => false,
            _ => Scripts.IsIdeographic(last.Value) || Scripts.IsIdeographic(next.Value),
        };
    }

    /// <summary>
    /// Whether a dash or slash stands between words, and not in a code or a range.
    /// </summary>
    private static bool PartsWords(ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        if (before.Length < 2 || after.Length < 2)
            return false;
        var followsWord = !char.IsWhiteSpace(before[^2]) && !char.IsWhiteSpace(before[^1]);
        return followsWord && !char.IsDigit(after[0]);
    }

    private static bool IsDivider(Rune rune) => !rune.IsAscii && rune.IsBmp && Dividers.Contains((char)rune.Value);

    private static bool IsHan(char character) =>
        character is (>= '\u3400' and <= '\u9FFF') or '々' || char.IsSurrogate(character);

    private static bool IsHiragana(char character) => character is >= '\u3041' and <= '\u309F';

    private static bool IsKatakana(Rune rune) =>
        rune.Value is (>= 0x30A1 and <= 0x30FA) or 0x30FC or (>= 0xFF66 and <= 0xFF9F);

    private static bool MayEndLine(char last) => char.GetUnicodeCategory(last)
        is not (UnicodeCategory.OpenPunctuation or UnicodeCategory.InitialQuotePunctuation);

    private static bool MayStartLine(Rune next)
    {
        if (next.IsBmp && NeverFirst.Contains((char)next.Value))
            return false;
        if (Scripts.IsMark(next.Value) || IsDivider(next))
            return false;
        return Rune.GetUnicodeCategory(next)
            is not (UnicodeCategory.ClosePunctuation or UnicodeCategory.FinalQuotePunctuation);
    }
}
