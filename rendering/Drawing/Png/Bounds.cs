namespace MapLabel.Rendering.Drawing.Png;

internal readonly record struct Bounds(double MinX, double MinY, double MaxX, double MaxY)
{
    /// <param name="parts">Lists of x, y pairs.</param>
    public static Bounds Of(double[][] parts)
    {
        var (minX, minY) = (double.MaxValue, double.MaxValue);
        var (maxX, maxY) = (double.MinValue, double.MinValue);
        foreach (var part in parts)
        {
            for (var i = 0; i < part.Length; i += 2)
            {
                minX = Math.Min(minX, part[i]);
                maxX = Math.Max(maxX, part[i]);
                minY = Math.Min(minY, part[i + 1]);
                maxY = Math.Max(maxY, part[i + 1]);
            }
        }

        return new Bounds(minX, minY, maxX, maxY);
    }
}
