using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

/// <summary>
/// Maps the ellipsoid conformally onto Gauss's sphere, which fits it best at the origin, and
/// projects that.
/// </summary>
internal abstract class DoubleProjection : ProjectionMethod
{
    private readonly Ellipsoid ellipsoid;
    private readonly double ratio, offset;

    protected DoubleProjection(Ellipsoid ellipsoid, double origin, double scale)
    {
        this.ellipsoid = ellipsoid;
        ratio = Sqrt(1 + ellipsoid.E2 * Pow(Cos(origin), 4) / (1 - ellipsoid.E2));
        Centre = Asin(Sin(origin) / ratio);
        offset = Asinh(Tan(Centre)) - ratio * ellipsoid.Isometric(origin);
        var sineSquared = Pow(Sin(origin), 2);
        Radius =
            scale * ellipsoid.Radius * Sqrt(1 - ellipsoid.E2) / (1 - ellipsoid.E2 * sineSquared);
    }

    /// <summary>The origin's latitude on the sphere.</summary>
    protected double Centre { get; }

    protected double Radius { get; }

    protected Direction ToSphere(double longitude, double latitude)
    {
        var isometric = ratio * ellipsoid.Isometric(latitude) + offset;
        return Direction.Of(ratio * longitude, Atan(Sinh(isometric)));
    }

    protected (double Longitude, double Latitude) FromSphere(Direction at) =>
        (at.Longitude / ratio, ellipsoid.FromIsometric((Atanh(at.North) - offset) / ratio));
}

/// <summary>As in the Netherlands, Romania and Poland.</summary>
internal sealed class ObliqueStereographic(Ellipsoid ellipsoid, double origin, double scale)
    : DoubleProjection(ellipsoid, origin, scale)
{
    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var at = ToSphere(longitude, latitude).Tilt(Centre);
        return (2 * Radius * at.East / (1 + at.Out), 2 * Radius * at.North / (1 + at.Out));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        x /= 2 * Radius;
        y /= 2 * Radius;
        var shrink = 2 / (1 + x * x + y * y);
        return FromSphere(new Direction(shrink - 1, x * shrink, y * shrink).Tilt(-Centre));
    }
}

/// <summary>
/// Mercator's projection along the great circle that runs east through the origin, as in
/// Switzerland and Hungary.
/// </summary>
internal sealed class SwissOblique(Ellipsoid ellipsoid, double origin, double scale)
    : DoubleProjection(ellipsoid, origin, scale)
{
    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var at = ToSphere(longitude, latitude).Tilt(Centre);
        return (Radius * at.Longitude, Radius * Atanh(at.North));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y) =>
        FromSphere(Direction.Of(x / Radius, Atan(Sinh(y / Radius))).Tilt(-Centre));
}

/// <summary>
/// The oblique conformal cone of Czechia and Slovakia, with its axes east and north.
/// </summary>
internal sealed class Krovak(Ellipsoid ellipsoid, double origin, double scale)
    : DoubleProjection(ellipsoid, origin, scale)
{
    // By the projection's definition: how far the cone leans, and where it touches the sphere.
    private const double AxisTilt = 30.28813975277778 * PI / 180;
    private const double Parallel = 78.5 * PI / 180;

    private static readonly double Cone = Sin(Parallel);
    private static readonly double ParallelIsometric = Asinh(Tan(Parallel));

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var at = ToSphere(longitude, latitude).Tilt(-AxisTilt);
        var isometric = Asinh(Tan(at.Latitude));
        var distance = Radius / Tan(Parallel) * Exp(Cone * (ParallelIsometric - isometric));
        return (distance * Sin(Cone * at.Longitude), -distance * Cos(Cone * at.Longitude));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        var distance = double.Hypot(x, y);
        var isometric = ParallelIsometric - Log(distance * Tan(Parallel) / Radius) / Cone;
        return FromSphere(Direction.Of(Atan2(x, -y) / Cone, Atan(Sinh(isometric))).Tilt(AxisTilt));
    }
}
