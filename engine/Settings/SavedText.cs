using System.Text;
using System.Text.Unicode;

namespace MapLabel.Engine.Settings;

/// <summary>
/// Decodes a small text file as an editor saved it: UTF-8 or UTF-16 with or without a mark, else
/// Windows-1252.
/// </summary>
internal static class SavedText
{
    public static string Decode(ReadOnlySpan<byte> bytes, string name = "The file") => bytes switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => Encoding.UTF8.GetString(rest),
        [0xFF, 0xFE, 0, 0, .. var rest] => Encoding.UTF32.GetString(rest),
        [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
        [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
        [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeLegacy(bytes, name),
    };

    // Western text has few accents in a row, and none that pair up as UTF-8 does. Anything else
    // would be silently garbled.
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes, string name)
    {
        for (var i = 0; i < bytes.Length; i++)
        {
            if (!IsForeign(bytes[i..]))
                continue;
            var scratch = new char[bytes.Length];
            Utf8.ToUtf16(bytes, scratch, out var valid, out _, replaceInvalidSequences: false);
            var line = bytes[..valid].Count((byte)'\n') + 1;
            throw new InputException($"{name}: line {line} is not UTF-8. Save the file as UTF-8.");
        }
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
    }

    private static bool IsForeign(ReadOnlySpan<byte> rest)
    {
        var isUtf8Accent = rest is [0xC2 or 0xC3, >= 0x80 and < 0xC0, ..];
        var isUtf8Punctuation = rest is [0xE2, 0x80, ..];
        var isOtherScript = rest is [>= 0x80, >= 0x80, >= 0x80, >= 0x80, ..];
        return isUtf8Accent || isUtf8Punctuation || isOtherScript;
    }
}
