namespace MapLabel.Formats.Scratch;

/// <summary>A buffer for many small reads that mostly move forwards.</summary>
internal sealed class ByteWindow(IByteSource source, int size = 1 << 16)
{
    private byte[] buffer = [];
    private long start;
    private int filled;

    public long Length => source.Length;

    public bool Holds(long offset, long length) =>
        offset >= 0 && length >= 0 && length <= Array.MaxLength && offset + length <= source.Length;

    /// <summary>Valid until the next call. The range must be one that the window <see cref="Holds"/>.</summary>
    public ArraySegment<byte> Segment(long offset, int length)
    {
        if (offset < start || offset + length > start + filled)
        {
            filled = (int)Math.Min(Math.Max(length, size), source.Length - offset);
            if (buffer.Length < filled)
                buffer = GC.AllocateUninitializedArray<byte>(filled);
            source.Read(offset, buffer.AsSpan(0, filled));
            start = offset;
        }

        return new ArraySegment<byte>(buffer, (int)(offset - start), length);
    }

    public ReadOnlySpan<byte> At(long offset, int length) => Segment(offset, length);
}
