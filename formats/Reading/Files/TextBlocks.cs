using System.Buffers;
using System.Text;
using System.Text.Unicode;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Looks through text of any size, one block at a time.</summary>
internal static class TextBlocks
{
    private const int BlockSize = 1 << 16;
    private const int LongestCharacter = 4;

    /// <summary>Where the first byte lies that is not valid UTF-8. Null if there is none.</summary>
    public static long? FirstFault(IByteSource text, CancellationToken cancel)
    {
        var window = new ByteWindow(text);
        for (long offset = 0; offset < text.Length;)
        {
            cancel.ThrowIfCancellationRequested();
            var block = BlockAt(window, offset);
            if (!Utf8.IsValid(block))
                return offset + ValidLength(block);
            offset += block.Length;
        }

        return null;
    }

    /// <summary>The first blocks that are not plain ASCII.</summary>
    public static ReadOnlySpan<byte> ForeignSample(IByteSource text, int size)
    {
        var window = new ByteWindow(text);
        var sample = new ByteWriter();
        for (long offset = 0; offset < text.Length && sample.Length < size;)
        {
            var block = BlockAt(window, offset);
            if (!Ascii.IsValid(block))
                sample.Raw(block);
            offset += block.Length;
        }

        return sample.Written;
    }

    /// <summary>The length without padding: DOS ended text with Ctrl-Z, and a crash may leave zeros.</summary>
    public static long EndOf(IByteSource text)
    {
        for (var end = text.Length; end > 0; end -= BlockSize)
        {
            var start = Math.Max(0, end - BlockSize);
            var last = text.Copy(start, (int)(end - start)).AsSpan().LastIndexOfAnyExcept((byte)0, (byte)0x1a);
            if (last >= 0)
                return start + last + 1;
        }

        return 0;
    }

    /// <summary>A line and a column, both from 1, for a message.</summary>
    public static string PlaceAt(IByteSource text, long offset)
    {
        var window = new ByteWindow(new ByteSlice(text, 0, Math.Min(offset, text.Length), owned: null));
        long line = 1, column = 1;
        for (long at = 0; at < window.Length;)
        {
            var block = BlockAt(window, at);
            var lineStart = block.LastIndexOf((byte)'\n') + 1;
            line += block.Count((byte)'\n');
            column = (lineStart > 0 ? 1 : column) + Encoding.UTF8.GetCharCount(block[lineStart..]);
            at += block.Length;
        }

        return $"line {line}, column {column}";
    }

    /// <summary>It ends between two characters.</summary>
    private static ReadOnlySpan<byte> BlockAt(ByteWindow window, long offset)
    {
        var block = window.At(offset, (int)Math.Min(BlockSize, window.Length - offset));
        if (offset + block.Length == window.Length)
            return block;

        var end = block.Length - 1;
        while (end > block.Length - LongestCharacter && (block[end] & 0xc0) == 0x80)
            end--;
        return block[..end];
    }

    private static int ValidLength(ReadOnlySpan<byte> block)
    {
        var length = 0;
        while (Rune.DecodeFromUtf8(block[length..], out _, out var taken) == OperationStatus.Done)
            length += taken;
        return length;
    }
}
