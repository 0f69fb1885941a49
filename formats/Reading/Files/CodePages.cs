using System.Text;
using System.Text.RegularExpressions;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;
using UtfUnknown;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Legacy encodings, by the many ways their names are spelled, or by the look of the text.</summary>
internal static partial class CodePages
{
    private const int Western = 1252;
    private const int SampleBytes = 1 << 16;

    /// <summary>The detector names one of these for any text that it cannot place.</summary>
    private static readonly int[] LatinPages = [Western, 1250, 1254, 1257, 1258, 28591, 28592, 28593, 28594, 28599, 28600, 28603, 28605,
        28606, 852, 10029];

    /// <summary>No word in a Latin alphabet has so many accented letters in a row.</summary>
    [GeneratedRegex(@"[\u0080-\u00ff]{4}")]
    private static partial Regex LongRun();

    static CodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Named(string name) =>
        Find(name) ?? throw new InputException($"--encoding: '{name}' is not a known encoding. Try utf-8, windows-1252 or shift_jis.");

    public static Encoding? Find(string name)
    {
        var bare = string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
        var digits = bare.TrimStart("abcdefghijklmnopqrstuvwxyz".ToCharArray());
        var spelled = bare switch
        {
            "utf8" or "65001" => "utf-8",
            "shiftjis" or "sjis" => "shift_jis",
            "euckr" => "ks_c_5601-1987",
            "eucjp" => "euc-jp",
            "latin1" or "iso88591" or "88591" or "ansi" => "windows-1252",
            _ when digits.StartsWith("8859", StringComparison.Ordinal) => "iso-8859-" + digits[4..],
            _ => bare,
        };
        return Lookup(() => Encoding.GetEncoding(spelled))
            ?? Lookup(() => Encoding.GetEncoding(name.Trim()))
            ?? (int.TryParse(digits, out var page) && page > 400 ? Lookup(() => Encoding.GetEncoding(page)) : null);
    }

    /// <summary>The likeliest code page of text that is not UTF-8. The guess is noted with a word for the user to check.</summary>
    public static Encoding Guess(ReadOnlySpan<byte> text, string file, ReadContext context)
    {
        var words = ForeignWords(text);
        var sample = words.SelectMany(word => word.Append((byte)' ')).ToArray();
        var high = sample.Count(letter => letter >= 0x80);
        var hasLongRun = words.Exists(word => LongRun().IsMatch(Encoding.Latin1.GetString(word)));
        var isAmidAscii = high < 1.5 * sample.Count(letter => char.IsAsciiLetter((char)letter)) && !hasLongRun;
        var isLatin = isAmidAscii || words.TrueForAll(word => word.Count(b => b >= 0x80) < 2);

        var detected = CharsetDetector.DetectFromBytes(sample).Detected;
        var sure = detected is { Confidence: >= 0.5f, Encoding: { } found and not UTF8Encoding } && !LatinPages.Contains(found.CodePage)
            ? found
            : null;
        var encoding = (isLatin ? LikeliestLatin(sample) : EastAsianPages.Likeliest(sample) ?? sure)
            ?? throw new InputException(
                $"{file}: the text is not UTF-8, and the file does not name its code page. " +
                "Give it with --encoding, such as --encoding gbk, shift_jis or windows-1251.");

        // A no-break space between thousands would show the user nothing.
        var visible = words.Select(word => encoding.GetString(word)).Where(word => !Names.IsBlank(word));
        var examples = visible.Distinct().Take(3).ToList();
        var shown = examples.Count > 0 ? $" ({ReadContext.Some(examples)})" : "";
        context.Notes.Add(
            $"{file}: the text is not UTF-8 and names no code page, so it was read as {encoding.WebName}{shown}. " +
            "If that is wrong, give --encoding.");
        return encoding;
    }

    // The Western page, unless another turns fewer letters into signs that no word holds.
    private static Encoding LikeliestLatin(byte[] sample) =>
        new[] { Western, 1250, 850, 10000 }.Select(Encoding.GetEncoding).MinBy(page =>
        {
            var text = page.GetString(sample);
            return Enumerable.Range(1, Math.Max(0, text.Length - 2))
                .Count(i => text[i] >= 0x80 && IsOdd(text[i - 1], text[i], text[i + 1]));
        })!;

    private static bool IsOdd(char before, char letter, char after) => char.IsLetter(letter)
        ? char.IsUpper(letter) && char.IsLower(before)
        : char.IsControl(letter) || (!"’‘´–—·°º“”«»…\u00a0\u00ad".Contains(letter)
            && (char.IsLetter(after) || (char.IsLetter(before) && letter is not ('²' or '®' or '™'))));

    private static List<byte[]> ForeignWords(ReadOnlySpan<byte> text)
    {
        var words = new List<byte[]>();
        var size = 0;
        while (size < SampleBytes && text.IndexOfAnyInRange((byte)0x80, (byte)0xff) is >= 0 and var at)
        {
            int start = at, end = at;
            while (start > 0 && at - start < 40 && char.IsAsciiLetter((char)text[start - 1]))
                start--;
            while (end < text.Length && end - at < 200 && text[end] >= 0x40)
                end++;
            words.Add(text[start..end].ToArray());
            size += end - start;
            text = text[end..];
        }
        return words;
    }

    private static Encoding? Lookup(Func<Encoding> get)
    {
        try
        {
            return get();
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
