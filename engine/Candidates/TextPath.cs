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
        Polyline path, double centre, bool backwards, double[] widths, double height, double maxTurnDegrees, out double bend)
    {
        bend = 0;
        var way = backwards ? -1 : 1;
        var half = widths.Sum() / 2;
        var chord = Direction(path, centre, way * half);
        var leastCos = Math.Cos(double.DegreesToRadians(maxTurnDegrees));
        var boxes = new Box[widths.Length];
        var reached = -half;
        for (var i = 0; i < widths.Length; reached += widths[i++])
        {
            var at = centre + way * (reached + widths[i] / 2);
            var (x, y) = path.At(at);

            // Narrow clusters take their direction from a longer stretch, so that they do not jitter.
            var along = Direction(path, at, way * Math.Max(widths[i], height / 2) / 2);
            if (along.Cos < MostTip || along.Cos * chord.Cos + along.Sin * chord.Sin < MostLean)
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
        var raw = new (double X, double Y)[count + 2 * reach + 2];
        for (var i = 0; i < raw.Length; i++)
            raw[i] = line.At((i - reach - 1) * step);

        var smooth = new (double X, double Y)[count + 2];
        for (var i = 0; i < smooth.Length; i++)
        {
            for (var k = -reach; k <= reach; k++)
            {
                var weight = (reach + 1.0 - Math.Abs(k)) / ((reach + 1) * (reach + 1));
                smooth[i] = (smooth[i].X + weight * raw[i + reach + k].X, smooth[i].Y + weight * raw[i + reach + k].Y);
            }
        }

        var moved = new (double X, double Y)[count];
        for (var i = 0; i < count; i++)
        {
            var along = BoxGeometry.OfSegment(smooth[i].X, smooth[i].Y, smooth[i + 2].X, smooth[i + 2].Y);
            moved[i] = (smooth[i + 1].X - offset * along.Sin, smooth[i + 1].Y + offset * along.Cos);
        }

        return moved;
    }

    private static Box Direction(Polyline path, double at, double half)
    {
        var (from, to) = (path.At(at - half), path.At(at + half));
        return BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y);
    }
}
