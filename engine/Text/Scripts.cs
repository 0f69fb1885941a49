using System.Globalization;
using HarfBuzzSharp;

namespace MapLabel.Engine.Text;

/// <summary>What shaping needs to know of characters and their scripts.</summary>
internal static class Scripts
{
    /// <summary>Greek begins here, after the Latin letters and their accents.</summary>
    public const char FirstAfterLatin = '\u0370';

    // ISO 15924 codes of the scripts whose letters join, or hang from a headline.
    private const string ConnectedCodes = "Arab Syrc Nkoo Mand Mong Phag Adlm Rohg Mani Phlp Sogd "
        + "Ougr Chrs Deva Beng Guru Sylo Tibt Tirh Modi Shrd Newa Ogam";

    // Devanagari is the first script with a virama.
    private const char FirstIndic = '\u0900';

    private static readonly HashSet<uint> Connected =
        [.. ConnectedCodes.Split(' ').Select(code => (uint)Tag.Parse(code))];

    public static bool IsConnected(Script script) =>
        script != Script.Latin && Connected.Contains(script);

    /// <summary>
    /// Common for spaces, digits, punctuation and marks, which take the script of their neighbours.
    /// </summary>
    public static Script Of(int codePoint)
    {
        var script = UnicodeFunctions.Default.GetScript(codePoint);
        return script == Script.Inherited || script == Script.Unknown ? Script.Common : script;
    }

    public static bool IsVirama(char character) => character >= FirstIndic
        && UnicodeFunctions.Default.GetCombiningClass((int)character) == UnicodeCombiningClass.Virama;

    /// <summary>
    /// Whether HarfBuzz can set this without a glyph of the font's: it hides joiners and selectors,
    /// and makes up spaces.
    /// </summary>
    public static bool NeedsNoGlyph(int codePoint) => codePoint switch
    {
        0xAD or 0x34F or 0x61C or 0x180E or 0xFEFF => true,
        (>= 0x2000 and <= 0x200F) or (>= 0x202A and <= 0x202F) => true,
        >= 0x205F and <= 0x206F => true,
        (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0000 and <= 0xE0FFF) => true,
        _ => false,
    };

    /// <summary>Han, kana and their punctuation, which are written without spaces.</summary>
    public static bool IsIdeographic(int codePoint) => codePoint
        is (>= 0x2E80 and <= 0x312F) or (>= 0x3190 and <= 0xA4CF) // Radicals, kana and Han
        or (>= 0xF900 and <= 0xFAFF) or (>= 0xFE30 and <= 0xFE4F) // Compatibility forms
        or (>= 0xFF01 and <= 0xFF0F) or (>= 0xFF1A and <= 0xFF20) // Full-width punctuation
        or (>= 0xFF5B and <= 0xFF9F) // More of it, and half-width katakana
        or (>= 0x20000 and <= 0x3FFFF); // Rare Han

    public static bool IsEastAsian(int codePoint) =>
        IsIdeographic(codePoint) || Of(codePoint) == Script.Hangul;

    /// <summary>Kerning changes little in these, and they have thousands of letters.</summary>
    public static bool IsSetInSquares(Script script) =>
        script == Script.Han || script == Script.Hiragana || script == Script.Katakana || script == Script.Hangul;

    /// <summary>Latin, Greek and Cyrillic, whose letters stand alone, and the signs that scripts share.</summary>
    public static bool IsPlain(Script script) =>
        script == Script.Latin || script == Script.Cyrillic || script == Script.Greek || script == Script.Common;

    public static bool IsMark(int codePoint) => CharUnicodeInfo.GetUnicodeCategory(codePoint)
        is UnicodeCategory.NonSpacingMark
        or UnicodeCategory.SpacingCombiningMark
        or UnicodeCategory.EnclosingMark;

    /// <summary>
    /// Control characters have no glyphs. Those that part words become a space, and the others
    /// nothing visible.
    /// </summary>
    public static char Printable(char character) => character switch
    {
        >= ' ' and <= '~' => character,
        '\u2028' or '\u2029' => ' ',
        _ when char.IsControl(character) => char.IsWhiteSpace(character) ? ' ' : '\u200B',
        _ => character,
    };
}
