namespace MapLabel.Rendering.Drawing;

/// <summary>An affine map, in the order of SVG's and PDF's matrices.</summary>
internal readonly record struct Transform(
    double A, double B, double C, double D, double X, double Y)
{
    public static Transform Scaling(double scale) => new(scale, 0, 0, scale, 0, 0);

    public double MapX(double x, double y) => A * x + C * y + X;

    public double MapY(double x, double y) => B * x + D * y + Y;

    /// <summary>This map, followed by a scaling.</summary>
    public Transform Scaled(double scale) =>
        new(A * scale, B * scale, C * scale, D * scale, X * scale, Y * scale);

    /// <summary>This map, for something whose origin lies at (x, y).</summary>
    public Transform At(double x, double y) => new(A, B, C, D, MapX(x, y), MapY(x, y));
}
