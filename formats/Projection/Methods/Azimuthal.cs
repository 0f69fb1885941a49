using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

/// <summary>
/// Lambert's azimuthal equal-area projection, by way of the sphere of equal area.
/// </summary>
internal sealed class LambertAzimuthal : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;
    private readonly double pole, radius, centre, stretch;

    public LambertAzimuthal(Ellipsoid ellipsoid, double origin)
    {
        this.ellipsoid = ellipsoid;
        pole = ellipsoid.Authalic(PI / 2);
        radius = ellipsoid.Radius * Sqrt(pole / 2);
        centre = OnSphere(origin);
        stretch = Ellipsoid.IsPole(origin)
            ? 1
            : ellipsoid.Radius * ellipsoid.ParallelRadius(origin) / (radius * Cos(centre));
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var at = Direction.Of(longitude, OnSphere(latitude)).Tilt(centre);
        var reach = radius * Sqrt(2 / (1 + at.Out));
        return (reach * at.East * stretch, reach * at.North / stretch);
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        x = x / stretch / radius;
        y = y * stretch / radius;
        var squared = x * x + y * y;
        var shrink = Sqrt(1 - squared / 4);
        var at = new Direction(1 - squared / 2, x * shrink, y * shrink).Tilt(-centre);
        return (at.Longitude, ellipsoid.FromAuthalic(pole * at.North));
    }

    private double OnSphere(double latitude) =>
        Asin(Clamp(ellipsoid.Authalic(latitude) / pole, -1, 1));
}

internal sealed class PolarStereographic : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;
    private readonly double north, equator;

    /// <param name="trueAt">
    /// The latitude of true scale. If it is the pole, <paramref name="scale"/> holds there.
    /// </param>
    public PolarStereographic(Ellipsoid ellipsoid, double pole, double trueAt, double scale)
    {
        this.ellipsoid = ellipsoid;
        north = Sign(pole);
        var e = ellipsoid.E;
        var inRadii = Ellipsoid.IsPole(trueAt)
            ? 2 * scale / Sqrt(Pow(1 + e, 1 + e) * Pow(1 - e, 1 - e))
            : ellipsoid.ParallelRadius(trueAt) * Exp(ellipsoid.Isometric(Abs(trueAt)));
        equator = ellipsoid.Radius * inRadii;
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var distance = equator * Exp(-ellipsoid.Isometric(north * latitude));
        return (distance * Sin(longitude), -north * distance * Cos(longitude));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        var isometric = -Log(double.Hypot(x, y) / equator);
        return (Atan2(x, -north * y), north * ellipsoid.FromIsometric(isometric));
    }
}
