using System.IO.Hashing;
using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Web.Glyphs;
using NetTopologySuite.IO.VectorTiles.Mapbox;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Makes one Mapbox vector tile of its fragments.</summary>
// The library's messages are filled here. Its own writer takes degrees, and would round the labels' anchors a second time.
internal sealed class VectorTile
{
    private const uint MoveTo = 1, LineTo = 2, ClosePath = 7;
    private const int CommandBits = 3;

    /// <summary>A tile has room for far fewer labels than this, unless its text is tiny.</summary>
    private const int LabelsPerTile = 1 << 12;
    private const int NumbersApart = 257;
    private const int TilesNumbered = 1 << 16;
    private const int ZoomsNumbered = 4;

    private readonly Tile.Layer layer;
    private readonly Numbering<string> keys = new();
    private readonly Numbering<object> values = new();
    private readonly Dictionary<Spelt, (uint Key, uint Value)> tags = [];
    private (int X, int Y) pen;

    private VectorTile(SourceLayerKind kind, int extent) =>
        layer = new Tile.Layer { Version = 2, Name = NameOf(kind), Extent = (uint)extent };

    public static string NameOf(SourceLayerKind kind) => kind.ToString().ToLowerInvariant();

    /// <param name="fragments">Those of one tile, in order.</param>
    public static void Write(IEnumerable<Fragment> fragments, ZoomRange range, List<Alphabet> alphabets, Stream output)
    {
        var tile = new Tile();
        foreach (var some in fragments.GroupBy(fragment => fragment.Layer))
        {
            var id = some.First().Tile;
            var isLabels = some.Key == SourceLayerKind.Labels;
            var extent = isLabels ? LabelCutter.Extent : BaseCutter.ExtentOf(range, TileId.ZoomOf(id) + 1);
            var builder = new VectorTile(some.Key, extent);
            var shape = some.Key == SourceLayerKind.Areas ? Tile.GeomType.Polygon : Tile.GeomType.LineString;
            if (isLabels)
                builder.AddLabels(some, id, alphabets);
            else
                builder.AddShapes(some, shape);
            tile.Layers.Add(builder.Finished());
        }

        ProtoBuf.Serializer.Serialize(output, tile);
    }

    /// <summary>
    /// Differs between the labels of any two tiles that one screen can show, even while it changes zoom.
    /// </summary>
    /// <param name="place">The last eight bits of the tile's column and row.</param>
    private static double NumberOf(long tile, long place, int label)
    {
        // Neighbouring tiles begin at different numbers, so that the last bits differ too, for a client that picks labels by colour.
        var inTile = (label + NumbersApart * place) % LabelsPerTile;
        var rest = TileId.ZoomOf(tile) % ZoomsNumbered + ZoomsNumbered * (label / LabelsPerTile);
        return inTile + LabelsPerTile * (place + (long)TilesNumbered * rest);
    }

    private static uint Folded(int step) => (uint)((step << 1) ^ (step >> 31));

    private static Tile.Value ValueOf(object value) => value switch
    {
        string text => new Tile.Value { StringValue = text },
        double number when double.IsInteger(number) && number >= 0 => new Tile.Value { UintValue = (ulong)number },
        double number => new Tile.Value { DoubleValue = number },
        _ => new Tile.Value { BoolValue = value is true },
    };

    /// <summary>
    /// Shapes of one look that follow each other become one feature, which makes a tile much smaller and quicker to
    /// draw.
    /// </summary>
    private void AddShapes(IEnumerable<Fragment> fragments, Tile.GeomType type)
    {
        ulong? lastLook = null;
        foreach (var fragment in fragments)
        {
            var from = new ByteReader(fragment.Body);
            var look = from.Unsigned();
            if (look != lastLook)
                Begin(type).Tags.AddRange((uint)keys.Of("look"), (uint)values.Of((double)look));
            lastLook = look;
            AddPaths(from, layer.Features[^1]);
        }
    }

    private void AddLabels(IEnumerable<Fragment> fragments, long tile, List<Alphabet> alphabets)
    {
        var labels = new Numbering<ulong>();
        foreach (var fragment in fragments)
        {
            var from = new ByteReader(fragment.Body);
            var inTile = labels.Of(from.Key());
            var label = NumberOf(tile, place: (long)from.Unsigned(), inTile);
            var feature = Begin(Tile.GeomType.Point);
            while (from.Bytes() is { Count: > 0 } property)
                AddTag(feature, property, alphabets);
            feature.Tags.AddRange((uint)keys.Of("label"), (uint)values.Of(label));
            AddPaths(from, feature);
            feature.Type = feature.Geometry.Count > 3 ? Tile.GeomType.LineString : Tile.GeomType.Point;
        }
    }

    /// <summary>Most of a tile's labels share most of their properties.</summary>
    private void AddTag(Tile.Feature feature, ArraySegment<byte> property, List<Alphabet> alphabets)
    {
        ref var tag = ref CollectionsMarshal.GetValueRefOrAddDefault(tags, new Spelt(property), out var isKnown);
        if (!isKnown)
        {
            var (key, value) = TileProperties.Read(property, alphabets);
            tag = ((uint)keys.Of(key), (uint)values.Of(value));
        }

        feature.Tags.Add(tag.Key);
        feature.Tags.Add(tag.Value);
    }

    private Tile.Feature Begin(Tile.GeomType type)
    {
        var feature = new Tile.Feature { Type = type };
        layer.Features.Add(feature);
        pen = (0, 0);
        return feature;
    }

    private void AddPaths(ByteReader from, Tile.Feature feature)
    {
        var commands = feature.Geometry;
        for (var paths = from.Count(); paths > 0; paths--)
        {
            var spots = from.Count() / 2;
            var (x, y) = ((int)from.Signed(), (int)from.Signed());
            commands.AddRange(MoveTo | 1 << CommandBits, Folded(x - pen.X), Folded(y - pen.Y));
            if (spots > 1)
                commands.Add(LineTo | (uint)(spots - 1) << CommandBits);

            for (var i = 1; i < spots; i++)
            {
                var (stepX, stepY) = ((int)from.Signed(), (int)from.Signed());
                commands.AddRange(Folded(stepX), Folded(stepY));
                (x, y) = (x + stepX, y + stepY);
            }

            pen = (x, y);
            if (feature.Type == Tile.GeomType.Polygon)
                commands.Add(ClosePath | 1 << CommandBits);
        }
    }

    private Tile.Layer Finished()
    {
        layer.Keys.AddRange(keys.Values);
        layer.Values.AddRange(values.Values.Select(ValueOf));
        return layer;
    }

    /// <summary>Bytes that are compared by their content.</summary>
    private readonly record struct Spelt(ArraySegment<byte> Bytes)
    {
        public bool Equals(Spelt other) => Bytes.AsSpan().SequenceEqual(other.Bytes);

        public override int GetHashCode() => (int)XxHash3.HashToUInt64(Bytes);
    }
}
