using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static MapLabel.Rendering.Drawing.Raster.Coverage;

namespace MapLabel.Rendering.Drawing.Raster;

internal enum FillRule { EvenOdd, NonZero }

/// <summary>
/// Fills rings by signed area, as font renderers do. An edge notes by how much each pixel's winding
/// number differs from its left neighbour's, and a running sum along the row gives the coverage.
/// Edges need no sorting.
/// </summary>
internal sealed class AreaFiller(Coverage coverage)
{
    // One more quad takes the steps that fall beyond the right side.
    private readonly int stride = (coverage.QuadsPerRow + 1) * Quad;
    private readonly float[] steps = new float[(coverage.QuadsPerRow + 1) * Quad * coverage.Height];
    private readonly RowSpans touched = new(coverage.Height);

    /// <param name="ring">Pairs of x and y. The last point is joined to the first.</param>
    public void Add(ReadOnlySpan<double> ring, in Transform toPixels)
    {
        var (top, bottom) = (coverage.Top, coverage.Bottom);
        var fromX = toPixels.MapX(ring[^2], ring[^1]);
        var fromY = toPixels.MapY(ring[^2], ring[^1]);
        for (var i = 0; i < ring.Length; i += 2)
        {
            var toX = toPixels.MapX(ring[i], ring[i + 1]);
            var toY = toPixels.MapY(ring[i], ring[i + 1]);
            if (fromY < toY && toY > top && fromY < bottom)
                AddEdge(fromX, fromY, toX, toY, direction: 1);
            else if (toY < fromY && fromY > top && toY < bottom)
                AddEdge(toX, toY, fromX, fromY, direction: -1);
            (fromX, fromY) = (toX, toY);
        }
    }

    /// <summary>Covers what the rings that were added enclose, and forgets them.</summary>
    public void Fill(FillRule rule)
    {
        for (var row = touched.FirstRow; row < touched.EndRow; row++)
        {
            var (start, end) = (touched.Start(row), touched.End(row));
            if (start >= end)
                continue;
            var rowSteps = MemoryMarshal.Cast<float, Vector128<float>>(StepsOf(row));
            var visibleEnd = Math.Min(end, coverage.QuadsPerRow);
            if (start < visibleEnd)
                Sum(rowSteps[start..visibleEnd], rule, coverage.Touch(row, start, visibleEnd));
            rowSteps[^1] = Vector128<float>.Zero;
        }

        touched.Clear();
    }

    [MethodImpl(HotLoop.Options)]
    private static void Sum(
        Span<Vector128<float>> steps, FillRule rule, Span<Vector128<float>> covered)
    {
        var carried = Vector128<float>.Zero;
        for (var i = 0; i < steps.Length; i++)
        {
            // A running sum of four lanes: add them shifted by one, and then by two. An index of 4
            // gives zero.
            var sums = steps[i];
            sums += Vector128.Shuffle(sums, Vector128.Create(4, 0, 1, 2));
            sums += Vector128.Shuffle(sums, Vector128.Create(4, 4, 0, 1));
            var winding = sums + carried;
            carried += Vector128.Shuffle(sums, Vector128.Create(3));
            steps[i] = Vector128<float>.Zero;

            if (rule == FillRule.EvenOdd)
                winding -= Vector128.Round(winding * 0.5f) * 2;
            var share = Vector128.MinNative(Vector128.Abs(winding), Vector128<float>.One);
            covered[i] = Vector128.MaxNative(covered[i], share);
        }
    }

    /// <summary>
    /// The integral from 0 to <paramref name="x"/> of a ramp that rises from 0 to 1 and stays
    /// there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RampArea(double x)
    {
        var rise = double.ClampNative(x, 0, 1);
        return rise * (x - rise / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> StepsOf(int row) => steps.AsSpan(row * stride, stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ColumnAt(double x) =>
        double.ConvertToIntegerNative<int>(double.ClampNative(x, 0, coverage.Width));

    [MethodImpl(HotLoop.Options)]
    private void AddEdge(double topX, double topY, double bottomX, double bottomY, double direction)
    {
        // Below this width in pixels, a crossing counts as upright, since dividing by the width
        // would lose precision.
        const double Upright = 1e-6;

        var slope = (bottomX - topX) / (bottomY - topY);
        var firstRow = Math.Max((int)topY, coverage.Top);
        var endRow = Math.Min((int)Math.Ceiling(bottomY), coverage.Bottom);
        for (var y = firstRow; y < endRow; y++)
        {
            var enterY = double.MaxNative(topY, y);
            var leaveY = double.MinNative(bottomY, y + 1);
            var enterX = topX + (enterY - topY) * slope;
            var leaveX = topX + (leaveY - topY) * slope;
            var left = double.MinNative(enterX, leaveX);
            var right = double.MaxNative(double.MaxNative(enterX, leaveX), left + Upright);
            AddCrossing(y - coverage.Top, left, right, (leaveY - enterY) * direction);
        }
    }

    /// <summary>
    /// An edge's way through one row. Each pixel gains the part of its area that lies right of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCrossing(int row, double left, double right, double height)
    {
        var first = ColumnAt(left);
        var end = ColumnAt(right + 1);
        var rowSteps = StepsOf(row);
        var slope = height / (right - left);
        var before = 0.0;
        for (var x = first; x < end; x++)
        {
            var area = slope * (RampArea(x + 1 - left) - RampArea(x + 1 - right));
            rowSteps[x] += (float)(area - before);
            before = area;
        }

        rowSteps[end] += (float)(height - before);
        touched.Include(row, first / Quad, end / Quad + 1);
    }
}
