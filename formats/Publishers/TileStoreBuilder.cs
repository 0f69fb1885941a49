using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Publishers.Joining;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Publishers;

/// <summary>
/// Collects the features that a publisher's tiles and style name, and then deals them into the cells of a store.
/// </summary>
internal sealed class TileStoreBuilder(PublisherKit kit, ReadContext context)
{
    /// <summary>In px round the features, so that no name at the edge is taken to leave the frame.</summary>
    private const double Margin = 256;

    private readonly RecordLog records = new(context.NewSpool());
    private readonly ByteWriter record = new();
    private readonly Numbering<FeatureClass> classes = new();
    private readonly List<ClassCensus> census = [];
    private readonly Numbering<LabelStyle> styles = new(ReferenceEqualityComparer.Instance);
    private readonly SortedDictionary<string, long[]> kindsByLayer = new(StringComparer.Ordinal);
    private Rect extent = Rect.Empty;
    private long lineBytes;

    public long Count => records.Count;

    public void Add(MapFeature named, Subject subject)
    {
        var inPixels = TileShapes.PathOf(subject.Course);
        var path = Array.ConvertAll(inPixels, pixels => TileShapes.OnPlane(pixels, subject.Zoom));
        ShapeCodec.Binary.Snap(path);
        var shape = new Shape(named.Kind, [[path]]);
        var place = default(ContentHash).With(named.Layer).With(path);
        var key = place.With(named.Text!).With(named.Looks[0].From).Value;

        // Where the tiles have no ids, a feature is known by its place, in every language and in every run.
        var feature = named.IdIsNumber ? named : named with { Id = $"{place.Value:x16}" };
        var featureClass = classes.Of(FeatureClass.Of(feature));
        if (featureClass == census.Count)
            census.Add(new ClassCensus(FeatureClass.Of(feature)));
        census[featureClass].Count(feature.Text, feature.Priority);

        record.Clear();
        var head = RecordHead.Of(shape.Bounds(), Editions.KeyIn(feature.Edition, key), featureClass, isNamed: true);
        CellRecord.Write(record, head, feature, fields: [], shape, styles.Of);
        records.Add(record.Written);

        extent = extent.Union(shape.Bounds());
        lineBytes += feature.Kind == FeatureKind.Line ? record.Length : 0;
        kindsByLayer.TryAdd(feature.Layer, new long[2]);
        kindsByLayer[feature.Layer][(int)feature.Kind] += feature.Edition == 0 ? 1 : 0;
    }

    public StoredMap Finish(IReadOnlyList<string> layersWithBareIcons, int chunksPerCell)
    {
        records.Flush();
        var spool = new Spool();
        try
        {
            var samples = records.Samples().Select(sample => RecordHead.At(sample).Bounds());
            var writer = new CellWriter([.. samples], chunksPerCell, spool);
            foreach (var each in records.Records())
                writer.Add(RecordHead.At(each), each);

            var cells = writer.Finish();
            return new StoredMap(CatalogOf(cells, layersWithBareIcons), cells, skippedPages: [], spool);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    private static Rect FrameOf(IReadOnlyList<double> box)
    {
        var (west, south, east, north) = (box[0], box[1], box[2], box[3]);
        if (!(-180 <= west && west < east && east <= 180 && -90 <= south && south < north && north <= 90))
            throw new InputException("--bbox must run from west and south to east and north, within ±180°.");
        return new Rect(
            WebMercator.X(west), WebMercator.RoundedY(south), WebMercator.X(east), WebMercator.RoundedY(north));
    }

    private MapCatalog CatalogOf(List<Cell> cells, IReadOnlyList<string> layersWithBareIcons) => new()
    {
        View = ViewOf(context.Options.Zooms!),
        Zooms = context.Options.Zooms,
        Layers = [.. kindsByLayer.Select(layer => SummaryOf(layer.Key, points: layer.Value[0], lines: layer.Value[1]))],
        Skipped = new SkippedAmount(Count: 0, Pages: 0, Bytes: 0),
        Notes = context.Notes,
        Credits = context.Credits,
        Classes = census,
        Cells = cells.ConvertAll(cell => cell.Bounds),
        Bytes = cells.Sum(cell => cell.Log.Bytes),
        LineGroups = lineBytes > 0 ? (int)(lineBytes / StoreBuilder.LineBytesPerGroup) + 1 : 0,
        Drawn = new DrawnAmount(records.Count, Vertices: 0, Span: 0, Cover: 0),
        Published = new PublishedMap(styles.Values, layersWithBareIcons),
    };

    private LayerSummary SummaryOf(string name, long points, long lines) => new(
        name, kit.Archive.Name, kit.Archive.Format, "EPSG:3857", points, lines,
        Areas: 0, Skipped: 0, Extent: [], Fields: [], TextField: null);

    private MapView ViewOf(ZoomRange range)
    {
        const double Edge = WebMercator.WorldWidth / 2;
        var unit = WebMercator.UnitsPerPixel(range.Last);
        var frame = context.Options.Bbox is { } box ? FrameOf(box) : extent.Grow(Margin * unit);
        frame = frame.Intersection(new Rect(-Edge, -Edge, Edge, Edge));

        // Rounding must not take the corner beyond the world's edge, where another world begins.
        var left = Math.Max(-Edge, Math.Floor(frame.MinX / unit) * unit);
        var bottom = Math.Max(-Edge, Math.Floor(frame.MinY / unit) * unit);
        return new MapView
        {
            Crs = "EPSG:4326",
            IsLonLat = true,
            OriginX = left,
            OriginY = bottom,
            UnitsPerPixel = unit,
            Width = Math.Max(1, Math.Round((frame.MaxX - left) / unit)),
            Height = Math.Max(1, Math.Round((frame.MaxY - bottom) / unit)),
            Zoom = range.Last,
        };
    }
}
