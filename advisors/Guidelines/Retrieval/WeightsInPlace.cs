using Google.Protobuf;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// Rewrites an ONNX model that lies inside another file, so that its large tensors point back into that file as external data.
/// ONNX Runtime then maps them, where it would copy 90 MB three times. Only matrices are that large, and those are read by
/// routines that need no alignment.
/// </summary>
/// <param name="name">The file's name, without its folder.</param>
internal sealed class WeightsInPlace(Stream file, string name)
{
    private const int Large = 1 << 16;

    // The fields that lead to a tensor's bytes: ModelProto.graph, GraphProto.initializer and TensorProto.raw_data.
    private static readonly int[] Route = [7, 5, 9];

    public byte[] Rewrite(long start, long length)
    {
        file.Position = start;
        return RewriteMessage(start + length, depth: 0);
    }

    private byte[] RewriteMessage(long end, int depth) => Message(output =>
    {
        while (file.Position < end)
        {
            var (tag, value) = ((uint)ReadVarint(), ReadVarint());
            // These three messages hold only whole numbers, and things that start with their length.
            var hasLength = WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited;
            var isOnRoute = hasLength && value >= Large && WireFormat.GetTagFieldNumber(tag) == Route[depth];
            if (isOnRoute && depth == Route.Length - 1)
            {
                PointAt(file.Position, value, output);
                file.Position += value;
                continue;
            }
            output.WriteTag(tag);
            if (hasLength)
                output.WriteBytes(
                    UnsafeByteOperations.UnsafeWrap(isOnRoute ? RewriteMessage(file.Position + value, depth + 1) : Read(value)));
            else
                output.WriteInt64(value);
        }
    });

    // TensorProto.external_data (13) is a list of keys and values, and data_location (14) says to use it.
    private void PointAt(long offset, long length, CodedOutputStream output)
    {
        foreach (var (key, value) in new[] { ("location", name), ("offset", $"{offset}"), ("length", $"{length}") })
        {
            output.WriteTag(13, WireFormat.WireType.LengthDelimited);
            output.WriteBytes(ByteString.CopyFrom(Message(entry =>
            {
                entry.WriteTag(1, WireFormat.WireType.LengthDelimited);
                entry.WriteString(key);
                entry.WriteTag(2, WireFormat.WireType.LengthDelimited);
                entry.WriteString(value);
            })));
        }
        output.WriteTag(14, WireFormat.WireType.Varint);
        output.WriteEnum(1);
    }

    private static byte[] Message(Action<CodedOutputStream> write)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes))
            write(output);
        return bytes.ToArray();
    }

    private byte[] Read(long length)
    {
        var bytes = new byte[length];
        file.ReadExactly(bytes);
        return bytes;
    }

    private long ReadVarint()
    {
        var (value, shift, next) = (0L, 0, 0x80);
        for (; next >= 0x80; shift += 7)
            value |= (long)((next = file.ReadByte()) & 0x7F) << shift;
        return value;
    }
}
