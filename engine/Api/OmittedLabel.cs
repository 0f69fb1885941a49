namespace MapLabel;

/// <summary>A name that is not on the map, and why.</summary>
public sealed class OmittedLabel
{
    internal OmittedLabel(LabelFeature feature, string reason, string explanation) =>
        (Feature, Reason, Explanation) = (feature, reason, explanation);

    /// <summary>The very feature that was given.</summary>
    public LabelFeature Feature { get; }

    /// <summary>A code such as <c>conflict</c> or <c>line-too-short</c>. Codes never change, but releases may add new ones.</summary>
    public string Reason { get; }

    /// <summary>The reason as an English sentence, whose wording may change.</summary>
    public string Explanation { get; }
}
