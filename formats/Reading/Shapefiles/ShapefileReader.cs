using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Shapefiles;

/// <summary>Reads a .shp with whichever of its .dbf, .prj, .cpg and .shx are there.</summary>
// Not NetTopologySuite's reader. It takes 1.9 CPU seconds for 35 MB where this takes 0.8, and it fails on invalid polygons
// and without a .dbf.
internal static class ShapefileReader
{
    private const int HeaderSize = 100;
    private const int LengthInHeader = 24;

    /// <summary>A record's number or offset, and then its length. An entry of the index has the same form.</summary>
    private const int RecordHeadSize = 8;

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        var layer = new SourceLayer(file.Name, file.Stem, "Shapefile", context)
        {
            MayBePlanar = true,
            DeclaredSystem = SidecarText(file, ".prj", context),
        };
        if (file.Bytes.Length < HeaderSize)
            throw new InputException($"{file.Name}: the file ends within its header. It is cut off.");

        using var index = file.Sidecar(".shx");
        using var dbf = file.Sidecar(".dbf");
        using var cpg = dbf is null ? null : file.Sidecar(".cpg");
        var offsets = IsSound(index) ? Indexed(index) : Walked(file);
        var table = dbf is null ? null : new DbfTable(dbf, cpg, layer.Schema, context);
        if (table is null)
            context.Notes.Add($"{file.Name}: its .dbf, which holds the names, is missing. To upload a Shapefile, zip all of its parts.");
        else if (offsets.LongCount() is var shapes && shapes != table.Count)
            throw new InputException(
                $"{file.Name}: it has {shapes:N0} shapes, but its .dbf has {table.Count:N0} rows. They do not belong together.");

        var bytes = new ByteWindow(file.Bytes);
        foreach (var (row, offset) in offsets.Index())
        {
            context.CountFeature(file.Name);
            if (table?.IsDeleted(row) == true)
                continue;

            table?.ReadRow(row);
            try
            {
                var feature = ShapeRecord.Read(RecordAt(bytes, offset), layer.Schema.TakeRow(), file.Name, context);
                feature.Row = row;
                layer.Add(feature);
            }
            catch (FormatException error)
            {
                throw file.Fault($"record {row} at byte {offset:N0}", error.Message, error);
            }
        }

        return layer;
    }

    private static string? SidecarText(FileContent file, string extension, ReadContext context)
    {
        using var sidecar = file.Sidecar(extension);
        var text = sidecar is null ? "" : Encoding.UTF8.GetString(TextDecoder.ReadAll(sidecar, context)).Trim();
        return text.Length > 0 ? text : null;
    }

    private static bool IsSound([NotNullWhen(true)] FileContent? index) =>
        index is { Head: [0, 0, 0x27, 0x0a, ..], Bytes.Length: >= HeaderSize } && StatedLength(index) == index.Bytes.Length;

    /// <summary>Where each record starts. An edited file may hold stale records, and only its index tells which.</summary>
    private static IEnumerable<long> Indexed(FileContent index)
    {
        var entries = new ByteWindow(index.Bytes);
        for (long at = HeaderSize; entries.Holds(at, RecordHeadSize); at += RecordHeadSize)
            yield return Words(entries.At(at, RecordHeadSize));
    }

    private static IEnumerable<long> Walked(FileContent file)
    {
        var end = StatedLength(file);
        if (end > file.Bytes.Length)
            throw new InputException(
                $"{file.Name}: the file has {file.Bytes.Length:N0} of the {end:N0} bytes that it should. It is cut off.");

        var bytes = new ByteWindow(file.Bytes);
        for (long at = HeaderSize; at + RecordHeadSize <= end; at += RecordHeadSize + LengthAt(bytes, at))
            yield return at;
    }

    private static ReadOnlySpan<byte> RecordAt(ByteWindow bytes, long offset)
    {
        var length = bytes.Holds(offset, RecordHeadSize) ? LengthAt(bytes, offset) : -1;
        return bytes.Holds(offset + RecordHeadSize, length)
            ? bytes.At(offset + RecordHeadSize, (int)length)
            : throw new FormatException("the geometry is damaged or cut off.");
    }

    private static long LengthAt(ByteWindow bytes, long record) => Words(bytes.At(record, RecordHeadSize)[sizeof(int)..]);

    private static long StatedLength(FileContent file) => Words(file.Head.AsSpan(LengthInHeader));

    /// <summary>Lengths and offsets are big-endian, and count 16-bit words.</summary>
    private static long Words(ReadOnlySpan<byte> bytes) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes);
}
