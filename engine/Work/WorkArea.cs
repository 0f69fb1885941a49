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
internal readonly record struct BarrierSegment(float X0, float Y0, float X1, float Y1, float Weight, bool Divides, uint Name)
{
    public Rect Bounds() => Rect.Between(X0, Y0, X1, Y1);
}

/// <summary>A tile or a seam band: all that is needed to solve it, so that equal work areas have equal answers.</summary>
internal sealed record WorkArea
{
    /// <summary>Unique within the map, and safe in a path.</summary>
    public required string Name { get; init; }

    public required double FrameWidth { get; init; }

    public required double FrameHeight { get; init; }

    public required SolveOptions Options { get; init; }

    public required IReadOnlyList<Slot> Slots { get; init; }

    public required IReadOnlyList<Symbol> Symbols { get; init; }

    public required IReadOnlyList<BarrierSegment> Barriers { get; init; }

    /// <summary>For a band: the slots round it, whose labels it must respect.</summary>
    public IReadOnlyList<Slot> Neighbours { get; init; } = [];

    /// <summary>How many of the first neighbours may take up room that the band leaves, if they have no label.</summary>
    public int Adjoining { get; init; }

    /// <summary>For a band: the work areas whose answers it starts from, oldest first.</summary>
    public IReadOnlyList<string> After { get; init; } = [];
}
