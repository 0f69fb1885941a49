using System.Xml.Linq;

namespace MapLabel.Benchmarks.Solvers;

/// <summary>Cost against evaluations, on a logarithmic axis, as SVG.</summary>
internal static class ConvergencePlot
{
    private const int Width = 760, Height = 420, Left = 70, Right = 590, Top = 40, Bottom = 370;
    private const int Ticks = 5;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours = ["#0072b2", "#56b4e9", "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#555555"];

    public static string Draw(string title, double[] evaluations, IReadOnlyList<(string Name, double[] Costs)> curves)
    {
        var (least, most) = (curves.Min(curve => curve.Costs.Min()), curves.Max(curve => curve.Costs.Max()) + 1e-9);
        double X(double budget) =>
            Math.Round(Left + (Right - Left) * Math.Log(budget / evaluations[0]) / Math.Log(evaluations[^1] / evaluations[0]), 1);
        double Y(double cost) => Math.Round(Bottom - 10 - (Bottom - Top - 20) * (cost - least) / (most - least), 1);

        var plot = Element("svg", ("viewBox", $"0 0 {Width} {Height}"), ("width", Width), ("font-family", "sans-serif"), ("font-size", 12));
        plot.Add(Element("rect", ("width", Width), ("height", Height), ("fill", "white")));
        plot.Add(Text(title, Left, 22, "start"));
        plot.Add(Text("evaluations (each mark is a run of its own)", (Left + Right) / 2, Height - 12, "middle"));
        foreach (var budget in evaluations)
            plot.Add(Line("#dddddd", 1, (X(budget), Top), (X(budget), Bottom)), Text($"{budget:N0}", X(budget), Bottom + 16, "middle"));
        foreach (var cost in Enumerable.Range(0, Ticks).Select(tick => double.Lerp(least, most, tick / (Ticks - 1.0))))
            plot.Add(Line("#dddddd", 1, (Left, Y(cost)), (Right, Y(cost))), Text($"{cost:0.000}", Left - 8, Y(cost) + 4, "end"));
        foreach (var (i, (name, costs)) in curves.Index())
        {
            var (colour, row) = (Colours[i % Colours.Length], Top + 10 + 20 * i);
            (double X, double Y)[] marks = [.. evaluations.Zip(costs, (budget, cost) => (X(budget), Y(cost)))];
            plot.Add(Line(colour, 2, marks));
            plot.Add(Line(colour, 3, (Right + 16, row), (Right + 36, row)), Text(name, Right + 42, row + 4, "start"));
            plot.Add(marks.Select(mark => Element("circle", ("cx", mark.X), ("cy", mark.Y), ("r", 3), ("fill", colour))));
        }

        return plot + "\n";
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Line(string colour, double width, params (double X, double Y)[] spots) => Element(
        "polyline", ("points", string.Join(' ', spots.Select(spot => $"{spot.X},{spot.Y}"))),
        ("stroke", colour), ("stroke-width", width), ("fill", "none"));

    private static XElement Text(string text, double x, double y, string anchor)
    {
        var element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor));
        element.Value = text;
        return element;
    }
}
