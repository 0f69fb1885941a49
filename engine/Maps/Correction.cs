using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Maps;

/// <summary>A place in map pixels.</summary>
internal sealed record Spot(double X, double Y)
{
    public Spot Shifted(double right, double up) => new(X + right, Y + up);
}

/// <summary>A label as it stood before it was corrected.</summary>
/// <param name="Setting">Null if its lettering is not known.</param>
internal sealed record FormerLabel(Spot Centre, double? Angle, TypeSetting? Setting)
{
    /// <summary>Whether it is known only from a result in which it was corrected already.</summary>
    public bool IsCorrected { get; init; }

    /// <summary>Whether its lettering is that of the earlier result, and not given with the correction.</summary>
    public bool IsOfEarlierResult { get; init; }
}

/// <summary>What the user did to one label of a feature.</summary>
/// <param name="Number">Its place in the user's file.</param>
internal sealed record Correction(int Number, Role Role)
{
    public FormerLabel? Was { get; init; }

    /// <summary>A place on the feature as it lay then.</summary>
    public Spot? OnFeature { get; init; }

    public Spot? MovedTo { get; init; }

    /// <summary>In degrees anticlockwise.</summary>
    public double? TurnedTo { get; init; }

    public bool Hides { get; init; }

    public string? Reworded { get; init; }

    public Restyle Restyle { get; init; } = Restyle.None;

    /// <summary>Whether the earlier web map had this label corrected already, perhaps in another way.</summary>
    public bool WasApplied { get; init; }

    /// <summary>The place that tells which of a feature's labels is meant. Null if the user gave none.</summary>
    public Spot? Origin() => Was?.Centre ?? OnFeature ?? MovedTo;

    public Correction Shifted(double right, double up) => this with
    {
        Was = Was is null ? null : Was with { Centre = Was.Centre.Shifted(right, up) },
        OnFeature = OnFeature?.Shifted(right, up),
        MovedTo = MovedTo?.Shifted(right, up),
    };
}
