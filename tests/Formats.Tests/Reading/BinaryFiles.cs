using System.IO.Compression;
using System.Text;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Writes the binary formats, as small as their specifications allow.</summary>
internal static class BinaryFiles
{
    public static byte[] Gzip(byte[] bytes) => Pack(bytes, target => new GZipStream(target, CompressionLevel.Fastest));

    public static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        var target = new MemoryStream();
        using (var archive = new ZipArchive(target, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var stream = entry.Open();
                stream.Write(bytes);
            }
        }
        return target.ToArray();
    }

    public static byte[] PointRecord(double x, double y) => [.. Little(1), .. Doubles(x, y)];

    /// <summary>A line (3) or an area (5). Types 13 and 15 get heights.</summary>
    public static byte[] PathsRecord(int type, params double[][] paths)
    {
        var vertices = paths.Sum(path => path.Length / 2);
        return
        [
            .. Little(type), .. new byte[32], .. Little(paths.Length), .. Little(vertices),
            .. paths.SelectMany((_, i) => Little(paths.Take(i).Sum(path => path.Length / 2))), .. paths.SelectMany(Doubles),
            .. type > 10 ? Doubles([.. Enumerable.Repeat(777.0, 2 + vertices)]) : [],
        ];
    }

    public static byte[] Shp(params byte[][] records) =>
        WithHeader([.. records.SelectMany((record, i) => (byte[])[.. Big(i + 1), .. Big(record.Length / 2), .. record])]);

    public static byte[] Shx(params (int Offset, int Length)[] records) =>
        WithHeader([.. records.SelectMany(record => (byte[])[.. Big(record.Offset / 2), .. Big(record.Length / 2)])]);

    /// <summary>One text field of 40 bytes. A null name is a deleted row.</summary>
    public static byte[] Dbf(string encoding, byte languageDriver, params string[] names)
    {
        byte[] header = [3, 0, 0, 0, .. Little(names.Length), 65, 0, 41, 0, .. new byte[17], languageDriver, 0, 0];
        byte[] field = [.. "NAME\0\0\0\0\0\0\0C\0\0\0\0"u8, 40, .. new byte[15]];
        var rows = names.SelectMany(name =>
            Maps.Encode(name is null ? "*" : $" {name}", encoding).Concat(Enumerable.Repeat((byte)' ', 41)).Take(41));
        return [.. header, .. field, 0x0d, .. rows];
    }

    /// <summary>Layers of one feature each, in UTM zone 32.</summary>
    public static byte[] GeoPackage(string moreSql, params (string Layer, string Name, string Wkt)[] layers)
    {
        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();
        using var command = database.CreateCommand();
        command.CommandText = $"""
            PRAGMA page_size = 512;
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 32632, '');
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            {string.Concat(layers.Select(layer => $"""
                CREATE TABLE [{layer.Layer}] (fid INTEGER PRIMARY KEY, geom BLOB, name TEXT, priority INTEGER);
                INSERT INTO gpkg_geometry_columns VALUES ('{layer.Layer}', 'geom', 7);
                INSERT INTO [{layer.Layer}] VALUES (5, x'4750000107000000{Wkb(layer.Wkt)}', '{layer.Name}', 8);
                """))}
            {moreSql}
            """;
        command.ExecuteNonQuery();
        var pointer = SQLitePCL.raw.sqlite3_serialize(database.Handle, "main", out var size, 0);
        var bytes = new byte[size];
        System.Runtime.InteropServices.Marshal.Copy(pointer, bytes, 0, bytes.Length);
        SQLitePCL.raw.sqlite3_free(pointer);
        return bytes;
    }

    /// <summary>The town Alba at (7.1, 45.2), Main Street beside it, and the park Green as a relation.</summary>
    public static byte[] Pbf(bool packed)
    {
        string[] strings = ["", "name", "Alba", "place", "town", "Main Street", "highway", "residential", "type", "multipolygon",
            "Green", "leisure", "park"];
        byte[] nodes =
        [
            .. Field(1, Deltas(1, 2, 3, 4)), .. Field(8, Deltas(452_000_000, 452_010_000, 452_010_000, 452_020_000)),
            .. Field(9, Deltas(71_000_000, 71_000_000, 71_020_000, 71_010_000)), .. Field(10, [1, 2, 3, 4, 0, 0, 0, 0]),
        ];
        byte[] ways = [.. Field(3, [8, 7, .. Field(2, [1, 6]), .. Field(3, [5, 7]), .. Field(8, Deltas(2, 3))]),
            .. Field(3, [8, 8, .. Field(8, Deltas(3, 4, 2))])];
        byte[] relation = [8, 9, .. Field(2, [8, 1, 11]), .. Field(3, [9, 10, 12]), .. Field(9, Deltas(7, 8)), .. Field(10, [1, 1])];
        byte[] block =
        [
            .. Field(1, [.. strings.SelectMany(text => Field(1, Encoding.UTF8.GetBytes(text)))]),
            .. Field(2, Field(2, nodes)), .. Field(2, ways), .. Field(2, Field(4, relation)),
        ];
        return PbfOf(block, packed);
    }

    /// <summary>A street with its positions on the way, the last of them unknown, and a county with a label node.</summary>
    public static byte[] PbfWithLocationsOnWays()
    {
        string[] strings =
            ["", "name", "Main Street", "highway", "residential", "type", "boundary", "administrative", "Alder", "label"];
        byte[] way =
        [
            8, 7, .. Field(2, [1, 3]), .. Field(3, [2, 4]), .. Field(8, Deltas(2, 3, 4)),
            .. Field(9, Deltas(-452_000_000, -452_010_000, int.MaxValue)),
            .. Field(10, Deltas(-71_000_000, -71_020_000, int.MaxValue)),
        ];
        byte[] node = [.. Field(1, Deltas(1)), .. Field(8, Deltas(-452_005_000)), .. Field(9, Deltas(-71_010_000))];
        byte[] relation =
        [
            8, 9, .. Field(2, [5, 6, 1]), .. Field(3, [6, 7, 8]), .. Field(8, [9]), .. Field(9, Deltas(1)), .. Field(10, [0]),
        ];
        byte[] block =
        [
            .. Field(1, [.. strings.SelectMany(text => Field(1, Encoding.UTF8.GetBytes(text)))]),
            .. Field(2, Field(2, node)), .. Field(2, Field(3, way)), .. Field(2, Field(4, relation)),
        ];
        return PbfOf(block, packed: true);
    }

    public static byte[] Little(int value) => BitConverter.GetBytes(value);

    public static byte[] Doubles(params double[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static byte[] PbfOf(byte[] block, bool packed)
    {
        return [.. Block("OSMHeader", Field(4, [.. "DenseNodes"u8])), .. Block("OSMData", block)];

        byte[] Block(string type, byte[] data)
        {
            byte[] blob = packed
                ? [16, .. Varint(data.Length), .. Field(3, Pack(data, target => new ZLibStream(target, CompressionLevel.Fastest)))]
                : Field(1, data);
            byte[] header = [.. Field(1, Encoding.UTF8.GetBytes(type)), 24, .. Varint(blob.Length)];
            return [.. Big(header.Length), .. header, .. blob];
        }
    }

    private static string Wkb(string wkt) =>
        wkt.All(char.IsAsciiHexDigit)
            ? wkt
            : Convert.ToHexString(new WKBWriter(ByteOrder.BigEndian, false, wkt.Contains(" Z")).Write(new WKTReader().Read(wkt)));

    private static byte[] WithHeader(byte[] body) =>
        [.. Big(9994), .. new byte[20], .. Big(50 + body.Length / 2), .. Little(1000), .. new byte[68], .. body];

    private static byte[] Big(int value) => Little(System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(value));

    private static byte[] Field(int number, byte[] bytes) => [(byte)(number << 3 | 2), .. Varint(bytes.Length), .. bytes];

    private static byte[] Varint(long value) => value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >> 7)];

    private static byte[] Deltas(params long[] values) =>
        [.. values.Select((value, i) => value - (i == 0 ? 0 : values[i - 1])).SelectMany(delta => Varint(delta << 1 ^ delta >> 63))];

    private static byte[] Pack(byte[] bytes, Func<Stream, Stream> open)
    {
        var target = new MemoryStream();
        using (var packer = open(target))
            packer.Write(bytes);
        return target.ToArray();
    }
}
