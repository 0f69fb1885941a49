using System.Text.RegularExpressions;
using System.Xml.Linq;
using NetTopologySuite.Geometries.Utilities;
using static System.FormattableString;

namespace MapLabel.Engine.Icons;

/// <summary>The geometry of SVG's elements.</summary>
internal static partial class SvgShapes
{
    /// <summary>Null if the element is no shape.</summary>
    public static List<SvgRun>? RunsOf(XElement element)
    {
        double Size(string name) => LengthOf((string?)element.Attribute(name) ?? "0");

        var data = element.Name.LocalName switch
        {
            "path" => (string?)element.Attribute("d") ?? "",
            "polygon" => $"M{(string?)element.Attribute("points")}Z",
            "polyline" => $"M{(string?)element.Attribute("points")}",
            "line" => Invariant($"M{Size("x1")} {Size("y1")} {Size("x2")} {Size("y2")}"),
            "circle" => Oval(Size("cx"), Size("cy"), Size("r"), Size("r")),
            "ellipse" => Oval(Size("cx"), Size("cy"), Size("rx"), Size("ry")),
            "rect" => Rectangle(Size("x"), Size("y"), Size("width"), Size("height"), Math.Max(Size("rx"), Size("ry"))),
            _ => null,
        };
        return data is null ? null : SvgPath.Read(data);
    }

    public static double LengthOf(string text) => SvgNumbers.AllIn(text.Replace("px", "", StringComparison.Ordinal)) is [var length]
        ? length
        : throw new FormatException($"'{text}' is not a length in px");

    /// <summary>The element's own transform, and then that of all round it.</summary>
    public static AffineTransformation TransformOf(XElement element, AffineTransformation outer)
    {
        var whole = new AffineTransformation();
        foreach (var step in TransformStep().Matches((string?)element.Attribute("transform") ?? "").Reverse())
            whole.Compose(Step(step.Groups[1].Value, SvgNumbers.AllIn(step.Groups[2].Value)));
        return whole.Compose(outer);
    }

    private static AffineTransformation Step(string name, List<double> numbers) => (name, numbers) switch
    {
        ("matrix", [var a, var b, var c, var d, var x, var y]) => new AffineTransformation(a, c, x, b, d, y),
        ("translate", [var x, ..]) => AffineTransformation.TranslationInstance(x, numbers.ElementAtOrDefault(1)),
        ("scale", [var x, ..]) => AffineTransformation.ScaleInstance(x, numbers[^1]),
        ("rotate", [var degrees, ..]) =>
            AffineTransformation.RotationInstance(
                double.DegreesToRadians(degrees), numbers.ElementAtOrDefault(1), numbers.ElementAtOrDefault(2)),
        ("skewX", [var degrees]) => AffineTransformation.ShearInstance(Math.Tan(double.DegreesToRadians(degrees)), 0),
        ("skewY", [var degrees]) => AffineTransformation.ShearInstance(0, Math.Tan(double.DegreesToRadians(degrees))),
        _ => throw new FormatException($"the transform '{name}' is not known, or lacks a number"),
    };

    private static string Oval(double x, double y, double across, double down) =>
        Invariant($"M{x - across} {y}a{across} {down} 0 1 0 {2 * across} 0a{across} {down} 0 1 0 {-2 * across} 0Z");

    private static string Rectangle(double x, double y, double width, double height, double rounding)
    {
        var r = Math.Min(rounding, Math.Min(width, height) / 2);
        string Corner(int right, int down) => Invariant($"a{r} {r} 0 0 1 {right * r} {down * r}");
        var (wide, high) = (width - 2 * r, height - 2 * r);
        return Invariant($"M{x + r} {y}h{wide}{Corner(1, 1)}v{high}{Corner(-1, 1)}h{-wide}{Corner(-1, -1)}v{-high}{Corner(1, -1)}Z");
    }

    [GeneratedRegex(@"(\w+)\s*\(([^)]*)\)", RegexOptions.NonBacktracking)]
    private static partial Regex TransformStep();
}
