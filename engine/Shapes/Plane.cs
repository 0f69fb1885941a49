using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Shapes;

/// <summary>Distances and crossings on bare numbers, for loops that cannot afford an object per spot.</summary>
internal static class Plane
{
    public static double Length(double dx, double dy) => Math.Sqrt(dx * dx + dy * dy);

    /// <summary>The squared distance from a spot to a segment, and how far along the segment the nearest spot lies, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistanceToSegment(double x, double y, double x0, double y0, double x1, double y1, out double share)
    {
        double dx = x1 - x0, dy = y1 - y0, squaredLength = dx * dx + dy * dy;
        share = squaredLength == 0 ? 0 : double.ClampNative(((x - x0) * dx + (y - y0) * dy) / squaredLength, 0, 1);
        (dx, dy) = (x0 + share * dx - x, y0 + share * dy - y);
        return dx * dx + dy * dy;
    }

    public static double DistanceToPath(double x, double y, ReadOnlySpan<(double X, double Y)> path)
    {
        var least = double.MaxValue;
        for (var i = 1; i < path.Length; i++)
            least = double.MinNative(least, SquaredDistanceToSegment(x, y, path[i - 1].X, path[i - 1].Y, path[i].X, path[i].Y, out _));
        return Math.Sqrt(least);
    }

    /// <summary>Whether a spot is within a distance of a path, for a caller that asks about one spot after another.</summary>
    /// <param name="segment">Where the search begins, and where it has ended.</param>
    public static bool IsNearPath(double x, double y, ReadOnlySpan<(double X, double Y)> path, double distance, ref int segment)
    {
        for (var tried = 1; tried < path.Length; tried++)
        {
            var (from, to) = (path[segment], path[segment + 1]);
            if (SquaredDistanceToSegment(x, y, from.X, from.Y, to.X, to.Y, out _) <= distance * distance)
                return true;
            segment = segment + 2 == path.Length ? 0 : segment + 1;
        }

        return false;
    }

    public static bool SegmentsCross(double ax, double ay, double bx, double by, double cx, double cy, double dx, double dy) =>
        IsLeft(ax, ay, bx, by, cx, cy) != IsLeft(ax, ay, bx, by, dx, dy)
        && IsLeft(cx, cy, dx, dy, ax, ay) != IsLeft(cx, cy, dx, dy, bx, by);

    /// <summary>Whether text that runs this way would be upside down. Vertical text reads upwards.</summary>
    public static bool RunsBackwards(double dx, double dy) => Math.Abs(dx) < 1e-9 ? dy < 0 : dx < 0;

    private static bool IsLeft(double x0, double y0, double x1, double y1, double x, double y) =>
        (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0);
}
