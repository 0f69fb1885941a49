namespace MapLabel.Engine.Maps;

/// <summary>A whole map in pixels. The frame runs from (0, 0) to (<paramref name="Width"/>, <paramref name="Height"/>).</summary>
/// <param name="Zoom">The web zoom of about this scale, or null where the units are unknown.</param>
internal sealed record Scene(double Width, double Height, double? Zoom, IReadOnlyList<MapFeature> Features);
