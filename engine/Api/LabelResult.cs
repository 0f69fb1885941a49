namespace MapLabel;

/// <summary>What became of a map's names.</summary>
public sealed class LabelResult
{
    internal LabelResult(IReadOnlyList<PlacedLabel> labels, IReadOnlyList<OmittedLabel> omissions) =>
        (Labels, Omissions) = (labels, omissions);

    /// <summary>The labels to draw. A long line, or an area of several parts, may have more than one.</summary>
    public IReadOnlyList<PlacedLabel> Labels { get; }

    /// <summary>Every named feature that has no label.</summary>
    public IReadOnlyList<OmittedLabel> Omissions { get; }
}
