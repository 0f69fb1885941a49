using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace MapLabel.Formats.Scratch;

/// <summary>Builds a binary record for <see cref="ByteReader"/>. Whole numbers take seven bits to a byte.</summary>
internal class ByteWriter(byte[] buffer)
{
    private const int LongestNumber = 10;

    private const int UsualSize = 256;
    private const int MostBytesPerChar = 3;

    public ByteWriter() : this(new byte[UsualSize])
    {
    }

    /// <summary>It may have grown. A caller that writes much keeps it for its next writer.</summary>
    public byte[] Buffer => buffer;

    /// <summary>Setting it takes back what was written beyond.</summary>
    public int Length { get; set; }

    public Span<byte> Written => buffer.AsSpan(0, Length);

    public void Clear() => Length = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Byte(int value)
    {
        Reserve(1);
        buffer[Length++] = (byte)value;
    }

    public void Flag(bool value) => Byte(value ? 1 : 0);

    public void Count(int value) => Unsigned((uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unsigned(ulong value)
    {
        Reserve(LongestNumber);
        var bytes = buffer;
        var at = Length;
        for (; value >= 0x80; value >>= 7)
            bytes[at++] = (byte)(value | 0x80);
        bytes[at] = (byte)value;
        Length = at + 1;
    }

    /// <summary>The sign goes into the lowest bit, so that small numbers of either sign are short.</summary>
    public void Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    public void Key(ulong value) => BinaryPrimitives.WriteUInt64LittleEndian(Take(sizeof(ulong)), value);

    public void Number(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Take(sizeof(double)), value);

    public void OptionalNumber(double? value)
    {
        Flag(value is not null);
        if (value is { } number)
            Number(number);
    }

    public void Text(string text)
    {
        // Most texts are so short that their count is sure to take one byte, which saves a pass over them.
        if (text.Length * MostBytesPerChar < 0x80)
        {
            Reserve(1 + text.Length * MostBytesPerChar);
            var written = Encoding.UTF8.GetBytes(text, buffer.AsSpan(Length + 1));
            buffer[Length] = (byte)written;
            Length += 1 + written;
            return;
        }

        var length = Encoding.UTF8.GetByteCount(text);
        Count(length);
        Encoding.UTF8.GetBytes(text, Take(length));
    }

    public void OptionalText(string? text)
    {
        Flag(text is not null);
        if (text is not null)
            Text(text);
    }

    /// <summary>With their count.</summary>
    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        Count(bytes.Length);
        Raw(bytes);
    }

    public void Raw(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Take(bytes.Length));

    /// <summary>Puts bytes before all that was written.</summary>
    public void Prepend(ReadOnlySpan<byte> bytes)
    {
        Take(bytes.Length);
        Written[..^bytes.Length].CopyTo(Written[bytes.Length..]);
        bytes.CopyTo(Written);
    }

    /// <summary>A struct of plain numbers, as it lies in memory.</summary>
    public void Struct<T>(in T value) where T : unmanaged => MemoryMarshal.Write(Take(Unsafe.SizeOf<T>()), value);

    /// <summary>With their count.</summary>
    public void Structs<T>(ReadOnlySpan<T> values) where T : unmanaged => Bytes(MemoryMarshal.AsBytes(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int count)
    {
        Reserve(count);
        Length += count;
        return buffer.AsSpan(Length - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (buffer.Length - Length < count)
            Grow(count);
    }

    private void Grow(int count)
    {
        var doubled = (int)Math.Min(2L * buffer.Length, Array.MaxLength);
        Array.Resize(ref buffer, Math.Max(doubled, checked(Length + count)));
    }
}
