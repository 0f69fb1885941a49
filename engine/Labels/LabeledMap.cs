using MapLabel.Engine.Maps;

namespace MapLabel.Engine.Labels;

internal enum OmissionReason
{
    Conflict,
    CoversSymbol,
    Ambiguous,
    OutsideFrame,
    AreaTooSmall,
    LineTooShort,
    LineTooCurved,
    Duplicate,
    Merged,
    MissingGlyph,
    BelowMinZoom,
    Hidden,
    AboveMaxZoom,
    SymbolYields,
    AlongStreet,
    KeepOut,
    OverLimit,
    Relation,
    BelowMinLength,
}

/// <param name="Feature">Of several merged lines, the one nearest to the label.</param>
/// <param name="Hints">The advice that was given for this label, whether it was followed or not.</param>
internal sealed record Label(FeatureCard Feature, Placement Placement, IReadOnlyList<Hint> Hints);

/// <summary>A named feature that has no label. (<paramref name="X"/>, <paramref name="Y"/>) is a spot on it.</summary>
/// <param name="BlockedBy">The features whose labels stand where its best one would, or that carry its name.</param>
internal sealed record Omission(
    FeatureCard Feature, OmissionReason Reason, double X, double Y, IReadOnlyList<FeatureCard> BlockedBy)
{
    /// <summary>That of its slot. Null if it got none, and so never competed for room.</summary>
    public Rank? Rank { get; init; }
}

/// <summary>A point whose symbol is drawn, and lies under another feature's label.</summary>
internal sealed record CoveredSymbol(FeatureCard Label, FeatureCard Point);

/// <summary>Two labels that overlap because of pins or <c>show-all</c>.</summary>
internal sealed record Overlap(Label First, Label Second);

/// <summary>The engine's result. Its lists are ordered by content, never by the input's rows.</summary>
/// <param name="Placed">The number of features with a label of their own.</param>
internal sealed record LabeledMap(
    Scene Scene, IReadOnlyList<Label> Labels, int Placed, IReadOnlyList<Omission> Omissions, IReadOnlyList<Overlap> Overlaps);
