using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Reads the blocks of an OpenStreetMap PBF file. The numbers in the switches are the fields of fileformat.proto and osmformat.proto.
/// </summary>
internal static class PbfReader
{
    // The format's own limit.
    private const int LargestBlock = 32 << 20;
    private const double Nanodegree = 1e-9;

    public static OsmData Read(FileContent file, ReadContext context)
    {
        var data = new OsmData();
        for (var offset = 0; offset < file.Bytes.Length;)
        {
            context.Cancel.ThrowIfCancellationRequested();
            try
            {
                var rest = file.Bytes.AsSpan(offset);
                var header = Take(ref rest, BinaryPrimitives.ReadInt32BigEndian(Take(ref rest, 4)));
                ReadOnlySpan<byte> type = [], blob = [];
                for (var fields = new ProtoReader(header); fields.Next();)
                {
                    if (fields.Field == 1)
                        type = fields.Bytes;
                    else if (fields.Field == 3)
                        blob = Take(ref rest, fields.Number);
                }

                if (type.SequenceEqual("OSMHeader"u8))
                    ReadHeader(Unpack(blob, file.Name, context), data);
                else if (type.SequenceEqual("OSMData"u8))
                    new PbfBlock(data, file.Name, context).Read(Unpack(blob, file.Name, context));
                else
                    throw new FormatException("the data is damaged: a block is of no known type.");
                offset = file.Bytes.Length - rest.Length;
            }
            catch (Exception error) when (error is FormatException or InvalidDataException or IOException)
            {
                var cause = error is FormatException ? error.Message : "the packed data is damaged.";
                throw file.Fault($"the block at byte {offset:N0}", cause, error);
            }
        }
        return data;
    }

    private static Span<byte> Take(scoped ref Span<byte> rest, long length)
    {
        if (length < 0 || length > rest.Length)
            throw new FormatException("the file ends within this block. It is cut off or damaged.");
        var taken = rest[..(int)length];
        rest = rest[(int)length..];
        return taken;
    }

    private static ReadOnlySpan<byte> Unpack(ReadOnlySpan<byte> blob, string file, ReadContext context)
    {
        long size = -1;
        ReadOnlySpan<byte> packed = [];
        for (var fields = new ProtoReader(blob); fields.Next();)
        {
            switch (fields.Field)
            {
                case 1: return fields.Bytes;
                case 2: size = fields.Number; break;
                case 3: packed = fields.Bytes; break;
                case >= 4 and <= 7: throw new FormatException("it is not packed with zlib. Convert the file: osmium cat IN -o OUT.osm.pbf");
            }
        }
        if (size is < 0 or > LargestBlock)
            throw new FormatException("the data is damaged: the block's size is impossible.");

        context.CountUnpackedBytes(file, size);
        var bytes = GC.AllocateUninitializedArray<byte>((int)size);
        using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        stream.ReadExactly(bytes);
        return stream.ReadByte() < 0 ? bytes : throw new FormatException("the data is damaged: the block is longer than it says.");
    }

    private static void ReadHeader(ReadOnlySpan<byte> header, OsmData data)
    {
        for (var fields = new ProtoReader(header); fields.Next();)
        {
            if (fields.Field == 1)
            {
                var sides = new double[5];
                for (var box = new ProtoReader(fields.Bytes); box.Next();)
                    sides[box.Field is >= 1 and <= 4 ? box.Field : 0] = Math.Round(ProtoReader.Signed(box.Number) * Nanodegree, 7);
                data.Bounds.Init(sides[1], sides[2], sides[3], sides[4]);
            }
            else if (fields.Field == 4 && Encoding.UTF8.GetString(fields.Bytes) is not ("OsmSchema-V0.6" or "DenseNodes") and var feature)
                throw new FormatException($"the file needs '{ReadContext.Shorten(feature)}', which is not supported. Use a plain extract.");
        }
    }
}
