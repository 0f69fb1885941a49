using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

/// <summary>
/// A spot on the unit sphere. <paramref name="Out"/> points to where the central meridian meets the
/// equator.
/// </summary>
internal readonly record struct Direction(double Out, double East, double North)
{
    public double Longitude => Atan2(East, Out);

    public double Latitude => Atan2(North, double.Hypot(East, Out));

    public static Direction Of(double longitude, double latitude) =>
        new(Cos(latitude) * Cos(longitude), Cos(latitude) * Sin(longitude), Sin(latitude));

    /// <summary>
    /// Turns the sphere so that this latitude on the central meridian comes to lie on the equator.
    /// </summary>
    public Direction Tilt(double latitude) => new(
        Out * Cos(latitude) + North * Sin(latitude),
        East,
        North * Cos(latitude) - Out * Sin(latitude));
}
