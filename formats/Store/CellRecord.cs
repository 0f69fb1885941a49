using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Store;

/// <summary>The fixed start of a record, by which most are passed over unread.</summary>
/// <param name="Class">An index into the catalog's classes.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct RecordHead(float MinX, float MinY, float MaxX, float MaxY, ulong Key, int Class, bool IsNamed)
{
    /// <summary>The bounds are rounded outwards, so they still hold the feature.</summary>
    public static RecordHead Of(in Rect bounds, ulong key, int featureClass, bool isNamed) => new(
        MathF.BitDecrement((float)bounds.MinX),
        MathF.BitDecrement((float)bounds.MinY),
        MathF.BitIncrement((float)bounds.MaxX),
        MathF.BitIncrement((float)bounds.MaxY),
        key,
        featureClass,
        isNamed);

    public static RecordHead At(ArraySegment<byte> record) => MemoryMarshal.Read<RecordHead>(record);

    public Rect Bounds() => new(MinX, MinY, MaxX, MaxY);

    /// <summary>With bounds that hold another's too.</summary>
    public RecordHead Holding(in RecordHead other) => this with
    {
        MinX = Math.Min(MinX, other.MinX),
        MinY = Math.Min(MinY, other.MinY),
        MaxX = Math.Max(MaxX, other.MaxX),
        MaxY = Math.Max(MaxY, other.MaxY),
    };
}

/// <summary>One feature in a cell. Its places are on the map's plane, so a record serves at any zoom.</summary>
internal static class CellRecord
{
    /// <param name="stretches">Of a cell. Each holds whole records.</param>
    public static IEnumerable<ArraySegment<byte>> AllIn(IEnumerable<byte[]> stretches)
    {
        foreach (var stretch in stretches)
        {
            for (var records = new ByteReader(stretch); !records.IsAtEnd;)
                yield return records.Bytes();
        }
    }

    /// <param name="feature">Without geometry, and with its pin on the plane.</param>
    /// <param name="numberOf">Gives the style of each of its looks, if it has any, its number in the catalog.</param>
    public static void Write(
        ByteWriter writer, in RecordHead head, MapFeature feature, ReadOnlySpan<byte> fields, Shape shape,
        Func<LabelStyle, int>? numberOf = null)
    {
        writer.Struct(head);
        writer.Text(feature.Id);
        writer.Flag(feature.IdIsNumber);
        writer.OptionalText(feature.Text);
        writer.OptionalNumber(feature.Priority);
        writer.OptionalNumber(feature.Importance);
        writer.OptionalNumber(feature.Weight == 1 ? null : feature.Weight);
        writer.OptionalNumber(feature.LabelWidth);
        writer.OptionalNumber(feature.LabelHeight);
        writer.Flag(feature.Pin is not null);
        if (feature.Pin is { } pin)
        {
            writer.Number(pin.X);
            writer.Number(pin.Y);
            writer.OptionalNumber(pin.Angle);
        }

        writer.Count(feature.Looks.Count);
        foreach (var look in feature.Looks)
            WriteLook(writer, look.From, numberOf!(look.Style), look.Set);
        if (feature.Looks.Count > 0)
            writer.Count(feature.Edition);

        writer.Bytes(fields);
        ShapeCodec.Binary.Write(writer, shape);
    }

    /// <summary>The feature in the view's pixels. Its fields and geometry stay packed until they are asked for.</summary>
    /// <param name="styles">The catalog's.</param>
    public static MapFeature Read(
        ArraySegment<byte> record, ulong key, FeatureClass features, FieldSchema schema, MapView view,
        IReadOnlyList<LabelStyle> styles)
    {
        var reader = new ByteReader(record[Unsafe.SizeOf<RecordHead>()..]);
        string? text;
        ZoomLook[] looks;
        return new MapFeature
        {
            Key = key,
            Layer = features.Layer,
            Kind = features.Kind,
            Class = features.Class,
            Type = features.Type,
            Id = reader.Text(),
            IdIsNumber = reader.Flag(),
            Text = text = reader.OptionalText(),
            Priority = reader.OptionalNumber(),
            Importance = reader.OptionalNumber(),
            Weight = reader.OptionalNumber() ?? 1,
            LabelWidth = reader.OptionalNumber(),
            LabelHeight = reader.OptionalNumber(),
            Pin = reader.Flag() ? ReadPin(reader, view) : null,
            Looks = looks = ReadLooks(reader, text, styles),
            Style = looks.Length > 0 ? looks[^1].Style : LabelStyle.Default,
            Edition = looks.Length > 0 ? reader.Count() : 0,
            Fields = new FieldRow(schema, reader.Bytes()),
            Packed = new PackedShape(reader.Rest, view),
        };
    }

    /// <summary>Copies the record of a feature of tiles, which has no pin, into a store that numbers otherwise.</summary>
    /// <param name="classes">By each class's old number, its new one. So too for the styles.</param>
    public static void WriteRenumbered(ByteWriter writer, ArraySegment<byte> record, int[] classes, int[] styles)
    {
        const int OptionalNumbers = 5;
        var head = RecordHead.At(record);
        writer.Struct(head with { Class = classes[head.Class] });

        var body = record[Unsafe.SizeOf<RecordHead>()..];
        var reader = new ByteReader(body);
        reader.Bytes();
        reader.Flag();
        reader.OptionalText();
        for (var i = 0; i < OptionalNumbers; i++)
            reader.OptionalNumber();
        reader.Flag();
        var looks = reader.Count();
        writer.Raw(body[..^reader.Rest.Count]);

        for (var i = 0; i < looks; i++)
        {
            var (from, style) = (reader.Count(), reader.Count());
            WriteLook(writer, from, styles[style], reader.Flag() ? LayerTextCodec.Read(reader) : null);
        }

        writer.Raw(reader.Rest);
    }

    private static void WriteLook(ByteWriter writer, int from, int style, LayerText? set)
    {
        writer.Count(from);
        writer.Count(style);
        writer.Flag(set is not null);
        if (set is not null)
            LayerTextCodec.Write(writer, set);
    }

    private static ZoomLook[] ReadLooks(ByteReader reader, string? text, IReadOnlyList<LabelStyle> styles)
    {
        var count = reader.Count();
        var looks = count == 0 ? [] : new ZoomLook[count];
        for (var i = 0; i < count; i++)
        {
            var from = reader.Count();
            var style = styles[reader.Count()];
            var set = reader.Flag() ? LayerTextCodec.Read(reader) : null;
            looks[i] = new ZoomLook(from, style, set is null ? null : text) { Set = set };
        }

        return looks;
    }

    private static Pin ReadPin(ByteReader reader, MapView view)
    {
        double[] spot = [reader.Number(), reader.Number()];
        view.PlaneToPixels(spot);
        return new Pin(spot[0], spot[1], reader.OptionalNumber());
    }

    private sealed class PackedShape(ArraySegment<byte> bytes, MapView view) : IPackedGeometry
    {
        public (double X, double Y)? OnlyPoint()
        {
            Span<double> spot = stackalloc double[2];
            if (!ShapeCodec.Binary.TryReadPoint(new ByteReader(bytes), spot))
                return null;
            view.PlaneToPixels(spot);
            return (spot[0], spot[1]);
        }

        public Geometry Unpack() => GeometryCodec.Read(new ByteReader(bytes), view);
    }
}
