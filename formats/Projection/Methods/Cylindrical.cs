using System.Numerics;
using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

internal sealed class Mercator(Ellipsoid ellipsoid, double scale) : ProjectionMethod
{
    private readonly double radius = ellipsoid.Radius * scale;

    public override (double X, double Y) Forward(double longitude, double latitude) =>
        (radius * longitude, radius * ellipsoid.Isometric(latitude));

    public override (double Longitude, double Latitude) Inverse(double x, double y) =>
        (x / radius, ellipsoid.FromIsometric(y / radius));
}

/// <summary>
/// Krüger's series to the fourth order, good to a millimetre thousands of kilometres from the
/// central meridian.
/// </summary>
internal sealed class TransverseMercator : ProjectionMethod
{
    // Beyond this easting, in radii, the series drift apart from the true projection.
    private const double Widest = 1.3;

    private readonly Ellipsoid ellipsoid;
    private readonly double[] outward, inward;
    private readonly double radius, originNorthing;

    public TransverseMercator(Ellipsoid ellipsoid, double origin, double scale)
    {
        this.ellipsoid = ellipsoid;
        var n = ellipsoid.Flattening / (2 - ellipsoid.Flattening);
        var (n2, n3, n4) = (n * n, n * n * n, n * n * n * n);
        radius = scale * ellipsoid.Radius / (1 + n) * (1 + n2 / 4 + n4 / 64);
        outward =
        [
            n / 2 - 2 * n2 / 3 + 5 * n3 / 16 + 41 * n4 / 180,
            13 * n2 / 48 - 3 * n3 / 5 + 557 * n4 / 1440,
            61 * n3 / 240 - 103 * n4 / 140,
            49561 * n4 / 161280,
        ];
        inward =
        [
            -n / 2 + 2 * n2 / 3 - 37 * n3 / 96 + n4 / 360,
            -n2 / 48 - n3 / 15 + 437 * n4 / 1440,
            -17 * n3 / 480 + 37 * n4 / 840,
            -4397 * n4 / 161280,
        ];
        originNorthing = Forward(0, origin).Y;
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var isometric = ellipsoid.Isometric(latitude);
        var north = Atan2(Sinh(isometric), Cos(longitude));
        var east = Atanh(Sin(longitude) / Cosh(isometric));
        var plane = Series(new Complex(north, east), outward);
        return (radius * plane.Imaginary, radius * plane.Real - originNorthing);
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        var sphere = Series(new Complex((y + originNorthing) / radius, x / radius), inward);
        var longitude = Atan2(Sinh(sphere.Imaginary), Cos(sphere.Real));
        var isometric = Atanh(Sin(sphere.Real) / Cosh(sphere.Imaginary));
        return (longitude, ellipsoid.FromIsometric(isometric));
    }

    private static Complex Series(Complex start, double[] terms)
    {
        var sum = Abs(start.Imaginary) <= Widest ? start : Complex.NaN;
        for (var i = 0; i < terms.Length; i++)
            sum += terms[i] * Complex.Sin(2 * (i + 1) * start);
        return sum;
    }
}
