namespace MapLabel.Engine.Text;

/// <param name="Width">The advance, in em.</param>
/// <param name="Clusters">The pieces that may turn on a curve or move apart. Spaces count; nothing without width does.</param>
/// <param name="CanSpread">False if letters join or hang from a headline, so that letter spacing would tear them.</param>
internal readonly record struct TextMetrics(double Width, int Clusters, bool CanSpread, bool HasMissingGlyph)
{
    /// <summary>That of its largest part, which the line's height follows.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>In the em of its largest part.</summary>
    public LineInk Ink { get; init; }
}

/// <summary>
/// A glyph whose origin lies (<paramref name="X"/>, <paramref name="Y"/>) em from the left end of its cluster's baseline.
/// In mixed type that is the em of the cluster's part.
/// </summary>
internal readonly record struct ShapedGlyph(FontFace Face, uint Id, int Cluster, double X, double Y);

/// <summary>One line of text, from left to right as it is seen.</summary>
/// <param name="ClusterAdvances">In em. They sum to the width.</param>
/// <param name="ClusterStarts">Where each cluster's characters begin in the plain text.</param>
internal sealed record ShapedText(
    TextMetrics Metrics, double[] ClusterAdvances, int[] ClusterStarts, ShapedGlyph[] Glyphs)
{
    /// <summary>The clusters' advances as their fonts have them, before any rounding.</summary>
    public double[] NaturalAdvances { get; } = ClusterAdvances;

    /// <summary>Null if all is in the label's own type.</summary>
    public byte[]? ClusterParts { get; init; }

    public int PartOf(int cluster) => ClusterParts?[cluster] ?? 0;
}
