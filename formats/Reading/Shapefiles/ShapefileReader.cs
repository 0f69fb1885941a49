using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Shapefiles;

/// <summary>Reads a .shp with whichever of its .dbf, .prj, .cpg and .shx are there.</summary>
internal static class ShapefileReader
{
    private const int HeaderSize = 100;
    private const int BoxSize = 32;

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        var layer = new SourceLayer(file.Name, file.Stem, "Shapefile") { MayBePlanar = true };
        if (file.Sidecar(".prj") is { } prj
            && System.Text.Encoding.UTF8.GetString(TextDecoder.ToUtf8(prj, context).Span).Trim() is { Length: > 0 } wkt)
            layer.DeclaredSystem = wkt;

        var offsets = Offsets(file, context);
        var table = file.Sidecar(".dbf") is { } dbf ? new DbfTable(dbf, file.Sidecar(".cpg"), layer.Schema, context) : null;
        if (table is null)
            context.Notes.Add($"{file.Name}: its .dbf, which holds the names, is missing. To upload a Shapefile, zip all of its parts.");
        else if (table.Count != offsets.Count)
            throw new InputException(
                $"{file.Name}: it has {offsets.Count:N0} shapes, but its .dbf has {table.Count:N0} rows. They do not belong together.");

        for (var row = 0; row < offsets.Count; row++)
        {
            if (table?.IsDeleted(row) == true)
                continue;
            table?.ReadRow(row);
            var fields = layer.Schema.TakeRow();
            try
            {
                var feature = ReadRecord(file, offsets[row], fields, context);
                feature.Row = row;
                layer.Features.Add(feature);
            }
            catch (FormatException error)
            {
                throw file.Fault($"record {row} at byte {offsets[row]:N0}", error.Message, error);
            }
        }
        return layer;
    }

    /// <summary>Where each record starts. An edited file may hold stale records, and only its index tells which.</summary>
    private static List<long> Offsets(FileContent file, ReadContext context)
    {
        if (file.Bytes.Length < HeaderSize)
            throw new InputException($"{file.Name}: the file ends within its header. It is cut off.");
        var offsets = new List<long>();
        if (file.Sidecar(".shx") is { Bytes: [0, 0, 0x27, 0x0a, ..] } index && index.Bytes.Length >= HeaderSize
            && Words(index.Bytes, 24) == index.Bytes.Length)
        {
            for (var at = HeaderSize; at + 8 <= index.Bytes.Length; at += 8)
                Add(Words(index.Bytes, at));
            return offsets;
        }

        var end = Words(file.Bytes, 24);
        if (end > file.Bytes.Length)
            throw new InputException(
                $"{file.Name}: the file has {file.Bytes.Length:N0} of the {end:N0} bytes that it should. It is cut off.");
        for (long at = HeaderSize; at + 8 <= end; at += 8 + Words(file.Bytes, at + 4))
            Add(at);
        return offsets;

        void Add(long offset)
        {
            context.CountFeature(file.Name);
            offsets.Add(offset);
        }
    }

    // Lengths and offsets are big-endian, and count 16-bit words.
    private static long Words(byte[] bytes, long at) =>
        2L * System.Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan((int)at));

    private static SourceFeature ReadRecord(FileContent file, long offset, FieldRow fields, ReadContext context)
    {
        var all = new ByteCursor(file.Bytes);
        all.Take(offset + 8);
        var record = new ByteCursor(all.Take(Words(file.Bytes, offset + 4)));

        // The kinds with Z and M are 10 and 20 higher, and keep those values after the x and y of all vertices.
        var type = record.Left == 0 ? 0 : record.Integer();
        switch (type is > 10 and < 30 ? type % 10 : type)
        {
            case 0:
                return new(Shape.None, fields);
            case 1:
                context.CountVertices(file.Name, 1);
                // Writers mark an empty point with NaN or with a huge negative number.
                return new(record.Path(1) is [> -1e38, > -1e38] point ? Shape.Point(point[0], point[1]) : Shape.None, fields);
            case 8:
                record.Take(BoxSize);
                var count = record.Count(16);
                context.CountVertices(file.Name, count);
                return new(new(FeatureKind.Point, [[record.Path(count)]]), fields);
            case 3:
                return new(new(FeatureKind.Line, [[.. Paths(ref record, file.Name, context)]]), fields);
            case 5:
                return new(RingNesting.ToArea(Paths(ref record, file.Name, context)), fields);
            case 31:
                return new(Shape.None, fields) { Problem = "it is a 3D multipatch, which is not read" };
            default:
                throw new FormatException($"the geometry is damaged: its type is {type}.");
        }
    }

    private static List<double[]> Paths(ref ByteCursor record, string file, ReadContext context)
    {
        record.Take(BoxSize);
        var (parts, vertices) = (record.Count(4), record.Count(16));
        context.CountVertices(file, vertices);
        var starts = new int[parts + 1];
        for (var i = 0; i < parts; i++)
            starts[i] = record.Integer();
        starts[parts] = vertices;

        var paths = new List<double[]>(parts);
        for (var i = 0; i < parts; i++)
            paths.Add(record.Path(starts[0] == 0 && starts[i + 1] <= vertices ? starts[i + 1] - starts[i] : -1));
        return paths;
    }
}
