using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Two anchors that draw apart over a range of scales, for level boxes, which most are. The one anchor runs along a segment as seen
/// from the other, and the boxes meet where that segment cuts a rectangle. That takes no division, and is the same from either side.
/// </summary>
internal readonly struct Approach
{
    /// <summary>Stands for an endless scale, which could not be multiplied by zero.</summary>
    private const double Endless = 1e30;

    private readonly double apartX;
    private readonly double apartY;
    private readonly double gap;
    private readonly double low;
    private readonly double high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Approach(Pose from, Pose to, double gap, double low, double high)
    {
        apartX = to.X - from.X;
        apartY = to.Y - from.Y;
        this.gap = gap;
        this.low = low;
        this.high = double.MinNative(high, Endless);
    }

    /// <summary>Each box is in px from its own anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meet(in Rect a, in Rect b)
    {
        var (leastX, mostX) = (a.MinX - b.MaxX - gap, a.MaxX - b.MinX + gap);
        var (leastY, mostY) = (a.MinY - b.MaxY - gap, a.MaxY - b.MinY + gap);
        if (apartX < 0)
            (leastX, mostX) = (-mostX, -leastX);
        if (apartY < 0)
            (leastY, mostY) = (-mostY, -leastY);

        var (x, y) = (Math.Abs(apartX), Math.Abs(apartY));
        return x * low < mostX && y * low < mostY && x * high > leastX && y * high > leastY
            && leastX * y <= mostY * x && leastY * x <= mostX * y;
    }

    /// <summary>The same arithmetic for several boxes on the second anchor, four at a time. Returns a bit for each.</summary>
    public ulong Meet(in Rect a, ReadOnlySpan<FourRects> others)
    {
        var (x, y) = (Math.Abs(apartX), Math.Abs(apartY));
        var gaps = Vector256.Create(gap);
        ulong met = 0;
        for (var i = 0; i < others.Length; i++)
        {
            ref readonly var b = ref others[i];
            var (leastX, mostX) = (Vector256.Create(a.MinX) - b.MaxX - gaps, Vector256.Create(a.MaxX) - b.MinX + gaps);
            var (leastY, mostY) = (Vector256.Create(a.MinY) - b.MaxY - gaps, Vector256.Create(a.MaxY) - b.MinY + gaps);
            if (apartX < 0)
                (leastX, mostX) = (-mostX, -leastX);
            if (apartY < 0)
                (leastY, mostY) = (-mostY, -leastY);

            var meets = Vector256.LessThan(Vector256.Create(x * low), mostX) & Vector256.LessThan(Vector256.Create(y * low), mostY)
                & Vector256.GreaterThan(Vector256.Create(x * high), leastX) & Vector256.GreaterThan(Vector256.Create(y * high), leastY)
                & Vector256.LessThanOrEqual(leastX * y, mostY * x) & Vector256.LessThanOrEqual(leastY * x, mostX * y);
            met |= (ulong)meets.ExtractMostSignificantBits() << (FourRects.Count * i);
        }

        return met;
    }
}

internal readonly record struct FourRects(Vector256<double> MinX, Vector256<double> MinY, Vector256<double> MaxX, Vector256<double> MaxY)
{
    public const int Count = 4;

    public static FourRects Of(in Rect a, in Rect b, in Rect c, in Rect d) => new(
        Vector256.Create(a.MinX, b.MinX, c.MinX, d.MinX),
        Vector256.Create(a.MinY, b.MinY, c.MinY, d.MinY),
        Vector256.Create(a.MaxX, b.MaxX, c.MaxX, d.MaxX),
        Vector256.Create(a.MaxY, b.MaxY, c.MaxY, d.MaxY));
}
