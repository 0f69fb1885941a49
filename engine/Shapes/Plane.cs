namespace MapLabel.Engine.Shapes;

/// <summary>Distances and crossings on bare numbers, for loops that cannot afford an object per spot.</summary>
internal static class Plane
{
    public static double Length(double dx, double dy) => Math.Sqrt(dx * dx + dy * dy);

    /// <summary>The squared distance from a spot to a segment, and how far along the segment the nearest spot lies, from 0 to 1.</summary>
    public static double SquaredDistanceToSegment(double x, double y, double x0, double y0, double x1, double y1, out double share)
    {
        double dx = x1 - x0, dy = y1 - y0, squaredLength = dx * dx + dy * dy;
        share = squaredLength == 0 ? 0 : Math.Clamp(((x - x0) * dx + (y - y0) * dy) / squaredLength, 0, 1);
        (dx, dy) = (x0 + share * dx - x, y0 + share * dy - y);
        return dx * dx + dy * dy;
    }

    public static bool SegmentsCross(double ax, double ay, double bx, double by, double cx, double cy, double dx, double dy) =>
        IsLeft(ax, ay, bx, by, cx, cy) != IsLeft(ax, ay, bx, by, dx, dy)
        && IsLeft(cx, cy, dx, dy, ax, ay) != IsLeft(cx, cy, dx, dy, bx, by);

    /// <summary>Whether text that runs this way would be upside down. Vertical text reads upwards.</summary>
    public static bool RunsBackwards(double dx, double dy) => Math.Abs(dx) < 1e-9 ? dy < 0 : dx < 0;

    private static bool IsLeft(double x0, double y0, double x1, double y1, double x, double y) =>
        (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0);
}
