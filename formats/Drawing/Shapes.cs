namespace MapLabel.Formats.Drawing;

/// <summary>Ink for shapes. Strokes have round joins, and round ends unless they are dashed.</summary>
/// <param name="Dash">The length of a dash, which <paramref name="Gap"/> follows. Zero is solid.</param>
internal sealed record Paint(Color? Fill = null, Color? Stroke = null, double Width = 1, double Dash = 0, double Gap = 0)
{
    public static Paint Line(Color color, double width, double dash = 0, double gap = 0) => new(null, color, width, dash, gap);
}

/// <summary>Lines, or rings that are filled by the even-odd rule. Each part is a list of x, y pairs.</summary>
internal sealed record Shape(double[][] Parts, bool Closed);

internal readonly record struct Disc(double X, double Y, double Radius);

/// <summary>What is drawn with one paint.</summary>
internal sealed record PaintLayer(Paint Paint, IReadOnlyList<Shape> Shapes, IReadOnlyList<Disc> Discs);
