using System.Text;
using System.Text.Unicode;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// Brings text to UTF-8: by its byte-order mark, by <c>--encoding</c>, as it is if it is valid, or by a guess that is noted.
/// </summary>
internal static class TextDecoder
{
    /// <param name="declared">
    /// The encoding that the file names. Valid UTF-8 wins over it, since editors convert text and keep the name.
    /// </param>
    public static Memory<byte> ToUtf8(FileContent file, ReadContext context, string? declared = null)
    {
        var bytes = file.Bytes.AsMemory();
        var encoding = WideEncoding(file.Bytes);
        if (encoding is null && !bytes.Span.StartsWith("\uFEFF"u8) && context.Options.Encoding is { } asked)
            encoding = CodePages.Named(asked);
        if (encoding is null or UTF8Encoding && !Utf8.IsValid(bytes.Span))
        {
            if (encoding is not null || bytes.Span.StartsWith("\uFEFF"u8) || IsMostlyUtf8(bytes.Span))
                throw NotUtf8(file);
            encoding = declared is not null && CodePages.Find(declared) is { } named and not (UTF8Encoding or UnicodeEncoding)
                ? named
                : CodePages.Guess(bytes.Span, file.Name, context);
        }

        if (encoding is not (null or UTF8Encoding))
            bytes = Transcode(file, encoding);
        while (bytes.Span.StartsWith("\uFEFF"u8))
            bytes = bytes[3..];
        // DOS ended text with Ctrl-Z, and a crash may leave zeros.
        while (bytes.Span is [.., 0 or 0x1a])
            bytes = bytes[..^1];
        return bytes;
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

    /// <summary>A line and a column, both from 1, for a message.</summary>
    public static string PlaceAt(ReadOnlySpan<byte> text, long offset)
    {
        var before = text[..(int)Math.Min(offset, text.Length)];
        var column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]);
        return $"line {before.Count((byte)'\n') + 1}, column {column + 1}";
    }

    /// <summary>
    /// Whether text that is not valid UTF-8 is damaged UTF-8, and not a code page, which hardly ever forms valid sequences.
    /// </summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> text)
    {
        int valid = 0, invalid = 0;
        while (text.IndexOfAnyInRange((byte)0x80, (byte)0xff) is >= 0 and var at)
        {
            if (Rune.DecodeFromUtf8(text[at..], out _, out var length) == System.Buffers.OperationStatus.Done)
                valid++;
            else
                invalid++;
            text = text[(at + length)..];
        }
        return valid > 2 * invalid;
    }

    private static InputException NotUtf8(FileContent file)
    {
        var offset = 0;
        while (Rune.DecodeFromUtf8(file.Bytes.AsSpan(offset), out _, out var length) == System.Buffers.OperationStatus.Done)
            offset += length;
        return file.Fault(PlaceAt(file.Bytes, offset), "this is not UTF-8. Mend the text, or name its encoding with --encoding.");
    }

    private static Memory<byte> Transcode(FileContent file, Encoding encoding)
    {
        try
        {
            using var source = Encoding.CreateTranscodingStream(new MemoryStream(file.Bytes), encoding, Encoding.UTF8);
            var target = new MemoryStream(file.Bytes.Length);
            source.CopyTo(target);
            return target.GetBuffer().AsMemory(0, (int)target.Length);
        }
        catch (IOException error)
        {
            throw new InputException($"{file.Name}: as UTF-8 the text is over 2 GB. Split it into several files.", error);
        }
    }
}
