using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Maps;

/// <summary>A map's size in pixels.</summary>
/// <param name="Zoom">The web zoom of about this scale, or null where the units are unknown.</param>
internal sealed record MapFrame(double Width, double Height, double? Zoom)
{
    /// <summary>Its lower left corner. A sheet's is the origin, and a web map's pixels count from the world's.</summary>
    public double Left { get; init; }

    public double Bottom { get; init; }

    /// <summary>The N of 1:N at its centre. Null where the units are unknown.</summary>
    public double? Scale { get; init; }

    /// <summary>On paper, the part within the margins. Null if the map fills the frame.</summary>
    public Rect? Neatline { get; init; }

    public Rect Bounds() => new(Left, Bottom, Left + Width, Bottom + Height);

    public MapFrame Scaled(double scale, double zoom) =>
        new(Width * scale, Height * scale, zoom) { Left = Left * scale, Bottom = Bottom * scale };
}
