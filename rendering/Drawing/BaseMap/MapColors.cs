namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>The colours that depend on the whole map, which a picture of only a part must be given.</summary>
internal sealed record MapColors(Color Background)
{
    /// <summary>By the key of each region. Null tints those of the picture.</summary>
    public IReadOnlyDictionary<ulong, Color>? Tints { get; init; }
}
