using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Maps;

/// <summary>The feature store of a map that is in memory already. A feature's key is its index in the scene.</summary>
internal sealed class SceneStore : IFeatureStore
{
    private const int UsualCellSize = 16_384;

    /// <summary>Features are dealt into cells in the order of squares of this many pixels, so that neighbours share one.</summary>
    private const double SortingSquare = 64;

    private readonly Scene scene;
    private readonly Rect[] bounds;
    private readonly int[][] members;

    public SceneStore(Scene scene, int featuresPerCell = UsualCellSize)
    {
        this.scene = scene;
        Frame = new MapFrame(scene.Width, scene.Height, scene.Zoom);
        bounds = [.. scene.Features.Select(feature => Rect.Of(feature.Geometry))];
        members = [.. Enumerable.Range(0, bounds.Length).OrderBy(PlaceOf).Chunk(featuresPerCell)];
        Cells = Array.ConvertAll(members, cell => Rect.Enclosing(cell.Select(index => bounds[index])));

        var lines = scene.Features.Count(feature => feature.Kind != FeatureKind.Point);
        LineGroups = (lines + featuresPerCell - 1) / featuresPerCell;
    }

    public MapFrame Frame { get; }

    public IReadOnlyList<Rect> Cells { get; }

    public int LineGroups { get; }

    public IReadOnlyList<ClassCensus> Classes => field ??= TakeCensus();

    public IEnumerable<string> FieldNames => scene.Features.SelectMany(feature => feature.Fields.Keys);

    public Task<IEnumerable<MapFeature>> ReadAsync(int cell, IFeatureFilter? filter, CancellationToken cancellation)
    {
        var features = members[cell]
            .Where(index => filter is null || filter.Wants(scene.Features[index].Kind, bounds[index]))
            .Select(index => scene.Features[index] with { Key = (ulong)index });
        return Task.FromResult(features);
    }

    private long PlaceOf(int index)
    {
        var column = (int)Math.Max(0, bounds[index].MinX / SortingSquare);
        var row = (int)Math.Max(0, bounds[index].MinY / SortingSquare);
        return ZOrder.Of(column, row);
    }

    private IReadOnlyList<ClassCensus> TakeCensus()
    {
        Dictionary<FeatureClass, ClassCensus> classes = [];
        foreach (var feature in scene.Features)
        {
            var features = FeatureClass.Of(feature);
            if (!classes.TryGetValue(features, out var census))
                classes[features] = census = new ClassCensus(features);
            census.Count(feature.Text, feature.Priority);
        }

        return ClassCensus.InOrder(classes.Values);
    }
}
