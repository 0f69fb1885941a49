using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>How a label lies to its line.</summary>
/// <param name="Gap">From the line to the label's edge, in px.</param>
/// <param name="IsLeft">Seen along the line's own direction.</param>
/// <param name="Crosses">Whether it is level where the line is not.</param>
internal sealed record Along(LineSide Side, double Gap, bool IsLeft, bool Crosses)
{
    /// <summary>The sine of the angle from which a level label no longer follows its line.</summary>
    private const double Steep = 0.35;

    /// <summary>Null if the label lies beyond the end of this piece of its line.</summary>
    public static Along? Of(Match match)
    {
        var box = match.Box;
        var line = Polyline.PartsOf(match.Feature.Geometry).MinBy(part => part.Locate(box.X, box.Y).Off);
        if (line is null)
            return null;

        var at = line.Locate(box.X, box.Y).Along;
        var (spot, from, to) = (line.At(at), line.At(Math.Max(at - 1, 0)), line.At(Math.Min(at + 1, line.Length)));
        var way = BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y);
        var (ahead, left) = (way with { X = spot.X, Y = spot.Y }).ToLocal(box.X, box.Y);
        if (Math.Abs(ahead) > box.Height)
            return null;

        // Without an angle, text is taken to follow its line.
        var isAbove = match.Label.HasAngle
            ? box.ToLocal(spot.X, spot.Y).Up < 0
            : left > 0 != Plane.RunsBackwards(way.Cos, way.Sin);
        var side = Math.Abs(left) < 0.4 * box.Height ? LineSide.On : isAbove ? LineSide.Above : LineSide.Below;
        var crosses = match.Label is { HasAngle: true, IsLevel: true } && Math.Abs(way.Sin) > Steep;
        return new Along(side, Math.Abs(left) - box.Height / 2, left > 0, crosses);
    }

    public bool Is(LineSide side) => side is LineSide.Left or LineSide.Right
        ? Side != LineSide.On && IsLeft == (side == LineSide.Left)
        : side == Side;
}
