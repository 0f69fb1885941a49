using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

internal static class Parallels
{
    /// <summary>The px over which the latitude's slope is measured.</summary>
    private const double Step = 0.5;

    /// <summary>The degrees by which upright text is turned to run along the parallel through a spot.</summary>
    public static double AngleAt(double x, double y, Func<Geometry, Geometry?> toDegrees)
    {
        if (DegreesOf(new LineString([new(x, y), new(x + Step, y), new(x, y + Step)]), toDegrees) is not { } spots)
            return 0;

        // The parallel runs at a right angle to the way in which the latitude grows.
        var (rightwards, upwards) = (spots[1].Y - spots[0].Y, spots[2].Y - spots[0].Y);
        var radians = upwards == 0 ? Math.PI / 2 : Math.Atan(-rightwards / upwards);
        return Math.Round(double.RadiansToDegrees(radians), 1) + 0.0;
    }

    private static Coordinate[]? DegreesOf(Geometry spots, Func<Geometry, Geometry?> toDegrees)
    {
        try
        {
            return toDegrees(spots)?.Coordinates;
        }
        catch (InputException)
        {
            // A step beyond the world's edge has no latitude, and the label there may as well be level.
            return null;
        }
    }
}
