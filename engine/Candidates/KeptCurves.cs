using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Candidates;

/// <summary>Carries the curve of a label's text to another place, another angle or other letters.</summary>
internal static class KeptCurves
{
    /// <summary>Letters keep their own places while the text's length changes by less than this share.</summary>
    private const double SameLength = 0.015;

    /// <summary>The user has accepted the curve, so no turn is too sharp.</summary>
    private const double AnyTurn = 180;

    /// <param name="axes">The label's centre and angle.</param>
    public static Bend[] Of(IEnumerable<Box> clusters, Box axes)
    {
        Bend BendOf(Box cluster)
        {
            var (along, up) = axes.ToLocal(cluster.X, cluster.Y);
            return new Bend(along, up, cluster.Degrees() - axes.Degrees());
        }

        return [.. clusters.Select(BendOf)];
    }

    /// <summary>The boxes of the clusters. Null if the text cannot follow the curve.</summary>
    public static Box[]? Set(IReadOnlyList<Bend> curve, Box axes, double[] widths, double height)
    {
        if (curve.Count < 2 || widths.Length < 2)
            return null;

        Box[] kept = [.. curve.Select(bend => BoxAt(bend, axes))];
        var path = new Polyline(Array.ConvertAll(kept, box => (box.X, box.Y)));
        var needed = widths.Sum() - (widths[0] + widths[^1]) / 2;
        if (kept.Length == widths.Length && Math.Abs(path.Length - needed) <= SameLength * needed)
            return [.. kept.Select((box, index) => box with { Width = widths[index], Height = height })];
        if (path.Length == 0)
            return null;

        // The middle cluster is the label's centre, so that is the one which stays.
        var middle = widths.Length / 2;
        var toMiddle = widths.Take(middle).Sum() + widths[middle] / 2;
        var centre = path.Locate(axes.X, axes.Y).Along - toMiddle + widths.Sum() / 2;
        return TextPath.Set(path, centre, backwards: false, widths, height, AnyTurn, out _, mayBeInverted: true);
    }

    private static Box BoxAt(Bend bend, Box axes)
    {
        var x = axes.X + bend.Along * axes.Cos - bend.Up * axes.Sin;
        var y = axes.Y + bend.Along * axes.Sin + bend.Up * axes.Cos;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(axes.Degrees() + bend.Degrees));
        return new Box(x, y, 0, 0, cos, sin);
    }
}
