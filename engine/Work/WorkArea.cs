using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>A piece of a road, coast or border that labels would rather not cross.</summary>
/// <param name="Name">A hash of its feature's text, since a line's own name may lie on it. Zero if it has none.</param>
internal readonly record struct BarrierSegment(double X0, double Y0, double X1, double Y1, float Weight, bool Divides, uint Name)
    : IObstacle<BarrierSegment>
{
    public bool IsStreet { get; init; }

    /// <summary>A contour's height.</summary>
    public float? Elevation { get; init; }

    public double SortKey => X0;

    public Rect Bounds() => Rect.Between(X0, Y0, X1, Y1);

    public int CompareTo(BarrierSegment other) =>
        (X0, Y0, X1, Y1).CompareTo((other.X0, other.Y0, other.X1, other.Y1)) is not 0 and var order
            ? order
            : (Weight, Divides, Name, IsStreet, Elevation)
                .CompareTo((other.Weight, other.Divides, other.Name, other.IsStreet, other.Elevation));
}

/// <summary>An area that no label may meet.</summary>
/// <param name="HidesPoints">Whether it is painted over the map, so that a point under it has no label either.</param>
internal sealed record KeepOut(NetTopologySuite.Geometries.Polygon Area, bool HidesPoints);

/// <summary>A tile or a seam band: all that is needed to solve it, so that equal work areas have equal answers.</summary>
internal sealed record WorkArea
{
    /// <summary>Seeds the search.</summary>
    public required string Name { get; init; }

    public required Rect Frame { get; init; }

    public required SolveOptions Options { get; init; }

    public required IReadOnlyList<Slot> Slots { get; init; }

    public required Symbol[] Symbols { get; init; }

    public required BarrierSegment[] Barriers { get; init; }

    public KeepOut[] KeepOuts { get; init; } = [];

    public IReadOnlyList<RelatedFeatures> Related { get; init; } = [];
}
