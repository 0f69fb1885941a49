using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Store;

/// <summary>The engine's view of a catalog and its cells, wherever their bytes lie.</summary>
internal sealed class CellStore : IFeatureStore
{
    private const int UsualRecordSize = 128;

    private readonly MapCatalog catalog;
    private readonly MapView view;
    private readonly Rect corner;
    private readonly Func<int, CancellationToken, Task<byte[][]>> fetchCell;
    private readonly SortedCells? sorted;
    private readonly FeatureClass[] classes;
    private readonly FieldSchema[] schemas;
    private readonly ulong[]?[] twinKeys;
    private readonly HashSet<int> backdropCells;

    /// <param name="fetchCell">Gives a cell in stretches of whole records.</param>
    /// <param name="sorted">If it is given, no cell is kept in memory.</param>
    public CellStore(MapCatalog catalog, Func<int, CancellationToken, Task<byte[][]>> fetchCell, SortedCells? sorted = null)
    {
        this.catalog = catalog;
        this.sorted = sorted;
        this.fetchCell = sorted is null ? new CellCache(fetchCell).GetAsync : fetchCell;
        twinKeys = new ulong[catalog.Cells.Count][];
        backdropCells = [.. catalog.BackdropCells];
        var byLayer = catalog.Layers.ToDictionary(layer => layer.Name, layer => FieldSchema.Of(layer.Fields));
        classes = [.. catalog.Classes.Select(census => census.Class)];
        schemas = Array.ConvertAll(classes, features => byLayer[features.Layer]);
        view = catalog.PixelView();
        corner = view.PlaneToPixels(catalog.View.OnPlane(margin: 0));
        Frame = new MapFrame(view.Width, view.Height, view.Zoom)
        {
            Scale = view.Scale,
            Neatline = view.Neatline,
            Left = Math.Round(corner.MinX),
            Bottom = Math.Max(0, Math.Round(corner.MinY)),
        };
        Cells = [.. catalog.Cells.Select(cell => view.PlaneToPixels(cell))];
    }

    public MapCatalog Catalog => catalog;

    public MapFrame Frame { get; }

    public IReadOnlyList<Rect> Cells { get; }

    public int LineGroups => catalog.LineGroups;

    public IReadOnlyList<ClassCensus> Classes => field ??= ClassCensus.InOrder(catalog.Classes);

    public IEnumerable<string> FieldNames => catalog.Layers.SelectMany(layer => layer.Fields);

    public async Task<IEnumerable<MapFeature>> ReadAsync(int cell, IFeatureFilter? filter, CancellationToken cancellation)
    {
        if (filter is not null && backdropCells.Contains(cell) && !WantsBackdrop(filter))
            return [];

        var isWanted = filter is null ? null : TestOf(filter);
        if (isWanted is not null && sorted?.Find(cell) is { } copy && twinKeys[cell] is { } twins)
            return FeaturesIn(copy.Fetch(isWanted), isWanted, twins);

        var whole = await fetchCell(cell, cancellation);
        return FeaturesIn(whole, isWanted, twinKeys[cell] ??= TwinKeysIn(whole));
    }

    public IEnumerable<MapFeature> FeaturesIn(byte[][] cell) => FeaturesIn(cell, isWanted: null, TwinKeysIn(cell));

    private bool WantsBackdrop(IFeatureFilter filter) => catalog.Classes
        .Where(census => census is { HasUnnamed: true, Class.Kind: FeatureKind.Area })
        .Any(census => filter.WantsAny(census.Class) && filter.WantsUnnamed(census.Class));

    /// <summary>An edit's places count from the frame's corner.</summary>
    private MapFeature Edited(MapFeature feature, FeatureEdit edit) => feature with
    {
        Pin = edit.Pin is { } pin ? pin with { X = pin.X + Frame.Left, Y = pin.Y + Frame.Bottom } : null,
        Hidden = edit.Hidden,
        Earlier = edit.Earlier?.Select(label => label.Shifted(corner.MinX, corner.MinY)).ToArray(),
        OmittedAtPriority = edit.OmittedAtPriority,
        Corrections = [.. edit.Corrections.Select(correction => correction.Shifted(corner.MinX, corner.MinY))],
    };

    /// <summary>The keys that several features have, because they are equal in everything. Most cells have none.</summary>
    private static ulong[] TwinKeysIn(byte[][] cell)
    {
        List<ulong> keys = new(cell.Sum(stretch => stretch.Length) / UsualRecordSize);
        foreach (var record in CellRecord.AllIn(cell))
            keys.Add(RecordHead.At(record).Key);
        keys.Sort();

        List<ulong> twins = [];
        for (var i = 1; i < keys.Count; i++)
        {
            if (keys[i] == keys[i - 1] && (twins.Count == 0 || twins[^1] != keys[i]))
                twins.Add(keys[i]);
        }

        return [.. twins];
    }

    private Predicate<RecordHead> TestOf(IFeatureFilter filter)
    {
        var wantsUnnamed = new bool?[classes.Length];
        var wantsAny = new bool?[classes.Length];
        return head =>
            (wantsAny[head.Class] ??= filter.WantsAny(classes[head.Class]))
            && (head.IsNamed || (wantsUnnamed[head.Class] ??= filter.WantsUnnamed(classes[head.Class])))
            && filter.Wants(classes[head.Class].Kind, view.PlaneToPixels(head.Bounds()));
    }

    /// <param name="stretches">Of one cell.</param>
    private IEnumerable<MapFeature> FeaturesIn(IEnumerable<byte[]> stretches, Predicate<RecordHead>? isWanted, ulong[] twins)
    {
        // Twins share a cell and pass a filter together, so counting them tells them apart.
        var twinsSeen = new int[twins.Length];
        var styles = catalog.Published?.Styles ?? [];
        foreach (var record in CellRecord.AllIn(stretches))
        {
            var head = RecordHead.At(record);
            if (isWanted?.Invoke(head) == false)
                continue;

            var twin = twins.Length == 0 ? -1 : Array.BinarySearch(twins, head.Key);
            var twinsBefore = twin >= 0 ? twinsSeen[twin]++ : 0;
            var key = head.Key + (ulong)twinsBefore;
            var feature = CellRecord.Read(record, key, classes[head.Class], schemas[head.Class], view, styles);
            yield return catalog.Edits.TryGetValue(key, out var edit) ? Edited(feature, edit) : feature;
        }
    }
}
