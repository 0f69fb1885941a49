using System.IO.Compression;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Pieces;

/// <summary>What the records of a parcel are.</summary>
internal enum Topic
{
    Positions,
    Nodes,
    Ways,
    Relations,
    Routes,
    Coast,
    NodesWanted,
    AnchorsWanted,
    WaysWanted,
    Places,
    Features,
    LeftOut,
    Sightings,
    CellRecords,
}

/// <summary>Some records on one topic, which one piece of a reading sends to another.</summary>
internal sealed class ParcelWriter(Topic topic) : ByteWriter
{
    public const int Columns = 3;

    // A quick setting, which is enough to find the tags that repeat.
    private const int Quality = 1;
    private const int WindowBits = 18;

    private readonly long[] last = new long[Columns];

    /// <summary>Writes a number as its difference from the one before in its column.</summary>
    public void Step(int column, long value)
    {
        Signed(value - last[column]);
        last[column] = value;
    }

    /// <summary>Returns the parcel, and begins the next.</summary>
    public byte[] Seal()
    {
        var head = new ByteWriter();
        head.Byte((int)topic);
        head.Count(Length);
        var packed = GC.AllocateUninitializedArray<byte>(BrotliEncoder.GetMaxCompressedLength(Length));
        if (!BrotliEncoder.TryCompress(Written, packed, out var length, Quality, WindowBits))
            throw new InvalidOperationException("A parcel could not be packed.");

        Clear();
        Array.Clear(last);
        return [.. head.Written, .. packed.AsSpan(0, length)];
    }
}

internal sealed class ParcelReader(byte[] parcel) : ByteReader(Unpacked(parcel))
{
    private readonly long[] last = new long[ParcelWriter.Columns];

    public static Topic TopicOf(byte[] parcel) => (Topic)parcel[0];

    public long Step(int column) => last[column] += Signed();

    private static byte[] Unpacked(byte[] parcel)
    {
        var head = new ByteReader(parcel);
        head.Byte();
        var plain = GC.AllocateUninitializedArray<byte>(head.Count());
        return BrotliDecoder.TryDecompress(head.Rest, plain, out _)
            ? plain
            : throw new InvalidDataException("A parcel in the work store is damaged.");
    }
}
