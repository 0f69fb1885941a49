namespace MapLabel.Engine.Styles;

internal enum RelationKind { Over, Off, AwayFrom, Towards, SameSide, ParallelTo, OffJunctions }

/// <summary>How a label should stand to other features. Distances are in px.</summary>
/// <param name="Others">Which features those are, as a selection's JSON.</param>
internal sealed record Relation(RelationKind Kind, string Others)
{
    /// <summary>How far the nearest feature is looked for, unless the relation says.</summary>
    public const double UsualRange = 300;

    /// <summary>A label steps out towards an area that it should lie on, if that is so near.</summary>
    private const double RangeOfOver = 32;

    /// <summary>
    /// From this weight on, a preference is not given up for labels of lower rank. A lighter one is a habit.
    /// </summary>
    public const double LeastFirmWeight = 0.5;

    /// <summary>A relation that is required must hold. Any other is a cost.</summary>
    public bool IsRequired { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>It concerns only a feature that is at most so far from the others.</summary>
    public double? Within { get; init; }

    /// <summary>It concerns only a feature that is farther than this from the others.</summary>
    public double? Beyond { get; init; }

    /// <summary>The clear space between the label and what it keeps off.</summary>
    public double By { get; init; }

    /// <summary>Whether it is dropped once a later rule says where the label goes.</summary>
    public bool IsFallback { get; init; }

    /// <summary>The sentences that its rule cites.</summary>
    public IReadOnlyList<uint> Sentences { get; init; } = [];

    public bool NeedsNearest() => Kind is RelationKind.AwayFrom or RelationKind.Towards or RelationKind.ParallelTo;

    /// <summary>How far from the feature the others are looked for.</summary>
    public double Range()
    {
        var usual = NeedsNearest() ? UsualRange : Kind == RelationKind.Over ? RangeOfOver : 0;
        return Math.Max(Within ?? usual, Beyond ?? 0);
    }
}
