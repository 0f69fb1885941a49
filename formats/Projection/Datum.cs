using MapLabel.Formats.Projection.Methods;

namespace MapLabel.Formats.Projection;

/// <summary>Where an ellipsoid sits against WGS 84's.</summary>
/// <param name="IsExact">Whether its shifts are good to a metre. They are not where a grid is needed.</param>
/// <param name="Shifts">The most accurate first.</param>
internal sealed record Datum(string Name, Ellipsoid Ellipsoid, bool IsExact, DatumShift[] Shifts)
{
    public static Datum Wgs84 { get; } = new("WGS 84", Ellipsoid.Wgs84, IsExact: true, [new(-180, -91, 180, 91, new double[7])]);

    /// <summary>A datum that is known only by its ellipsoid and, perhaps, one shift.</summary>
    public static Datum Custom(string name, Ellipsoid ellipsoid, double[]? helmert)
    {
        // Every datum on WGS 84's or GRS 80's ellipsoid is centred on the Earth, and GDAL too takes an unnamed one as WGS 84.
        var isModern = ellipsoid.Radius == Ellipsoid.Wgs84.Radius && Math.Abs(ellipsoid.Flattening - Ellipsoid.Wgs84.Flattening) < 1e-9;
        return helmert is null && isModern
            ? Wgs84
            : new(name, ellipsoid, helmert is not null, helmert is null ? [] : [DatumShift.Everywhere(helmert)]);
    }

    public bool IsSameAs(Datum other) =>
        Name == other.Name && Ellipsoid == other.Ellipsoid
            && Shifts.SelectMany(shift => shift.Helmert).SequenceEqual(other.Shifts.SelectMany(shift => shift.Helmert));

    /// <summary>Null where no shift is known.</summary>
    public (double Longitude, double Latitude)? ToWgs84(double longitude, double latitude) =>
        ShiftAt(longitude, latitude)?.Apply(Ellipsoid, Ellipsoid.Wgs84, 1, longitude, latitude);

    public (double Longitude, double Latitude)? FromWgs84(double longitude, double latitude) =>
        ShiftAt(longitude, latitude)?.Apply(Ellipsoid.Wgs84, Ellipsoid, -1, longitude, latitude);

    private DatumShift? ShiftAt(double longitude, double latitude)
    {
        foreach (var shift in Shifts)
        {
            if (latitude >= shift.South && latitude <= shift.North && (longitude - shift.West + 720) % 360 <= shift.East - shift.West)
                return shift;
        }
        // A datum that differs from WGS 84 nowhere in its area is as good beyond it.
        return Shifts.Length > 0 && Array.TrueForAll(Shifts, shift => shift.IsNull) ? Shifts[0] : null;
    }
}

/// <param name="Helmert">Three translations in metres, three rotations of the position vector in arcseconds, and a scale in ppm.</param>
internal sealed record DatumShift(double West, double South, double East, double North, double[] Helmert)
{
    public bool IsNull => Helmert is [0, 0, 0, 0, 0, 0, 0];

    public static DatumShift Everywhere(double[] helmert) => new(-180, -91, 180, 91, [.. helmert.Concat(new double[7]).Take(7)]);

    /// <param name="sign">-1 runs the shift backwards, which at these small angles is good to a few centimetres.</param>
    public (double Longitude, double Latitude) Apply(Ellipsoid from, Ellipsoid to, int sign, double longitude, double latitude)
    {
        if (IsNull && from.Radius == to.Radius)
            return (longitude, latitude);
        var (x, y, z) = from.ToGeocentric(double.DegreesToRadians(longitude), double.DegreesToRadians(latitude));
        var arcsecond = sign * Math.PI / 180 / 3600;
        var (rx, ry, rz, scale) = (Helmert[3] * arcsecond, Helmert[4] * arcsecond, Helmert[5] * arcsecond, 1 + sign * Helmert[6] * 1e-6);
        var (lambda, phi) = to.FromGeocentric(
            sign * Helmert[0] + scale * (x - rz * y + ry * z),
            sign * Helmert[1] + scale * (rz * x + y - rx * z),
            sign * Helmert[2] + scale * (-ry * x + rx * y + z));
        return (longitude + Math.IEEERemainder(double.RadiansToDegrees(lambda) - longitude, 360), double.RadiansToDegrees(phi));
    }
}
