using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>A level rectangle.</summary>
internal readonly record struct Rect(double MinX, double MinY, double MaxX, double MaxY)
{
    public static Rect Empty => new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public static Rect At(double x, double y) => new(x, y, x, y);

    public static Rect Around(double x, double y, double halfWidth, double halfHeight) =>
        new(x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rect Between(double x0, double y0, double x1, double y1) =>
        new(double.MinNative(x0, x1), double.MinNative(y0, y1), double.MaxNative(x0, x1), double.MaxNative(y0, y1));

    public static Rect Of(Geometry geometry)
    {
        var envelope = geometry.EnvelopeInternal;
        return new(envelope.MinX, envelope.MinY, envelope.MaxX, envelope.MaxY);
    }

    public static Rect Of(Envelope box) => box.IsNull ? Empty : new(box.MinX, box.MinY, box.MaxX, box.MaxY);

    public static Rect Enclosing(IEnumerable<Rect> rects)
    {
        var all = Empty;
        foreach (var rect in rects)
            all = all.Union(rect);
        return all;
    }

    public static Rect Enclosing(ReadOnlySpan<(double X, double Y)> spots)
    {
        var all = Empty;
        foreach (var (x, y) in spots)
            all = all.Union(At(x, y));
        return all;
    }

    public Envelope ToEnvelope() => this == Empty ? new Envelope() : new Envelope(MinX, MaxX, MinY, MaxY);

    /// <summary>The length of the shortest line between the two.</summary>
    public double DistanceTo(in Rect other)
    {
        var gapX = Math.Max(MinX - other.MaxX, other.MinX - MaxX);
        var gapY = Math.Max(MinY - other.MaxY, other.MinY - MaxY);
        return Plane.Length(Math.Max(gapX, 0), Math.Max(gapY, 0));
    }

    public double Width() => MaxX - MinX;

    public double Height() => MaxY - MinY;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rect Grow(double by) => new(MinX - by, MinY - by, MaxX + by, MaxY + by);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rect Union(in Rect other) => new(
        double.MinNative(MinX, other.MinX), double.MinNative(MinY, other.MinY),
        double.MaxNative(MaxX, other.MaxX), double.MaxNative(MaxY, other.MaxY));

    public Rect Intersection(in Rect other) =>
        new(Math.Max(MinX, other.MinX), Math.Max(MinY, other.MinY), Math.Min(MaxX, other.MaxX), Math.Min(MaxY, other.MaxY));

    /// <summary>All four sides are compared, which is quicker than four jumps that cannot be foreseen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(in Rect other) =>
        (MinX <= other.MaxX) & (other.MinX <= MaxX) & (MinY <= other.MaxY) & (other.MinY <= MaxY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(in Rect other) => MinX <= other.MinX && other.MaxX <= MaxX && MinY <= other.MinY && other.MaxY <= MaxY;

    public bool Contains(double x, double y) => MinX <= x && x <= MaxX && MinY <= y && y <= MaxY;

    /// <summary>The stretch of a segment inside the rectangle, as shares of its length (Liang and Barsky).</summary>
    public bool Clips(double x0, double y0, double x1, double y1, out double from, out double to)
    {
        (from, to) = (0, 1);
        return ClipAxis(x0, x1 - x0, MinX, MaxX, ref from, ref to) && ClipAxis(y0, y1 - y0, MinY, MaxY, ref from, ref to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool ClipAxis(double start, double run, double min, double max, ref double from, ref double to)
    {
        if (run == 0)
            return min <= start && start <= max;
        var (enter, leave) = run > 0 ? ((min - start) / run, (max - start) / run) : ((max - start) / run, (min - start) / run);
        from = enter > from ? enter : from;
        to = leave < to ? leave : to;
        return from <= to;
    }
}
