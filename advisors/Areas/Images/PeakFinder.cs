namespace MapLabel.Advisors.Areas.Images;

/// <summary>A peak of a heat map, in the pixels of the image that it was made from.</summary>
internal readonly record struct Peak(double X, double Y, double Score);

/// <summary>Non-maximum suppression with a low threshold, and then each peak's position to a fraction of a pixel.</summary>
internal static class PeakFinder
{
    /// <summary>Low, as in the paper: a weak peak does no harm, since each area keeps only its best.</summary>
    private const float Threshold = 0.02f;

    /// <summary>Positions are rounded to this many steps a heat pixel, far coarser than the arithmetic of two processors differs.</summary>
    private const double Steps = 32;

    /// <summary>How many pixels on each side of a peak decide its position. It never reaches across a gutter.</summary>
    public static int Reach(double sigma, int cellSize) => Math.Min((int)Math.Ceiling(2 * sigma), cellSize / 4 / Sheet.HeatStep);

    /// <summary>The peaks, best first.</summary>
    public static IEnumerable<Peak> Find(float[] heat, int width, int reach)
    {
        var peaks = new List<Peak>();
        for (var i = 0; i < heat.Length; i++)
        {
            var (row, column) = Math.DivRem(i, width);
            if (heat[i] >= Threshold && Around(heat, width, column, row, 1).All(near => near.Heat <= heat[i]))
                peaks.Add(Refine(heat, width, column, row, reach));
        }

        return peaks.OrderByDescending(peak => peak.Score);
    }

    /// <summary>
    /// The centre of mass of the squared heat. Squaring narrows the Gaussian, so that the window cuts off almost none of it.
    /// </summary>
    private static Peak Refine(float[] heat, int width, int column, int row, int reach)
    {
        double mass = 0, x = 0, y = 0;
        foreach (var near in Around(heat, width, column, row, reach))
        {
            var weight = (double)near.Heat * near.Heat;
            mass += weight;
            x += weight * near.Right;
            y += weight * near.Down;
        }

        return new(ToImage(column, x / mass), ToImage(row, y / mass), Math.Round(heat[row * width + column], 3));
    }

    private static double ToImage(int pixel, double offset) => (pixel + 0.5 + Math.Round(offset * Steps) / Steps) * Sheet.HeatStep;

    private static IEnumerable<(int Right, int Down, float Heat)> Around(float[] heat, int width, int column, int row, int reach)
    {
        for (var y = Math.Max(row - reach, 0); y <= Math.Min(row + reach, heat.Length / width - 1); y++)
        {
            for (var x = Math.Max(column - reach, 0); x <= Math.Min(column + reach, width - 1); x++)
                yield return (x - column, y - row, heat[y * width + x]);
        }
    }
}
