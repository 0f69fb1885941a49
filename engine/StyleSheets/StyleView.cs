using NetTopologySuite.Geometries;

namespace MapLabel.Engine.StyleSheets;

/// <summary>What a style's conditions and expressions know of the map.</summary>
/// <param name="Zoom">Null on a map in pixels.</param>
internal sealed record StyleView(double? Zoom)
{
    /// <summary>
    /// Whether this is one step of a web map, where each change of a value is another look of the label.
    /// </summary>
    public bool IsStep { get; private init; }

    /// <summary>
    /// The N of 1:N at the map's centre, in the px of the features' geometry. Null if it is not known.
    /// </summary>
    public double? GeometryScale { get; init; }

    /// <summary>The N of 1:N at this view's zoom.</summary>
    public double? Scale => IsStep ? GeometryScale * Math.Pow(2, GeometryZoom - Zoom!.Value) : GeometryScale;

    /// <summary>The px on the map for each px of geometry. On a web map it moves on only at whole zooms.</summary>
    public double Magnification => IsStep ? Math.Pow(2, Math.Floor(Zoom!.Value) - GeometryZoom) : 1;

    /// <summary>From pixels to longitude and latitude. It is null, or gives null, if those are not known.</summary>
    public Func<Geometry, Geometry?>? ToDegrees { get; init; }

    private double GeometryZoom { get; init; } = Zoom ?? 0;

    public StyleView AtStep(double zoom) => this with { Zoom = zoom, IsStep = true };
}
