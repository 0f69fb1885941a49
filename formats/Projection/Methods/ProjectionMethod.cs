namespace MapLabel.Formats.Projection.Methods;

/// <summary>
/// A projection's formulas: radians from the central meridian to metres from the origin, and back.
/// </summary>
internal abstract class ProjectionMethod
{
    public abstract (double X, double Y) Forward(double longitude, double latitude);

    public abstract (double Longitude, double Latitude) Inverse(double x, double y);
}

/// <summary>The method of a system that is in degrees already.</summary>
internal sealed class Unprojected : ProjectionMethod
{
    public override (double X, double Y) Forward(double longitude, double latitude) =>
        (longitude, latitude);

    public override (double Longitude, double Latitude) Inverse(double x, double y) => (x, y);
}
