namespace MapLabel.Engine.Maps;

/// <summary>
/// What a style works out from one feature's fields. Features that look alike share one style, so whatever differs
/// from one to the next belongs here, and travels with the feature once its fields are left behind.
/// </summary>
internal sealed record FeatureValues
{
    public static FeatureValues None { get; } = new();

    /// <summary>Shorter names, longest first.</summary>
    public IReadOnlyList<string> ShortTexts { get; init; } = [];

    /// <summary>Its text with the marks of its parts, if that is in mixed type.</summary>
    public string? MarkedText { get; init; }

    /// <summary>A fixed turn for the label of a point or an area, in degrees.</summary>
    public double Angle { get; init; }

    /// <summary>A contour's height.</summary>
    public double? Elevation { get; init; }

    /// <summary>The spots at which other lines join a line, after which it is named again.</summary>
    public IReadOnlyList<(double X, double Y)> Confluences { get; init; } = [];
}
