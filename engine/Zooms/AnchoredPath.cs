using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// The path of text along a line, in reading direction and in px from its anchor, which halves the middle segment. The path
/// grows with the map and the text does not, so on the way in the text keeps to its middle, and straightens.
/// </summary>
/// <param name="Spots">An even number. Beyond its ends the path runs straight on.</param>
/// <param name="Step">The step at which the spots are to scale. The path is not shown before it.</param>
/// <param name="Lift">How far the text's middle stands above the path, in px at any zoom.</param>
internal sealed record AnchoredPath((double X, double Y)[] Spots, int Step, double Lift)
{
    /// <summary>About a letter's width, since a renderer turns each letter as the segment under it.</summary>
    private const double SegmentLength = 7;

    public bool IsStraight => Spots.Length == 2;

    /// <summary>Whether the text reads in roughly this direction at its anchor.</summary>
    public bool RunsTowards(double x, double y) => Spots[Spots.Length / 2].X * x + Spots[Spots.Length / 2].Y * y > 0;

    public bool RunsLike(AnchoredPath other) => other.RunsTowards(Spots[Spots.Length / 2].X, Spots[Spots.Length / 2].Y);

    public static AnchoredPath Straight(double cos, double sin, int step, double lift) => new([(-cos, -sin), (cos, sin)], step, lift);

    /// <summary>The path that, lifted, runs where the middle of some text does.</summary>
    public static AnchoredPath Under(Polyline text, int step, double lift)
    {
        var perSide = Math.Max(1, (int)Math.Ceiling(text.Length / 2 / SegmentLength + 0.5));
        var spots = new (double X, double Y)[2 * perSide];
        var segment = 0;
        for (var i = 0; i < spots.Length; i++)
        {
            var along = text.Length / 2 + (i - perSide + 0.5) * SegmentLength;
            var (x, y) = text.Length == 0 ? text.At(along) : text.At(along, ref segment);
            var direction = lift == 0 ? default : DirectionAt(text, along);
            spots[i] = (x + lift * direction.Sin, y - lift * direction.Cos);
        }

        var (before, after) = (spots[perSide - 1], spots[perSide]);
        var (anchorX, anchorY) = ((before.X + after.X) / 2, (before.Y + after.Y) / 2);
        for (var i = 0; i < spots.Length; i++)
            spots[i] = (spots[i].X - anchorX, spots[i].Y - anchorY);
        return new AnchoredPath(spots, step, lift);
    }

    public static Box DirectionAt(Polyline line, double along)
    {
        var (behind, ahead) = (line.At(along - SegmentLength / 2), line.At(along + SegmentLength / 2));
        return BoxGeometry.OfSegment(behind.X, behind.Y, ahead.X, ahead.Y);
    }

    /// <summary>The path from the anchor to one end, magnified.</summary>
    /// <param name="way">1 for the end of the text, and -1 for its beginning.</param>
    public Polyline Half(int way, double growth = 1)
    {
        var count = Spots.Length / 2;
        var half = new (double X, double Y)[count + 1];
        for (var i = 1; i <= count; i++)
        {
            var (x, y) = Spots[way > 0 ? count + i - 1 : count - i];
            half[i] = (x * growth, y * growth);
        }

        return new Polyline(half);
    }
}
