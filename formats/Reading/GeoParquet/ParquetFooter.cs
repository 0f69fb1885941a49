using System.Buffers.Binary;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.GeoParquet;

/// <summary>
/// Holds a Parquet file's schema to the limit on nesting, before the library builds it at a cost that grows with the
/// square of its depth. The footer is in Thrift's compact protocol.
/// </summary>
internal sealed class ParquetFooter(Stream footer, string file, ReadContext context)
{
    private const int TrailerLength = 8;

    // The numbers of Thrift's fields.
    private const int SchemaOfFile = 2;
    private const int ChildrenOfElement = 5;

    /// <summary>Parquet wraps a list or a map in a group of its own, which is no level to the user.</summary>
    private const int GroupsPerLevel = 2;

    private const int LongListMark = 15;

    private enum Wire { Stop, True, False, Byte, Short, Int, Long, Double, Binary, List, Set, Map, Struct }

    /// <summary>A footer that cannot be read at all is left to the library, which says what is wrong with it.</summary>
    public static void CheckNesting(FileContent file, ReadContext context)
    {
        var end = file.Bytes.Length - TrailerLength;
        var length = end > 0 ? BinaryPrimitives.ReadInt32LittleEndian(file.Bytes.Copy(end, sizeof(int))) : 0;
        if (length <= 0 || length > end)
            return;

        using var footer = new BufferedStream(new ByteSlice(file.Bytes, end - length, end, owned: null).Open());
        new ParquetFooter(footer, file.Name, context).CheckFile();
    }

    private void CheckFile()
    {
        foreach (var (number, wire) in Fields())
        {
            if ((number, wire) == (SchemaOfFile, Wire.List))
            {
                CheckSchema();
                return;
            }

            Skip(wire, depth: 1);
        }
    }

    /// <summary>The elements come depth first, each with the number of its children.</summary>
    private void CheckSchema()
    {
        Stack<long> childrenToCome = [];
        for (var (left, _) = ListHeader(); left > 0; left--)
        {
            if (childrenToCome.TryPop(out var siblings))
                childrenToCome.Push(siblings - 1);
            childrenToCome.Push(ReadChildCount());
            context.CheckNesting(file, (childrenToCome.Count - 1) / GroupsPerLevel);
            while (childrenToCome.TryPeek(out var waiting) && waiting <= 0)
                childrenToCome.Pop();
        }
    }

    private long ReadChildCount()
    {
        long children = 0;
        foreach (var (number, wire) in Fields())
        {
            if ((number, wire) == (ChildrenOfElement, Wire.Int))
                children = Signed();
            else
                Skip(wire, depth: 1);
        }

        return children;
    }

    /// <summary>Those of one struct. The caller reads or skips each value.</summary>
    private IEnumerable<(long Number, Wire Wire)> Fields()
    {
        long number = 0;
        while (Byte() is > 0 and var header)
        {
            var step = header >> 4;
            number = step == 0 ? Signed() : number + step;
            yield return (number, (Wire)(header & 0xF));
        }
    }

    private void Skip(Wire wire, int depth)
    {
        context.CheckNesting(file, depth / GroupsPerLevel);
        switch (wire)
        {
            case Wire.True or Wire.False:
                break;
            case Wire.Byte:
                Byte();
                break;
            case Wire.Short or Wire.Int or Wire.Long:
                Unsigned();
                break;
            case Wire.Double or Wire.Binary:
                footer.Seek(wire == Wire.Double ? sizeof(double) : Unsigned(), SeekOrigin.Current);
                break;
            case Wire.List or Wire.Set:
                for (var (left, item) = ListHeader(); left > 0; left--)
                    Skip(item is Wire.True or Wire.False ? Wire.Byte : item, depth + 1);
                break;
            case Wire.Struct:
                foreach (var (_, member) in Fields())
                    Skip(member, depth + 1);
                break;
            default:
                throw new InvalidDataException("Its footer is not Parquet's.");
        }
    }

    private (long Count, Wire Item) ListHeader()
    {
        var header = Byte();
        return (header >> 4 == LongListMark ? Unsigned() : header >> 4, (Wire)(header & 0xF));
    }

    private long Signed()
    {
        var folded = Unsigned();
        return (folded >> 1) ^ -(folded & 1);
    }

    private long Unsigned()
    {
        long value = 0;
        for (var shift = 0; ; shift += 7)
        {
            var next = Byte();
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
                return value & long.MaxValue;
        }
    }

    private int Byte() => footer.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();
}
