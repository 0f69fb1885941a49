using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

/// <summary>
/// The Earth's shape, and the auxiliary latitudes that projections are built on. Angles are in
/// radians.
/// </summary>
/// <param name="Radius">At the equator, in metres.</param>
internal sealed record Ellipsoid(double Radius, double Flattening)
{
    // An iteration gains two digits a round, and stops within a micrometre.
    private const int MostRounds = 15;
    private const double Settled = 1e-13;

    // In radians, and under a centimetre. Files round their right angles.
    private const double NearPole = 1e-9;

    public static Ellipsoid Wgs84 { get; } = new(6378137, 1 / 298.257223563);

    /// <summary>The eccentricity squared.</summary>
    public double E2 { get; } = Flattening * (2 - Flattening);

    public double E { get; } = Sqrt(Flattening * (2 - Flattening));

    public static bool IsPole(double latitude) => Abs(latitude) > PI / 2 - NearPole;

    /// <summary>A parallel's radius, in equatorial radii.</summary>
    public double ParallelRadius(double latitude) =>
        Cos(latitude) / Sqrt(1 - E2 * Sin(latitude) * Sin(latitude));

    /// <summary>The isometric latitude, which is Mercator's northing.</summary>
    public double Isometric(double latitude) => Asinh(Tan(latitude)) - E * Atanh(E * Sin(latitude));

    public double FromIsometric(double isometric)
    {
        double Improve(double latitude) => Atan(Sinh(isometric + E * Atanh(E * Sin(latitude))));
        return Settle(Atan(Sinh(isometric)), Improve);
    }

    /// <summary>Proportional to the area between the equator and a parallel.</summary>
    public double Authalic(double latitude)
    {
        var sine = Sin(latitude);
        if (E == 0)
            return 2 * sine;
        return (1 - E2) * (sine / (1 - E2 * sine * sine) + Atanh(E * sine) / E);
    }

    public double FromAuthalic(double area)
    {
        var beta = Asin(Clamp(area / Authalic(PI / 2), -1, 1));
        var e4 = E2 * E2;
        var e6 = e4 * E2;
        return beta
            + (E2 / 3 + 31 * e4 / 180 + 517 * e6 / 5040) * Sin(2 * beta)
            + (23 * e4 / 360 + 251 * e6 / 3780) * Sin(4 * beta)
            + 761 * e6 / 45360 * Sin(6 * beta);
    }

    public (double X, double Y, double Z) ToGeocentric(double longitude, double latitude)
    {
        var normal = NormalRadius(latitude);
        var across = normal * Cos(latitude);
        var z = normal * (1 - E2) * Sin(latitude);
        return (across * Cos(longitude), across * Sin(longitude), z);
    }

    public (double Longitude, double Latitude) FromGeocentric(double x, double y, double z)
    {
        var across = double.Hypot(x, y);
        double Improve(double latitude) =>
            Atan2(z + E2 * NormalRadius(latitude) * Sin(latitude), across);
        return (Atan2(y, x), Settle(Atan2(z, across * (1 - E2)), Improve));
    }

    private static double Settle(double latitude, Func<double, double> improve)
    {
        var before = double.MaxValue;
        for (var round = 0; round < MostRounds && Abs(latitude - before) > Settled; round++)
        {
            before = latitude;
            latitude = improve(latitude);
        }
        return latitude;
    }

    private double NormalRadius(double latitude) =>
        Radius / Sqrt(1 - E2 * Sin(latitude) * Sin(latitude));
}
