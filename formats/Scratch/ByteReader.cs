using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace MapLabel.Formats.Scratch;

/// <summary>Reads what a <see cref="ByteWriter"/> wrote. It trusts the bytes, so it is never given a user's file.</summary>
internal class ByteReader(ArraySegment<byte> record)
{
    private readonly byte[] bytes = record.Array!;
    private readonly int end = record.Offset + record.Count;
    private int at = record.Offset;

    public bool IsAtEnd => at >= end;

    public ArraySegment<byte> Rest => new(bytes, at, end - at);

    public byte Byte() => bytes[at++];

    public bool Flag() => Byte() != 0;

    public int Count() => (int)Unsigned();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Unsigned()
    {
        var next = at;
        ulong value = 0;
        for (var shift = 0; ; shift += 7)
        {
            var part = bytes[next++];
            value |= (ulong)(part & 0x7f) << shift;
            if (part < 0x80)
                break;
        }

        at = next;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Signed()
    {
        var folded = Unsigned();
        return (long)(folded >> 1) ^ -(long)(folded & 1);
    }

    public ulong Key() => BinaryPrimitives.ReadUInt64LittleEndian(Take(sizeof(ulong)));

    public double Number() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    public double? OptionalNumber() => Flag() ? Number() : null;

    public virtual string Text() => Encoding.UTF8.GetString(Take(Count()));

    public string? OptionalText() => Flag() ? Text() : null;

    /// <summary>They are not copied.</summary>
    public ArraySegment<byte> Bytes()
    {
        var count = Count();
        at += count;
        return new ArraySegment<byte>(bytes, at - count, count);
    }

    public T Struct<T>() where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public T[] Structs<T>() where T : unmanaged
    {
        var source = Take(Count());
        var values = new T[source.Length / Unsafe.SizeOf<T>()];
        source.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        at += count;
        return bytes.AsSpan(at - count, count);
    }
}
