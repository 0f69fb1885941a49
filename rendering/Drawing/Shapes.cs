namespace MapLabel.Rendering.Drawing;

/// <summary>
/// Ink for shapes. Strokes have round joins, and round ends unless they are dashed.
/// </summary>
/// <param name="Dash">
/// The length of a dash, which <paramref name="Gap"/> follows. Zero is solid.
/// </param>
internal sealed record Paint(
    Color? Fill = null, Color? Stroke = null, double Width = 1, double Dash = 0, double Gap = 0)
{
    public static Paint Line(Color color, double width, double dash = 0, double gap = 0) =>
        new(null, color, width, dash, gap);
}

/// <summary>
/// Lines, or rings that are filled by the even-odd rule. Each part is a list of x, y pairs.
/// </summary>
internal sealed record Shape(double[][] Parts, bool Closed)
{
    // The fewest numbers in a part: two points for a line, and three for a ring.
    public const int LeastLineLength = 4;
    public const int LeastRingLength = 6;

    /// <summary>
    /// A regular polygon that stands on a side, with its corners on the disc's edge.
    /// </summary>
    public static Shape Polygon(Disc disc, int corners)
    {
        var ring = new double[2 * corners];
        for (var corner = 0; corner < corners; corner++)
        {
            var (sin, cos) = Math.SinCos((corner + 0.5) * Math.Tau / corners);
            ring[2 * corner] = disc.X + disc.Radius * sin;
            ring[2 * corner + 1] = disc.Y + disc.Radius * cos;
        }

        return new Shape([ring], Closed: true);
    }
}

internal readonly record struct Disc(double X, double Y, double Radius);

/// <summary>What is drawn with one paint.</summary>
internal sealed record PaintLayer(
    Paint Paint, IReadOnlyList<Shape> Shapes, IReadOnlyList<Disc> Discs);
