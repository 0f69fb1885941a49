using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Maps;

/// <summary>Says from a feature's kind and its bounds in pixels whether it is worth unpacking.</summary>
internal delegate bool FeatureFilter(FeatureKind kind, in Rect bounds);

/// <summary>
/// A map's features in cells, each small enough to hold. A feature lies whole in one cell, so the cells' bounds overlap.
/// No result depends on how the features are dealt into cells, or on their order within one.
/// </summary>
internal interface IFeatureStore
{
    MapFrame Frame { get; }

    /// <summary>By cell, the bounds of all its features.</summary>
    IReadOnlyList<Rect> Cells { get; }

    /// <summary>Into how many groups the lines are dealt by name, so that each is small enough to hold.</summary>
    int LineGroups { get; }

    /// <summary>The most numerous first.</summary>
    IReadOnlyList<ClassCensus> Classes { get; }

    IEnumerable<string> FieldNames { get; }

    /// <param name="isWanted">Null gives all of the cell's features.</param>
    Task<IEnumerable<MapFeature>> ReadAsync(int cell, FeatureFilter? isWanted, CancellationToken cancellation);
}
