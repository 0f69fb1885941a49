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
internal sealed class TileStoreBuilder(ReadContext context)
{
    private readonly ByteWriter record = new();
    private readonly ClassTally classes = new([]);
    private readonly Numbering<LabelStyle> styles = new(ReferenceEqualityComparer.Instance);

    public RecordLog Records { get; } = new(context.NewSpool());

    public TileTally Tally => field ??= new() { Classes = classes.Census, Styles = styles.Values };

    /// <param name="catalog">All but its cells.</param>
    public static StoredMap Store(RecordLog records, MapCatalog catalog, int chunksPerCell)
    {
        var spool = new Spool();
        try
        {
            var samples = records.Samples().Select(sample => RecordHead.At(sample).Bounds());
            var writer = new CellWriter([.. samples], chunksPerCell, spool);
            foreach (var each in records.Records())
                writer.Add(RecordHead.At(each), each);

            var cells = writer.Finish();
            var bounds = cells.ConvertAll(cell => cell.Bounds);
            var filled = catalog with { Cells = bounds, Bytes = cells.Sum(cell => cell.Log.Bytes) };
            return new StoredMap(filled, cells, skippedPages: [], spool);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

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
        var featureClass = classes.Count(feature);

        record.Clear();
        var head = RecordHead.Of(shape.Bounds(), Editions.KeyIn(feature.Edition, key), featureClass, isNamed: true);
        CellRecord.Write(record, head, feature, fields: [], shape, styles.Of);
        Records.Add(record.Written);

        Tally.Count++;
        Tally.Extent = Tally.Extent.Union(shape.Bounds());
        Tally.LineBytes += feature.Kind == FeatureKind.Line ? record.Length : 0;
        Tally.KindsIn(feature.Layer)[(int)feature.Kind] += feature.Edition == 0 ? 1 : 0;
    }
}
