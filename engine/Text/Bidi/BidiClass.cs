using System.Globalization;

namespace MapLabel.Engine.Text.Bidi;

/// <summary>
/// The character types of Unicode's bidirectional algorithm, under their names in UAX #9.
/// </summary>
internal enum BidiClass : byte
{
    L, R, AL, EN, ES, ET, AN, CS, NSM, BN, WS, ON, LRE, RLE, LRO, RLO, PDF, LRI, RLI, FSI, PDI, S, B,
}

/// <summary>
/// .NET does not tell a character's type, so it is derived from the general category and the
/// right-to-left blocks.
/// </summary>
internal static class BidiClasses
{
    public static BidiClass Of(int codePoint) => codePoint switch
    {
        0x200E => BidiClass.L,
        '\t' or '\v' or 0x1F => BidiClass.S,
        '\n' or '\r' or (>= 0x1C and <= 0x1E) or 0x85 or 0x2029 => BidiClass.B,
        '\f' or 0x2028 => BidiClass.WS,
        0x200F => BidiClass.R,
        0x61C or 0x70F or 0x60B => BidiClass.AL,
        0x202A => BidiClass.LRE,
        0x202B => BidiClass.RLE,
        0x202C => BidiClass.PDF,
        0x202D => BidiClass.LRO,
        0x202E => BidiClass.RLO,
        >= 0x2066 and <= 0x2069 => BidiClass.LRI + (byte)(codePoint - 0x2066),
        (>= '0' and <= '9') or '²' or '³' or '¹' or (>= 0x6F0 and <= 0x6F9) => BidiClass.EN,
        0x2070 or (>= 0x2074 and <= 0x2079) or (>= 0x2080 and <= 0x2089) => BidiClass.EN,
        (>= 0x2488 and <= 0x249B) or (>= 0xFF10 and <= 0xFF19) => BidiClass.EN,
        (>= 0x600 and <= 0x605) or (>= 0x660 and <= 0x669) => BidiClass.AN,
        0x66B or 0x66C or 0x6DD or 0x890 or 0x891 or 0x8E2 => BidiClass.AN,
        '+' or '-' or '−' or 0x207A or 0x207B or 0x208A or 0x208B => BidiClass.ES,
        0xFB29 or 0xFE62 or 0xFE63 or 0xFF0B or 0xFF0D => BidiClass.ES,
        '#' or '%' or '°' or '±' or 0x609 or 0x60A or 0x66A => BidiClass.ET,
        (>= 0x2030 and <= 0x2034) or 0x2213 or 0xFF03 or 0xFF05 => BidiClass.ET,
        ',' or '.' or '/' or ':' or 0xA0 or 0x60C or 0x202F or 0x2044 => BidiClass.CS,
        0xFF0C or 0xFF0E or 0xFF0F or 0xFF1A => BidiClass.CS,
        0x2B9 or 0x2BA or (>= 0x2C6 and <= 0x2CF) => BidiClass.ON,
        0x606 or 0x607 or 0x60E or 0x60F or 0x6DE or 0x6E9 or 0xFD3E or 0xFD3F => BidiClass.ON,
        _ => ByCategory(codePoint),
    };

    public static bool OpensIsolate(this BidiClass type) =>
        type is BidiClass.LRI or BidiClass.RLI or BidiClass.FSI;

    /// <summary>L for even levels, and R for odd ones.</summary>
    public static BidiClass Direction(int level) => level % 2 == 0 ? BidiClass.L : BidiClass.R;

    private static bool IsInArabicBlock(int codePoint) => codePoint
        is (>= 0x600 and <= 0x7BF) or (>= 0x860 and <= 0x8FF)
        or (>= 0xFB50 and <= 0xFDFF) or (>= 0xFE70 and <= 0xFEFE);

    private static bool IsInRightToLeftBlock(int codePoint) => codePoint
        is (>= 0x590 and <= 0x85F) or (>= 0xFB1D and <= 0xFB4F)
        or (>= 0x10800 and <= 0x10FFF) or (>= 0x1E800 and <= 0x1EFFF);

    private static BidiClass ByCategory(int codePoint) =>
        ByCategory(codePoint, CharUnicodeInfo.GetUnicodeCategory(codePoint));

    private static BidiClass ByCategory(int codePoint, UnicodeCategory category) => category switch
    {
        UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark => BidiClass.NSM,
        UnicodeCategory.Format or UnicodeCategory.Control => BidiClass.BN,
        UnicodeCategory.SpaceSeparator => BidiClass.WS,
        UnicodeCategory.CurrencySymbol => BidiClass.ET,
        _ when IsInArabicBlock(codePoint) => BidiClass.AL,
        _ when IsInRightToLeftBlock(codePoint) => BidiClass.R,
        <= UnicodeCategory.LetterNumber => BidiClass.L,

        // The signs of the left-to-right scripts, from Armenian to Mongolian, go with their
        // letters.
        _ => codePoint is >= 0x531 and <= 0x1CFF ? BidiClass.L : BidiClass.ON,
    };
}
