using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Maps;

/// <summary>Says which features are worth unpacking. A store may give more than these.</summary>
internal interface IFeatureFilter
{
    /// <summary>Asked once for each class.</summary>
    bool WantsAny(FeatureClass features) => true;

    /// <summary>Asked once for each class.</summary>
    bool WantsUnnamed(FeatureClass features);

    /// <summary>It must hold for any larger bounds too, since it is also asked of many features together.</summary>
    /// <param name="bounds">In pixels.</param>
    bool Wants(FeatureKind kind, in Rect bounds);
}

internal sealed class OnlyNamed : IFeatureFilter
{
    public bool WantsUnnamed(FeatureClass features) => false;

    public bool Wants(FeatureKind kind, in Rect bounds) => true;
}

internal sealed class OfClasses(Func<FeatureClass, bool> isWanted) : IFeatureFilter
{
    public bool WantsAny(FeatureClass features) => isWanted(features);

    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds) => true;
}

internal sealed class InRectangle(Rect area) : IFeatureFilter
{
    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds) => area.Meets(bounds);
}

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

    /// <param name="filter">Null gives all of the cell's features.</param>
    Task<IEnumerable<MapFeature>> ReadAsync(int cell, IFeatureFilter? filter, CancellationToken cancellation);
}
