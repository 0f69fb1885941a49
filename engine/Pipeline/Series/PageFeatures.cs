using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>A map as one of its pages sees it: in that page's frame, and as one cell.</summary>
internal sealed class PageFeatures(IFeatureStore map, MapPage page) : IFeatureStore
{
    public MapFrame Frame { get; } = map.Frame with
    {
        Left = page.Neatline.MinX,
        Bottom = page.Neatline.MinY,
        Width = page.Neatline.Width(),
        Height = page.Neatline.Height(),
    };

    public IReadOnlyList<Rect> Cells { get; } = [Rect.Enclosing(map.Cells)];

    public int LineGroups => 1;

    public IReadOnlyList<ClassCensus> Classes => map.Classes;

    public IEnumerable<string> FieldNames => map.FieldNames;

    /// <summary>The features that the page labels. A filter also finds those beyond it.</summary>
    public IReadOnlyList<MapFeature> Members { get; init; } = [];

    public async Task<IEnumerable<MapFeature>> ReadAsync(
        int cell, IFeatureFilter? filter, CancellationToken cancellation) =>
        filter is null ? Members : await FindAsync(map, filter, cancellation);

    public static async Task<List<MapFeature>> FindAsync(
        IFeatureStore map, IFeatureFilter filter, CancellationToken cancellation)
    {
        List<MapFeature> found = [];
        for (var cell = 0; cell < map.Cells.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();

            // A symbol reaches farther than any other feature of the same bounds.
            if (filter.Wants(FeatureKind.Point, map.Cells[cell]))
                found.AddRange(await map.ReadAsync(cell, filter, cancellation));
        }

        return found;
    }
}
