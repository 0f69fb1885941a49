using MapLabel.Engine.Maps;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Web.Glyphs;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Makes Mapbox vector tiles of their fragments, one after another. The fields are those of vector_tile.proto.</summary>
// Filling a library's messages and having those written took 7% of a country's CPU time, and this takes under 2%.
internal sealed class VectorTile(ZoomRange range, List<Alphabet> alphabets)
{
    private const int TileLayer = 3;
    private const int LayerName = 1, LayerFeature = 2, LayerKey = 3, LayerValue = 4, LayerExtent = 5, LayerVersion = 15;
    private const int FeatureTags = 2, FeatureType = 3, FeatureGeometry = 4;
    private const ulong Version = 2;
    private const int MoveTo = 1, LineTo = 2, ClosePath = 7;
    private const int CommandBits = 3;

    /// <summary>A tile has room for far fewer labels than this, unless its text is tiny.</summary>
    private const int LabelsPerTile = 1 << 12;
    private const int NumbersApart = 257;
    private const int TilesNumbered = 1 << 16;
    private const int ZoomsNumbered = 4;

    private readonly TileProperties properties = new();
    private readonly LayerTable keys = new(LayerKey);
    private readonly LayerTable values = new(LayerValue);
    private readonly ByteWriter tile = new();
    private readonly ByteWriter layer = new();
    private readonly ByteWriter feature = new();
    private readonly ByteWriter tags = new();
    private readonly ByteWriter commands = new();
    private (long X, long Y) pen;

    private enum GeometryType { Point = 1, Line, Polygon }

    public static string NameOf(SourceLayerKind kind) => kind switch
    {
        SourceLayerKind.Areas => "areas",
        SourceLayerKind.Lines => "lines",
        _ => "labels",
    };

    /// <summary>The bytes are valid until the next call.</summary>
    /// <param name="fragments">Those of one tile, in order.</param>
    public ReadOnlySpan<byte> Of(ReadOnlySpan<Fragment> fragments)
    {
        tile.Clear();
        while (!fragments.IsEmpty)
        {
            var count = 1;
            while (count < fragments.Length && fragments[count].Layer == fragments[0].Layer)
                count++;
            AddLayer(fragments[..count]);
            fragments = fragments[count..];
        }

        return tile.Written;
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

    private void AddLayer(ReadOnlySpan<Fragment> fragments)
    {
        var (id, kind, _, _) = fragments[0];
        var isLabels = kind == SourceLayerKind.Labels;
        var extent = isLabels ? LabelCutter.Extent : BaseCutter.ExtentOf(range, TileId.ZoomOf(id) + 1);
        layer.Clear();
        keys.Clear();
        values.Clear();

        layer.Field(LayerName, NameOf(kind));
        if (isLabels)
            AddLabels(fragments);
        else
            AddShapes(fragments, kind == SourceLayerKind.Areas ? GeometryType.Polygon : GeometryType.Line);
        layer.Raw(keys.Written);
        layer.Raw(values.Written);
        layer.Field(LayerExtent, (ulong)extent);
        layer.Field(LayerVersion, Version);
        tile.Field(TileLayer, layer.Written);
    }

    /// <summary>
    /// Shapes of one look that follow each other become one feature, which makes a tile much smaller and quicker to
    /// draw.
    /// </summary>
    private void AddShapes(ReadOnlySpan<Fragment> fragments, GeometryType type)
    {
        ulong? lastLook = null;
        foreach (var fragment in fragments)
        {
            var from = new ByteReader(fragment.Body);
            var look = from.Unsigned();
            if (lastLook is not null && look != lastLook)
                EndFeature(type);
            if (look != lastLook)
                AddTag("look"u8, properties.MessageOf(look));
            lastLook = look;
            AddPaths(from, closes: type == GeometryType.Polygon);
        }

        EndFeature(type);
    }

    private void AddLabels(ReadOnlySpan<Fragment> fragments)
    {
        // The fragments of one label follow each other.
        ulong? lastKey = null;
        var inTile = -1;
        foreach (var fragment in fragments)
        {
            var from = new ByteReader(fragment.Body);
            var labelKey = from.Key();
            inTile += labelKey == lastKey ? 0 : 1;
            lastKey = labelKey;
            var label = NumberOf(fragment.Tile, place: (long)from.Unsigned(), inTile);
            while ((from.Bytes(), from.Bytes()) is (var key, { Count: > 0 } value))
                AddTag(key, properties.MessageOf(value, alphabets));
            AddTag("label"u8, properties.MessageOf(label));
            var spots = AddPaths(from, closes: false);
            EndFeature(spots > 1 ? GeometryType.Line : GeometryType.Point);
        }
    }

    private void AddTag(ReadOnlySpan<byte> key, ReadOnlySpan<byte> value)
    {
        tags.Count(keys.NumberOf(key));
        tags.Count(values.NumberOf(value));
    }

    /// <summary>Returns how many vertices the last path has.</summary>
    private int AddPaths(ByteReader from, bool closes)
    {
        var spots = 0;
        for (var paths = from.Count(); paths > 0; paths--)
        {
            spots = from.Count() / 2;
            var (x, y) = (from.Signed(), from.Signed());
            commands.Count(MoveTo | 1 << CommandBits);
            commands.Signed(x - pen.X);
            commands.Signed(y - pen.Y);
            if (spots > 1)
                commands.Count(LineTo | (spots - 1) << CommandBits);

            // A fragment has its steps just as a tile has them.
            var steps = from.Rest;
            for (var i = 1; i < spots; i++)
                (x, y) = (x + from.Signed(), y + from.Signed());
            commands.Raw(steps[..^from.Rest.Count]);

            pen = (x, y);
            if (closes)
                commands.Count(ClosePath | 1 << CommandBits);
        }

        return spots;
    }

    private void EndFeature(GeometryType type)
    {
        feature.Clear();
        feature.Field(FeatureTags, tags.Written);
        feature.Field(FeatureType, (ulong)type);
        feature.Field(FeatureGeometry, commands.Written);
        layer.Field(LayerFeature, feature.Written);
        tags.Clear();
        commands.Clear();
        pen = (0, 0);
    }
}
