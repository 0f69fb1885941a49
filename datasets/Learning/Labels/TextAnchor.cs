using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Shapes;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>The spot of a text that its point stands for.</summary>
/// <param name="Across">From -1 at the left end to 1 at the right.</param>
/// <param name="Up">From -1 at the bottom to 1 at the top.</param>
internal sealed record TextAnchor(string Name, int Across, int Up, bool IsOnBaseline = false)
{
    /// <summary>The baseline lies so many em above the bottom of its line.</summary>
    private const double Descent = 0.275;

    /// <summary>In the order in which GDAL's style strings number them, from 1.</summary>
    public static IReadOnlyList<TextAnchor> All { get; } =
    [
        new("baseline-left", -1, -1, true), new("baseline", 0, -1, true), new("baseline-right", 1, -1, true),
        new("left", -1, 0), new("middle", 0, 0), new("right", 1, 0),
        new("upper-left", -1, 1), new("top", 0, 1), new("upper-right", 1, 1),
        new("lower-left", -1, -1), new("bottom", 0, -1), new("lower-right", 1, -1),
    ];

    public static TextAnchor Named(string name) => All.FirstOrDefault(anchor => anchor.Name == name)
        ?? throw new InputException(
            $"--labels-anchor: there is no '{Spelling.Shorten(name)}'. "
            + $"Give one of {string.Join(", ", All.Select(anchor => anchor.Name))}.");

    /// <param name="text">Of the text's size and angle, and centred on its point.</param>
    public Box Place(Box text, double fontSize)
    {
        var along = -Across * text.Width / 2;
        var up = -Up * text.Height / 2 - (IsOnBaseline ? Descent * fontSize : 0);
        return text with
        {
            X = text.X + along * text.Cos - up * text.Sin,
            Y = text.Y + along * text.Sin + up * text.Cos,
        };
    }
}
