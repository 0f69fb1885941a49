using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Shapes;

internal static class BoxGeometry
{
    /// <summary>Shapes that only touch are clear of each other, whatever the rounding.</summary>
    public const double Tolerance = 1e-7;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rect Bounds(this in Box box)
    {
        double cos = Math.Abs(box.Cos), sin = Math.Abs(box.Sin);
        return Rect.Around(box.X, box.Y, (box.Width * cos + box.Height * sin) / 2, (box.Width * sin + box.Height * cos) / 2);
    }

    public static double Degrees(this in Box box) =>
        box.Sin == 0 && box.Cos > 0 ? 0 : double.RadiansToDegrees(Math.Atan2(box.Sin, box.Cos));

    /// <summary>A spot in the box's own axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Along, double Up) ToLocal(this in Box box, double x, double y) =>
        ((x - box.X) * box.Cos + (y - box.Y) * box.Sin, (y - box.Y) * box.Cos - (x - box.X) * box.Sin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistanceTo(this in Box box, double x, double y)
    {
        var (along, up) = box.ToLocal(x, y);
        double dx = double.MaxNative(Math.Abs(along) - box.Width / 2, 0), dy = double.MaxNative(Math.Abs(up) - box.Height / 2, 0);
        return dx * dx + dy * dy;
    }

    public static Box TurnedAbout(this in Box level, double x, double y, double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        var (right, up) = (level.X - x, level.Y - y);
        return level with { X = x + right * cos - up * sin, Y = y + right * sin + up * cos, Cos = cos, Sin = sin };
    }

    public static (double X, double Y) NearestSpot(this in Box box, double x, double y)
    {
        var (along, up) = box.ToLocal(x, y);
        (along, up) = (Math.Clamp(along, -box.Width / 2, box.Width / 2), Math.Clamp(up, -box.Height / 2, box.Height / 2));
        return (box.X + along * box.Cos - up * box.Sin, box.Y + along * box.Sin + up * box.Cos);
    }

    /// <summary>Whether none of the two boxes' four axes separates them by <paramref name="gap"/>.</summary>
    public static bool IsWithin(this in Box a, double gap, in Box b)
    {
        gap = 2 * (gap - Tolerance);
        double cos = Math.Abs(a.Cos * b.Cos + a.Sin * b.Sin), sin = Math.Abs(a.Cos * b.Sin - a.Sin * b.Cos);
        var (along, up) = a.ToLocal(b.X, b.Y);
        if (2 * Math.Abs(up) >= a.Height + b.Width * sin + b.Height * cos + gap
            || 2 * Math.Abs(along) >= a.Width + b.Width * cos + b.Height * sin + gap)
            return false;
        (along, up) = b.ToLocal(a.X, a.Y);
        return 2 * Math.Abs(up) < b.Height + a.Width * sin + a.Height * cos + gap
            && 2 * Math.Abs(along) < b.Width + a.Width * cos + a.Height * sin + gap;
    }

    /// <summary>The length of a segment that runs inside the box.</summary>
    public static double LengthInside(this in Box box, double x0, double y0, double x1, double y1)
    {
        var (ax, ay) = box.ToLocal(x0, y0);
        var (bx, by) = box.ToLocal(x1, y1);
        return Rect.Around(0, 0, box.Width / 2, box.Height / 2).Clips(ax, ay, bx, by, out var from, out var to)
            ? (to - from) * Plane.Length(bx - ax, by - ay)
            : 0;
    }

    /// <summary>A segment, as a box without height.</summary>
    public static Box OfSegment(double x0, double y0, double x1, double y1)
    {
        var length = Plane.Length(x1 - x0, y1 - y0);
        return length == 0 ? new(x0, y0, 0, 0) : new((x0 + x1) / 2, (y0 + y1) / 2, length, 0, (x1 - x0) / length, (y1 - y0) / length);
    }

    /// <summary>The smallest box in the given direction that holds all the parts.</summary>
    public static Box Enclosing(Box[] parts, double cos, double sin)
    {
        var axes = new Box(0, 0, 0, 0, cos, sin);
        var extent = Rect.Empty;
        foreach (var part in parts)
        {
            var (along, up) = axes.ToLocal(part.X, part.Y);
            var (partCos, partSin) = (part.Cos * cos + part.Sin * sin, part.Sin * cos - part.Cos * sin);
            extent = extent.Union(new Box(along, up, part.Width, part.Height, partCos, partSin).Bounds());
        }

        double x = (extent.MinX + extent.MaxX) / 2, y = (extent.MinY + extent.MaxY) / 2;
        return new(x * cos - y * sin, x * sin + y * cos, extent.Width(), extent.Height(), cos, sin);
    }
}
