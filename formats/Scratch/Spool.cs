using Microsoft.Win32.SafeHandles;

namespace MapLabel.Formats.Scratch;

/// <summary>
/// Bytes that are only ever added to. The first few megabytes stay in memory, so a small map never touches the disk.
/// So does what <see cref="ScratchMemory"/> allows, and the rest goes to a <see cref="ScratchFile"/>. Any thread may add and read.
/// </summary>
internal sealed class Spool(int ownPages = Spool.UsualPages, ScratchMemory? shared = null) : IByteSource
{
    /// <summary>8 MB.</summary>
    private const int UsualPages = 128;

    /// <summary>Below the size at which the runtime keeps an array on its large-object heap.</summary>
    private const int PageSize = 1 << 16;

    private readonly ScratchMemory memory = shared ?? ScratchMemory.OfProcess;
    private readonly Lock gate = new();
    private byte[][] pages = new byte[ownPages][];
    private long inMemory = (long)ownPages * PageSize;
    private long borrowed;
    private FileStream? file;
    private SafeFileHandle? handle;

    public long Length { get; private set; }

    /// <summary>Returns where the bytes start. Each call may write to the disk, so small records need a buffer.</summary>
    /// <exception cref="DiskFullException">There is no room for them.</exception>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            var start = Length;
            while (!bytes.IsEmpty && (Length < inMemory || TryBorrowPage()))
            {
                var page = pages[Length / PageSize] ??= GC.AllocateUninitializedArray<byte>(PageSize);
                var room = page.AsSpan((int)(Length % PageSize));
                var count = Math.Min(room.Length, bytes.Length);
                bytes[..count].CopyTo(room);
                bytes = bytes[count..];
                Length += count;
            }

            if (!bytes.IsEmpty)
                AppendToFile(bytes);
            return start;
        }
    }

    /// <summary>Adds all that is left of a stream, and tells <paramref name="count"/> of each piece before it is kept.</summary>
    public void Append(Stream stream, Action<ReadOnlySpan<byte>> count)
    {
        var buffer = new byte[PageSize];
        while (stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and var read)
        {
            count(buffer.AsSpan(0, read));
            Append(buffer.AsSpan(0, read));
        }
    }

    public void Read(long offset, Span<byte> into)
    {
        while (!into.IsEmpty)
        {
            var count = offset < inMemory ? ReadPage(offset, into) : RandomAccess.Read(handle!, into, offset - inMemory);
            if (count == 0)
                throw new EndOfStreamException("A scratch file is shorter than what was written to it.");
            into = into[count..];
            offset += count;
        }
    }

    public void Dispose()
    {
        file?.Dispose();
        Array.Clear(pages);
        memory.Return(Interlocked.Exchange(ref borrowed, 0));
    }

    private bool TryBorrowPage()
    {
        if (file is not null || !memory.TryTake(PageSize))
            return false;

        if (inMemory / PageSize == pages.Length)
            Array.Resize(ref pages, 2 * pages.Length);
        borrowed += PageSize;
        inMemory += PageSize;
        return true;
    }

    private int ReadPage(long offset, Span<byte> into)
    {
        var rest = pages[offset / PageSize].AsSpan((int)(offset % PageSize));
        var count = Math.Min(rest.Length, into.Length);
        rest[..count].CopyTo(into);
        return count;
    }

    private void AppendToFile(ReadOnlySpan<byte> bytes)
    {
        file ??= ScratchFile.Create();
        handle ??= file.SafeFileHandle;
        try
        {
            RandomAccess.Write(handle, bytes, Length - inMemory);
            Length += bytes.Length;
        }
        catch (Exception error) when (ScratchFile.IsDiskFull(error) || error is ArgumentOutOfRangeException)
        {
            // The runtime reports a limit on the size of files as an argument out of range.
            throw ScratchFile.Full(error);
        }
    }
}
