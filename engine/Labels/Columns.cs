using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Labels;

/// <summary>
/// A column is a name in <see cref="VerticalText"/> that runs down a steep line. Its footprint is that of any text
/// which runs that way, so its angle tells it apart, and a pin or an earlier result needs to say no more.
/// </summary>
internal static class Columns
{
    /// <summary>A little over 45°, so that rounding does not decide for a line that is just diagonal.</summary>
    private const double SteepSine = 0.72;

    /// <summary>Whether the text is a column where it is steep. A publisher's style leaves that to MapLibre.</summary>
    public static bool Suit(FeatureKind kind, LabelStyle style, string text) =>
        kind == FeatureKind.Line
        && style is { VerticalText: true, Orientation: Orientation.Upright, Contour: null, Layer: null }
        && VerticalText.Suits(text);

    public static bool IsSteep(in Box axes) => Math.Abs(axes.Sin) > SteepSine;

    public static bool RunsDown(in Box axes) => axes.Sin < -SteepSine;

    /// <summary>Whether text that suits a column must run against this direction.</summary>
    public static bool RunsBackwards(in Box axes) => IsSteep(axes) ? axes.Sin > 0 : axes.Cos < 0;

    public static bool IsColumn(Label label) =>
        Suit(label.Feature.Kind, label.Feature.Style, label.Placement.Lines[0])
        && Math.Sin(double.DegreesToRadians(label.Placement.Angle)) < -SteepSine;
}
