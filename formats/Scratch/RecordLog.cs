namespace MapLabel.Formats.Scratch;

/// <summary>A list of binary records, in chunks of a spool that many lists may share.</summary>
internal sealed class RecordLog(Spool spool, int chunkSize = RecordLog.UsualChunkSize)
{
    public const int UsualChunkSize = 60_000;

    /// <summary>A record takes memory and time, however short it is, so a chunk holds no more than this.</summary>
    private const int MostInChunk = 512;

    private readonly List<(long Offset, int Length)> chunks = [];
    private ByteWriter? open;
    private int openRecords;
    private (int Index, byte[] Bytes) lastRead = (-1, []);

    /// <summary>How many chunks of the usual size it would fill.</summary>
    public int FullChunks => (int)Math.Max(Bytes / UsualChunkSize, Count / MostInChunk);

    public long Count { get; private set; }

    /// <summary>Of the chunks that have ended.</summary>
    public long Bytes { get; private set; }

    /// <summary>Returns its address for <see cref="At"/>. A later record has a greater one.</summary>
    public long Add(ReadOnlySpan<byte> record)
    {
        open ??= new ByteWriter();
        var address = (long)chunks.Count * chunkSize + open.Length;
        open.Bytes(record);
        Count++;

        if (open.Length >= chunkSize || ++openRecords == MostInChunk)
            EndChunk();
        return address;
    }

    /// <summary>Writes out the last chunk, and lets go of its buffer.</summary>
    public void Flush()
    {
        if (open is { Length: > 0 })
            EndChunk();
        open = null;
    }

    public IEnumerable<ArraySegment<byte>> Records()
    {
        Flush();
        for (var chunk = 0; chunk < chunks.Count; chunk++)
        {
            for (var reader = new ByteReader(Chunk(chunk)); !reader.IsAtEnd;)
                yield return reader.Bytes();
        }
    }

    public IEnumerable<(long Address, ArraySegment<byte> Record)> AddressedRecords()
    {
        Flush();
        for (var chunk = 0; chunk < chunks.Count; chunk++)
        {
            for (var reader = new ByteReader(Chunk(chunk)); !reader.IsAtEnd;)
                yield return ((long)chunk * chunkSize + reader.Rest.Offset, reader.Bytes());
        }
    }

    /// <summary>The first record of each chunk. Each stands for about as much data as any other.</summary>
    public IEnumerable<ArraySegment<byte>> Samples()
    {
        Flush();
        for (var chunk = 0; chunk < chunks.Count; chunk++)
            yield return new ByteReader(Chunk(chunk)).Bytes();
    }

    public ArraySegment<byte> At(long address)
    {
        Flush();
        var (chunk, offset) = Math.DivRem(address, chunkSize);
        if (lastRead.Index != chunk)
            lastRead = ((int)chunk, Chunk((int)chunk));
        return new ByteReader(new ArraySegment<byte>(lastRead.Bytes)[(int)offset..]).Bytes();
    }

    /// <summary>All chunks, one after another. After <see cref="Flush"/>, any thread may call this.</summary>
    public byte[] ReadAll()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Bytes));
        var filled = 0;
        foreach (var (offset, length) in chunks)
        {
            spool.Read(offset, bytes.AsSpan(filled, length));
            filled += length;
        }

        return bytes;
    }

    /// <summary>The same apart, so that none is a large object.</summary>
    public byte[][] ReadChunks() => [.. Enumerable.Range(0, chunks.Count).Select(Chunk)];

    private byte[] Chunk(int index) => spool.Copy(chunks[index].Offset, chunks[index].Length);

    private void EndChunk()
    {
        Bytes += open!.Length;
        chunks.Add((spool.Append(open.Written), open.Length));
        open.Clear();
        openRecords = 0;
    }
}
