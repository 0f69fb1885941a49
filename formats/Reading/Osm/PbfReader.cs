using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <param name="End">The first byte beyond it.</param>
internal sealed record ByteRange(long Start, long End);

/// <summary>Reads an OpenStreetMap PBF file block by block. The constants are the fields of fileformat.proto and osmformat.proto.</summary>
// Not OsmSharp, which takes 2.9 CPU seconds for ten times Liechtenstein, where this takes 0.65.
internal sealed class PbfReader(FileContent file, OsmData data, ReadContext context)
{
    public const string Format = "OpenStreetMap PBF";

    private const int BlockType = 1, BlockSize = 3;
    private const int Raw = 1, RawSize = 2, Zlib = 3, FirstOtherPacking = 4, LastOtherPacking = 7;
    private const int Box = 1, RequiredFeature = 4;

    /// <summary>The format's own limit.</summary>
    private const int LargestBlock = 32 << 20;
    private const double Nanodegree = 1e-9;

    private readonly ByteWindow bytes = new(file.Bytes);
    private readonly PbfBlock block = new(data);
    private byte[] unpacked = [];
    private long offset;

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        using var data = new OsmData(file, Format, context);
        new PbfReader(file, data, context).ReadBlocksBefore(file.Bytes.Length);
        return OsmLayer.Build(data, context, OsmExtents.StrideFor(file.Bytes.Length));
    }

    public static InputException NoBlockAt(string file, long offset) =>
        new($"{file}, the block at byte {offset:N0}: the data is damaged: no block of a known type begins there.");

    /// <summary>Reads the blocks that begin in a range of the file, and returns the bytes that they take up.</summary>
    /// <returns>Null if none begins there.</returns>
    public ByteRange? ReadBlocksBetween(long start, long end)
    {
        end = Math.Min(end, bytes.Length);
        offset = start;
        while (offset > 0 && offset < end && !LooksLikeBlock())
            offset++;

        var first = offset;
        ReadBlocksBefore(end);
        return first < end ? new ByteRange(first, offset) : null;
    }

    /// <summary>A block begins with the length of its header, which is short, and the header with the block's type.</summary>
    private bool LooksLikeBlock()
    {
        const int LongestStart = 15;
        var start = bytes.At(offset, (int)Math.Min(LongestStart, bytes.Length - offset));
        return start is [0, 0, _, _, .. var header]
            && (header.StartsWith("\n\u0007OSMData"u8) || header.StartsWith("\n\tOSMHeader"u8));
    }

    private void ReadBlocksBefore(long end)
    {
        while (offset < end)
        {
            context.Cancel.ThrowIfCancellationRequested();
            var start = offset;
            try
            {
                ReadBlock();
            }
            catch (FormatException error)
            {
                throw file.Fault($"the block at byte {start:N0}", error.Message, error);
            }
        }
    }

    private void ReadBlock()
    {
        var type = "";
        long size = 0;
        var headerSize = BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)));
        for (var fields = new ProtoReader(Take(headerSize)); fields.Next();)
        {
            if (fields.Field == BlockType)
                type = Encoding.UTF8.GetString(fields.Bytes);
            else if (fields.Field == BlockSize)
                size = fields.Number;
        }

        var blob = Take(size);
        if (type == "OSMHeader")
            ReadHeader(Unpack(blob));
        else if (type == "OSMData")
            block.Read(Unpack(blob));
        else
            throw new FormatException("the data is damaged: a block is of no known type.");
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        if (!bytes.Holds(offset, length) || length > LargestBlock)
            throw new FormatException("the file ends within this block. It is cut off or damaged.");

        offset += length;
        return bytes.At(offset - length, (int)length);
    }

    private ReadOnlySpan<byte> Unpack(ReadOnlySpan<byte> blob)
    {
        long size = -1;
        ReadOnlySpan<byte> packed = [];
        for (var fields = new ProtoReader(blob); fields.Next();)
        {
            switch (fields.Field)
            {
                case Raw: return fields.Bytes;
                case RawSize: size = fields.Number; break;
                case Zlib: packed = fields.Bytes; break;
                case >= FirstOtherPacking and <= LastOtherPacking:
                    throw new FormatException("it is not packed with zlib. Convert the file: osmium cat IN -o OUT.osm.pbf");
            }
        }

        if (size is < 0 or > LargestBlock)
            throw new FormatException("the data is damaged: the block's size is impossible.");
        context.CountUnpackedBytes(file.Name, size);
        return Inflate(packed, (int)size);
    }

    private ReadOnlySpan<byte> Inflate(ReadOnlySpan<byte> packed, int size)
    {
        if (unpacked.Length < size)
            unpacked = GC.AllocateUninitializedArray<byte>(size);
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            stream.ReadExactly(unpacked, 0, size);
            return stream.ReadByte() < 0
                ? unpacked.AsSpan(0, size)
                : throw new FormatException("the data is damaged: the block is longer than it says.");
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new FormatException("the packed data is damaged.", error);
        }
    }

    private void ReadHeader(ReadOnlySpan<byte> header)
    {
        for (var fields = new ProtoReader(header); fields.Next();)
        {
            if (fields.Field == Box)
                ReadBox(fields.Bytes);
            else if (fields.Field == RequiredFeature)
                Require(Encoding.UTF8.GetString(fields.Bytes));
        }
    }

    /// <summary>Its fields 1 to 4 are the west, east, north and south sides.</summary>
    private void ReadBox(ReadOnlySpan<byte> box)
    {
        var sides = new double[4];
        for (var fields = new ProtoReader(box); fields.Next();)
        {
            if (fields.Field >= 1 && fields.Field <= sides.Length)
                sides[fields.Field - 1] = Math.Round(ProtoReader.Signed(fields.Number) * Nanodegree, 7);
        }

        data.Bounds.Init(sides[0], sides[1], sides[2], sides[3]);
    }

    private static void Require(string feature)
    {
        if (feature is not ("OsmSchema-V0.6" or "DenseNodes" or "LocationsOnWays"))
            throw new FormatException($"the file needs '{ReadContext.Shorten(feature)}', which is not supported. Use a plain extract.");
    }
}
