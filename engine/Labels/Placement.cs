using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Labels;

/// <summary>A straight line from a feature to its label.</summary>
internal sealed record Leader(double FromX, double FromY, double ToX, double ToY);

/// <summary>What chose a label's place, beyond the engine's own rules.</summary>
internal enum Influence { None, Pin, Proposal, AreaNetwork, Earlier }

/// <summary>One label's text as it is set, and where. This is all that drawing needs, beside the style's font and colours.</summary>
internal sealed record Placement
{
    /// <summary>The steps that no label takes for the sake of lower ranks.</summary>
    public const Fitting Concessions = Fitting.Abbreviate | Fitting.Shrink | Fitting.Outside | Fitting.Callout | Fitting.Key;

    /// <summary>
    /// The lines from the top, in logical order, after capitals and abbreviations, with the marks of mixed type.
    /// </summary>
    public required IReadOnlyList<string> Lines { get; init; }

    public required double FontSize { get; init; }

    /// <summary>Added between glyph clusters, and not after the last.</summary>
    public double LetterSpacing { get; init; }

    /// <summary>The middle of the label.</summary>
    public required double X { get; init; }

    public required double Y { get; init; }

    /// <summary>Degrees anticlockwise, from -90 to 90 unless it is pinned or one of the <see cref="Columns"/>.</summary>
    public double Angle { get; init; }

    /// <summary>
    /// The footprint. Straight text has one box, whose height its lines share by the size of their type. Curved text
    /// has one line, and one box per glyph cluster from left to right, with the cluster's advance centred in it.
    /// </summary>
    public required IReadOnlyList<Box> Boxes { get; init; }

    public bool Curved { get; init; }

    public TextAlign Align { get; init; }

    public Leader? Leader { get; init; }

    public Fitting Fitting { get; init; }

    /// <summary>The nearest of the eight positions, for a label beside a point.</summary>
    public Position? Position { get; init; }

    public Influence Influence { get; init; }

    /// <summary>Whether it had no place but among the symbols that stay drawn, some of which it may cover.</summary>
    public bool IsLastResort { get; init; }

    public bool HasConceded => IsLastResort || (Fitting & Concessions) != 0;

    /// <summary>Its lists too are compared by their content.</summary>
    public bool IsSameAs(Placement? other) =>
        other is not null
        && Boxes.SequenceEqual(other.Boxes)
        && Lines.SequenceEqual(other.Lines)
        && this == other with { Lines = Lines, Boxes = Boxes };
}
