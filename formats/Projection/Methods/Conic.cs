using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

/// <summary>
/// A cone unrolled: meridians are rays from its apex, and each kind spaces the parallels in its own
/// way.
/// </summary>
internal abstract class Conic : ProjectionMethod
{
    /// <summary>Latitudes nearer than this, in radians, are one: under a millimetre.</summary>
    protected const double SameLatitude = 1e-10;

    /// <summary>
    /// The angle between meridians on the map, per angle on the Earth. Negative in the south.
    /// </summary>
    protected double Cone { get; init; }

    protected double OriginDistance { get; init; }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var distance = Distance(latitude);
        var angle = Cone * longitude;
        return (distance * Sin(angle), OriginDistance - distance * Cos(angle));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        var sign = CopySign(1, Cone);
        var belowApex = OriginDistance - y;
        var angle = Atan2(sign * x, sign * belowApex);
        return (angle / Cone, Latitude(sign * double.Hypot(x, belowApex)));
    }

    /// <summary>From the apex to a parallel, with the cone's sign.</summary>
    protected abstract double Distance(double latitude);

    protected abstract double Latitude(double distance);
}

/// <summary>Lambert's conformal conic, with one or two standard parallels.</summary>
internal sealed class LambertConic : Conic
{
    private readonly Ellipsoid ellipsoid;
    private readonly double equator;

    public LambertConic(
        Ellipsoid ellipsoid, double origin, double first, double second, double scale)
    {
        this.ellipsoid = ellipsoid;
        var firstRadius = ellipsoid.ParallelRadius(first);
        var secondRadius = ellipsoid.ParallelRadius(second);
        var between = ellipsoid.Isometric(second) - ellipsoid.Isometric(first);
        var isTangent = Abs(first - second) < SameLatitude;
        Cone = isTangent ? Sin(first) : Log(firstRadius / secondRadius) / between;
        var firstDistance = scale * ellipsoid.Radius * firstRadius / Cone;
        equator = firstDistance * Exp(Cone * ellipsoid.Isometric(first));
        OriginDistance = Distance(origin);
    }

    protected override double Distance(double latitude) =>
        IsApex(latitude) ? 0 : equator * Exp(-Cone * ellipsoid.Isometric(latitude));

    protected override double Latitude(double distance) =>
        ellipsoid.FromIsometric(-Log(distance / equator) / Cone);

    private bool IsApex(double latitude) => latitude * CopySign(1, Cone) > PI / 2 - SameLatitude;
}

/// <summary>Albers's equal-area conic.</summary>
internal sealed class AlbersConic : Conic
{
    private readonly Ellipsoid ellipsoid;
    private readonly double constant;

    public AlbersConic(Ellipsoid ellipsoid, double origin, double first, double second)
    {
        this.ellipsoid = ellipsoid;
        var a = ellipsoid.ParallelRadius(first);
        var b = ellipsoid.ParallelRadius(second);
        var between = ellipsoid.Authalic(second) - ellipsoid.Authalic(first);
        var isTangent = Abs(first - second) < SameLatitude;
        Cone = isTangent ? Sin(first) : (a * a - b * b) / between;
        constant = a * a + Cone * ellipsoid.Authalic(first);
        OriginDistance = Distance(origin);
    }

    protected override double Distance(double latitude) =>
        ellipsoid.Radius * Sqrt(constant - Cone * ellipsoid.Authalic(latitude)) / Cone;

    protected override double Latitude(double distance) =>
        ellipsoid.FromAuthalic((constant - Pow(distance * Cone / ellipsoid.Radius, 2)) / Cone);
}
