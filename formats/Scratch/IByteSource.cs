namespace MapLabel.Formats.Scratch;

/// <summary>Bytes that can be read at any offset, and are never all in memory unless they are few.</summary>
internal interface IByteSource : IDisposable
{
    long Length { get; }

    /// <summary>Fills the span, which must lie within the length.</summary>
    void Read(long offset, Span<byte> into);
}

internal static class ByteSources
{
    /// <summary>So many bytes, or as many as are left.</summary>
    public static byte[] Copy(this IByteSource source, long offset, int most)
    {
        var length = (int)Math.Clamp(source.Length - offset, 0, most);
        var bytes = GC.AllocateUninitializedArray<byte>(length);
        source.Read(offset, bytes);
        return bytes;
    }

    /// <summary>A stream that can seek, and leaves the source open.</summary>
    public static Stream Open(this IByteSource source) => new SourceStream(source);
}

/// <summary>A stream that can seek, from its present position on.</summary>
internal sealed class StreamBytes(Stream stream) : IByteSource
{
    private readonly long start = stream.Position;

    public long Length { get; } = stream.Length - stream.Position;

    public void Read(long offset, Span<byte> into)
    {
        stream.Position = start + offset;
        stream.ReadExactly(into);
    }

    public void Dispose() => stream.Dispose();
}

/// <param name="owned">What goes when the slice does.</param>
internal sealed class ByteSlice(IByteSource source, long start, long end, IDisposable? owned) : IByteSource
{
    public long Length => end - start;

    public void Read(long offset, Span<byte> into) => source.Read(start + offset, into);

    public void Dispose() => owned?.Dispose();
}
