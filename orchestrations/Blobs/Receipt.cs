using MapLabel.Formats.Scratch;

namespace MapLabel.Orchestrations.Blobs;

internal sealed record WorkBlob(string Name, ReadOnlyMemory<byte> Bytes);

/// <summary>All that one delivery of a step did. Its version is that of the job's work folder.</summary>
/// <param name="Result">What it returns to the orchestrator, as JSON.</param>
internal sealed record Receipt(string Result, IReadOnlyList<WorkBlob> Writes)
{
    /// <summary>Room for the names, the lengths and a usual result, so that the buffer need not be doubled.</summary>
    private const int SpareBytes = 1 << 14;

    public static Receipt Unpack(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        var result = reader.Text();
        List<WorkBlob> writes = [];
        while (!reader.IsAtEnd)
            writes.Add(new WorkBlob(reader.Text(), reader.Bytes()));
        return new Receipt(result, writes);
    }

    public ReadOnlyMemory<byte> Pack()
    {
        var writer = new ByteWriter(new byte[Writes.Sum(write => write.Bytes.Length) + SpareBytes]);
        writer.Text(Result);
        foreach (var (name, bytes) in Writes)
        {
            writer.Text(name);
            writer.Bytes(bytes.Span);
        }

        return writer.Buffer.AsMemory(0, writer.Length);
    }
}
