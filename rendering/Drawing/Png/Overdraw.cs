using MapLabel.Formats.Reading;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>Thousands of large shapes that lie on each other would take hours to paint, in a picture of any usual size.</summary>
internal static class Overdraw
{
    // For each pixel that a picture may have. Either takes some seconds, and no map that can be read comes near it.
    private const double MostFilled = 100;
    private const double MostTraced = 1.5;

    /// <summary>The most pixels for each px of a picture at which its shapes can be painted in good time.</summary>
    public static double LargestScale(Picture picture, InputLimits limits)
    {
        var (filled, traced) = (0.0, 0.0);
        foreach (var layer in picture.Layers)
        {
            foreach (var part in layer.Shapes.SelectMany(shape => shape.Parts))
            {
                var (area, length) = Measure(part);
                filled += layer.Paint.Fill is null ? 0 : area;
                traced += length;
            }
        }

        var pixels = Math.Max(limits.MaxPicturePixels, new InputLimits().MaxPicturePixels);
        return Math.Min(Math.Sqrt(MostFilled * pixels / filled), MostTraced * pixels / traced);
    }

    /// <summary>The length is counted along the axes, as the pixels are that a path passes through.</summary>
    private static (double Area, double Length) Measure(double[] path)
    {
        var (twiceArea, length) = (0.0, 0.0);
        for (var i = 2; i < path.Length; i += 2)
        {
            var (x, y) = (path[i] - path[0], path[i + 1] - path[1]);
            var (runX, runY) = (path[i] - path[i - 2], path[i + 1] - path[i - 1]);
            twiceArea += x * runY - y * runX;
            length += Math.Abs(runX) + Math.Abs(runY);
        }
        return (Math.Abs(twiceArea) / 2, length);
    }
}
