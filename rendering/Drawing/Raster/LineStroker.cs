using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MapLabel.Rendering.Drawing.Raster.Coverage;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// A stroke's measures in pixels. It is solid if <paramref name="Dash"/> is zero.
/// </summary>
internal readonly record struct Pen(double Width, double Dash = 0, double Gap = 0)
{
    /// <summary>How far from the line a pixel's centre may lie, and still get ink.</summary>
    public double Reach => Width / 2 + 0.5;

    public double Period => Dash + Gap;
}

/// <summary>
/// Strokes lines by each pixel's distance from the nearest segment. That gives round joins and ends
/// without building an outline. A line that is thinner than a pixel comes out paler instead.
/// </summary>
internal sealed class LineStroker(Coverage coverage)
{
    /// <param name="line">Pairs of x and y.</param>
    public void Stroke(ReadOnlySpan<double> line, bool closed, in Transform toPixels, in Pen pen)
    {
        var top = coverage.Top - pen.Reach;
        var bottom = coverage.Bottom + pen.Reach;
        var last = closed ? line.Length : line.Length - 2;
        var fromX = toPixels.MapX(line[0], line[1]);
        var fromY = toPixels.MapY(line[0], line[1]);
        var travelled = 0.0;
        for (var i = 2; i <= last; i += 2)
        {
            var next = i < line.Length ? i : 0;
            var toX = toPixels.MapX(line[next], line[next + 1]);
            var toY = toPixels.MapY(line[next], line[next + 1]);
            var segment = new Segment(fromX, fromY, toX - fromX, toY - fromY);
            var isOutside = (fromY < top && toY < top) || (fromY > bottom && toY > bottom);
            if (pen.Dash > 0)
            {
                var length = segment.Length;
                var remaining = i == last ? length : double.MaxValue;
                if (!isOutside)
                    Stroke(segment, pen, new Dashes(pen, travelled, remaining));
                travelled += length;
            }
            else if (!isOutside)
            {
                Stroke(segment, pen, default);
            }

            (fromX, fromY) = (toX, toY);
        }
    }

    [MethodImpl(HotLoop.Options)]
    private void Stroke(in Segment segment, in Pen pen, in Dashes dashes)
    {
        var (x, y, dx, dy) = segment;
        var (reach, length, isDashed) = (pen.Reach, segment.Length, pen.Dash > 0);
        var unitX = Vector128.Create(length > 0 ? (float)(dx / length) : 1);
        var unitY = Vector128.Create(length > 0 ? (float)(dy / length) : 0);
        var lengths = Vector128.Create((float)length);
        var reaches = Vector128.Create((float)reach);
        var darkest = Vector128.Create((float)double.MinNative(pen.Width, 1));
        var centres = Vector128.Create(0.5f, 1.5f, 2.5f, 3.5f) - Vector128.Create((float)x);

        // A row gets ink only around the stretch of the segment that passes within reach of it.
        var sharePerRow = dy == 0 ? double.MaxValue : 1 / dy;
        var (top, bottom) = (y + double.MinNative(dy, 0), y + double.MaxNative(dy, 0));
        var firstRow = Whole(top - reach + 0.5, coverage.Top, coverage.Bottom);
        var endRow = Whole(bottom + reach + 0.5, coverage.Top, coverage.Bottom);
        for (var row = firstRow; row < endRow; row++)
        {
            var below = row + 0.5 - y;
            var enterX = x + dx * double.ClampNative((below - reach) * sharePerRow, 0, 1);
            var leaveX = x + dx * double.ClampNative((below + reach) * sharePerRow, 0, 1);
            var left = Whole(double.MinNative(enterX, leaveX) - reach + 0.5, 0, coverage.Width);
            var right = Whole(double.MaxNative(enterX, leaveX) + reach + 0.5, 0, coverage.Width);
            if (left >= right)
                continue;

            var start = left / Quad;
            var covered = coverage.Touch(row - coverage.Top, start, (right + Quad - 1) / Quad);
            var offsetY = Vector128.Create((float)below);
            var offsetX = centres + Vector128.Create((float)(start * Quad));
            foreach (ref var quad in covered)
            {
                var along = offsetX * unitX + offsetY * unitY;
                var across = offsetX * unitY - offsetY * unitX;
                var beyond = along - Vector128.ClampNative(along, Vector128<float>.Zero, lengths);
                var distance = Vector128.Sqrt(across * across + beyond * beyond);
                var share = Vector128.MinNative(reaches - distance, darkest);
                if (isDashed)
                    share *= dashes.ShareAt(along);
                quad = Vector128.MaxNative(quad, share);
                offsetX += Vector128.Create((float)Quad);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(double value, double least, double most) =>
        double.ConvertToIntegerNative<int>(double.ClampNative(value, least, most));

    private readonly record struct Segment(double X, double Y, double Dx, double Dy)
    {
        public double Length => Math.Sqrt(Dx * Dx + Dy * Dy);
    }
}
