using System.Buffers;
using System.Text;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// Brings text to UTF-8: by its byte-order mark, by <c>--encoding</c>, as it is if it is valid, or by a guess that is noted.
/// </summary>
internal static class TextDecoder
{
    /// <summary>This much of the text that is not plain ASCII is enough to tell its encoding.</summary>
    private const int SampleSize = 4 << 20;

    private static ReadOnlySpan<byte> Mark => "\uFEFF"u8;

    /// <param name="declared">
    /// The encoding that the file names. Valid UTF-8 wins over it, since editors convert text and keep the name.
    /// </param>
    public static IByteSource ToUtf8(FileContent file, ReadContext context, string? declared = null)
    {
        var encoding = EncodingOf(file, context, declared);
        var transcoded = encoding is null or UTF8Encoding ? null : Transcode(file, encoding, context);
        var text = transcoded ?? file.Bytes;

        var start = StartOf(text);
        return new ByteSlice(text, start, Math.Max(start, TextBlocks.EndOf(text)), transcoded);
    }

    /// <summary>Where UTF-8 begins, after any byte-order marks.</summary>
    public static int StartOf(IByteSource text)
    {
        var start = 0;
        while (Mark.SequenceEqual(text.Copy(start, Mark.Length)))
            start += Mark.Length;
        return start;
    }

    /// <summary>For a file that is small by its nature, or must be parsed as a whole.</summary>
    public static byte[] ReadAll(FileContent file, ReadContext context)
    {
        using var text = ToUtf8(file, context);
        return text.Length <= Array.MaxLength
            ? text.Copy(0, (int)text.Length)
            : throw new InputException($"{file.Name}: a file of this kind can hold at most 2 GB.");
    }

    /// <summary>UTF-16 or UTF-32, by its mark or by the zeros that go with ASCII.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xff, 0xfe, 0, 0, ..] or [> 0, 0, 0, 0, > 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>The first character that is no white space, or zero if there is none.</summary>
    public static char FirstSign(FileContent file)
    {
        var encoding = WideEncoding(file.Head) ?? Encoding.UTF8;
        var start = encoding.GetString(file.Head).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        if (start.Length > 0)
            return start[0];

        // Of the formats that are text, only JSON comes with pages of blanks.
        return file.Bytes.Length > FileContent.HeadSize ? '{' : '\0';
    }

    /// <summary>
    /// Whether text that is not valid UTF-8 is damaged UTF-8, and not a code page, which hardly ever forms valid sequences.
    /// </summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> text)
    {
        int valid = 0, invalid = 0;
        while (text.IndexOfAnyInRange((byte)0x80, (byte)0xff) is >= 0 and var at)
        {
            if (Rune.DecodeFromUtf8(text[at..], out _, out var length) == OperationStatus.Done)
                valid++;
            else
                invalid++;
            text = text[(at + length)..];
        }

        return valid > 2 * invalid;
    }

    /// <summary>Null for UTF-8 that nothing names as such.</summary>
    private static Encoding? EncodingOf(FileContent file, ReadContext context, string? declared)
    {
        var isMarked = file.Head.AsSpan().StartsWith(Mark);
        var encoding = WideEncoding(file.Head);
        if (encoding is null && !isMarked && context.Options.Encoding is { } asked)
            encoding = CodePages.Named(asked);
        if (encoding is not (null or UTF8Encoding) || TextBlocks.FirstFault(file.Bytes, context.Cancel) is not { } fault)
            return encoding;

        var sample = TextBlocks.ForeignSample(file.Bytes, SampleSize);
        if (encoding is not null || isMarked || IsMostlyUtf8(sample))
        {
            throw file.Fault(
                TextBlocks.PlaceAt(file.Bytes, fault), "this is not UTF-8. Mend the text, or name its encoding with --encoding.");
        }

        var named = declared is null ? null : CodePages.Find(declared);
        return named is null or UTF8Encoding or UnicodeEncoding ? CodePages.Guess(sample, file.Name, context) : named;
    }

    private static Spool Transcode(FileContent file, Encoding encoding, ReadContext context)
    {
        using var source = Encoding.CreateTranscodingStream(file.Bytes.Open(), encoding, Encoding.UTF8);
        var spool = context.NewSpool();
        spool.Append(source, _ => context.Cancel.ThrowIfCancellationRequested());
        return spool;
    }
}
