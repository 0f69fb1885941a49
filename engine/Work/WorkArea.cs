using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>A point's disc, which no label may cover.</summary>
/// <param name="Named">Whether a label near it could be taken for its own.</param>
internal readonly record struct Symbol(double X, double Y, double Radius, bool Named = true)
{
    public Rect Bounds() => Rect.Around(X, Y, Radius, Radius);
}

/// <summary>A piece of a road, coast or border that labels would rather not cross.</summary>
/// <param name="Name">A hash of its feature's text, since a line's own name may lie on it. Zero if it has none.</param>
internal readonly record struct BarrierSegment(double X0, double Y0, double X1, double Y1, float Weight, bool Divides, uint Name)
{
    public Rect Bounds() => Rect.Between(X0, Y0, X1, Y1);
}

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
}
