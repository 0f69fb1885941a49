using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Maps;

/// <summary>A map's size in pixels.</summary>
/// <param name="Zoom">The web zoom of about this scale, or null where the units are unknown.</param>
internal sealed record MapFrame(double Width, double Height, double? Zoom)
{
    public Rect Bounds() => new(0, 0, Width, Height);
}
