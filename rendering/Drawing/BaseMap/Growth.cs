namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>How lines widen as one zooms in.</summary>
internal static class Growth
{
    private const int FirstZoom = 10;

    /// <summary>One for each zoom from the first.</summary>
    private static readonly double[] Shares =
        [0.08, 0.1, 0.13, 0.18, 0.27, 0.46, 0.76, 1, 1.3, 1.8];

    /// <summary>A line's width, as a share of its width at zoom 17.</summary>
    public static double At(double zoom)
    {
        var step = Math.Clamp(zoom - FirstZoom, 0, Shares.Length - 1);
        var below = Shares[(int)Math.Floor(step)];
        var above = Shares[(int)Math.Ceiling(step)];
        return double.Lerp(below, above, step % 1);
    }
}
