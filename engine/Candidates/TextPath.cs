using System.Runtime.CompilerServices;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Candidates;

/// <summary>Sets glyph clusters along a path, upright, and refuses a path that would fold or kink the text.</summary>
internal static class TextPath
{
    /// <summary>The cosine of the most that a cluster may lean from the direction of the whole label.</summary>
    private const double MostLean = 0.55;

    /// <summary>A cluster of steep text may tip this far past the vertical, as a cosine.</summary>
    private const double MostTip = -0.2;

    /// <summary>The widths of a form's clusters, each with its share of the letter spacing.</summary>
    public static double[] Widths(double[] advances, TextForm form) =>
        Array.ConvertAll(advances, advance => advance * form.FontSize + form.LetterSpacing);

    /// <param name="backwards">The text runs against the path's direction.</param>
    /// <param name="bend">The turns between neighbouring clusters, added up, in radians.</param>
    public static Box[]? Set(
        Polyline path, double centre, bool backwards, double[] widths, double height, double maxTurnDegrees, out double bend,
        bool mayBeInverted = false)
    {
        bend = 0;
        var way = backwards ? -1 : 1;
        var half = widths.Sum() / 2;
        var chord = Direction(path.At(centre - way * half), path.At(centre + way * half));
        var leastCos = Math.Cos(double.DegreesToRadians(maxTurnDegrees));
        var boxes = new Box[widths.Length];
        var reached = -half;
        var segment = 0;
        for (var i = 0; i < widths.Length; reached += widths[i++])
        {
            var at = centre + way * (reached + widths[i] / 2);
            // Narrow clusters take their direction from a longer stretch, so that they do not jitter.
            var stride = way * Math.Max(widths[i], height / 2) / 2;
            var behind = path.At(at - stride, ref segment);
            var (x, y) = path.At(at, ref segment);
            var along = Direction(behind, path.At(at + stride, ref segment));
            if ((along.Cos < MostTip && !mayBeInverted) || along.Cos * chord.Cos + along.Sin * chord.Sin < MostLean)
                return null;
            boxes[i] = new(x, y, widths[i], height, along.Cos, along.Sin);
            if (i == 0)
                continue;
            if (along.Cos * boxes[i - 1].Cos + along.Sin * boxes[i - 1].Sin < leastCos)
                return null;
            bend += Math.Abs(along.Sin * boxes[i - 1].Cos - along.Cos * boxes[i - 1].Sin);
        }

        return boxes;
    }

    /// <summary>
    /// The line with its corners rounded by a moving average over <paramref name="window"/> px each way, and moved to its left by
    /// <paramref name="offset"/>. Its vertex i stands for the spot at i steps along the line.
    /// </summary>
    public static (double X, double Y)[] Smoothed(Polyline line, double step, double window, double offset)
    {
        var count = (int)Math.Round(line.Length / step) + 1;
        var reach = Math.Max(1, (int)Math.Round(window / step));
        using var loans = new Loans<(double X, double Y)>();
        var length = count + 2 * reach + 2;
        var smooth = loans.Borrow(length).AsSpan(0, length);
        var segment = 0;
        for (var i = 0; i < smooth.Length; i++)
            smooth[i] = line.At((i - reach - 1) * step, ref segment);

        // Two plain averages make one whose weights fall off evenly to both sides.
        Average(smooth, reach + 1);
        Average(smooth[..^reach], reach + 1);

        var moved = new (double X, double Y)[count];
        for (var i = 0; i < count; i++)
        {
            var along = offset == 0 ? default : Direction(smooth[i], smooth[i + 2]);
            moved[i] = (smooth[i + 1].X - offset * along.Sin, smooth[i + 1].Y + offset * along.Cos);
        }

        return moved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Cos, double Sin) Direction((double X, double Y) from, (double X, double Y) to)
    {
        var length = Plane.Length(to.X - from.X, to.Y - from.Y);
        return length == 0 ? (1, 0) : ((to.X - from.X) / length, (to.Y - from.Y) / length);
    }

    /// <summary>Each spot becomes the mean of so many from there on, by a running sum. The last ones are left over.</summary>
    private static void Average(Span<(double X, double Y)> spots, int count)
    {
        var origin = spots[0];
        double sumX = 0, sumY = 0;
        for (var i = 0; i < spots.Length; i++)
        {
            sumX += spots[i].X - origin.X;
            sumY += spots[i].Y - origin.Y;
            if (i < count - 1)
                continue;

            ref var oldest = ref spots[i - count + 1];
            var mean = (origin.X + sumX / count, origin.Y + sumY / count);
            sumX -= oldest.X - origin.X;
            sumY -= oldest.Y - origin.Y;
            oldest = mean;
        }
    }
}
