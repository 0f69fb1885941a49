using System.Buffers.Binary;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>Reads numbers from binary geometry, and believes no count that the remaining bytes could not hold.</summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> rest = bytes;

    public bool IsBigEndian { get; set; }

    public readonly int Left => rest.Length;

    public ReadOnlySpan<byte> Take(long length)
    {
        if (length < 0 || length > rest.Length)
            throw new FormatException("the geometry is damaged or cut off.");
        var taken = rest[..(int)length];
        rest = rest[(int)length..];
        return taken;
    }

    public int Integer() => IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    /// <summary>A count of items that each take at least <paramref name="itemSize"/> bytes.</summary>
    public int Count(int itemSize) => Integer() is >= 0 and var count && (long)count * itemSize <= rest.Length
        ? count
        : throw new FormatException("the geometry is damaged or cut off.");

    /// <summary>The x and y of each vertex. Further ordinates are passed over.</summary>
    public double[] Path(int vertices, int ordinates = 2)
    {
        var source = Take((long)vertices * ordinates * sizeof(double));
        var path = new double[2 * vertices];
        for (var i = 0; i < path.Length; i++)
        {
            var number = source[((i / 2 * ordinates + i % 2) * sizeof(double))..];
            path[i] = IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(number) : BinaryPrimitives.ReadDoubleLittleEndian(number);
        }
        return path;
    }
}
