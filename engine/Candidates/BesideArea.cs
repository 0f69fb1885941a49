using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// Positions round an area, as if it were a point's symbol: beyond its bounds, or closer where it leaves room.
/// </summary>
internal sealed class BesideArea
{
    /// <summary>
    /// A name that is straight above, below or beside moves in only if it would be so many heights adrift.
    /// </summary>
    private const double Adrift = 1.5;
    private const int Halvings = 12;

    private static readonly Position[] AllSides =
        [Position.TR, Position.R, Position.TL, Position.BR, Position.T, Position.L, Position.BL, Position.B];

    private readonly CandidatePool pool;
    private readonly LabelStyle style;
    private readonly double radians;

    /// <summary>In the label's own axes.</summary>
    private readonly Outline outline;

    public BesideArea(CandidatePool pool, Slot slot, double degrees)
    {
        this.pool = pool;
        style = slot.Style;
        radians = double.DegreesToRadians(degrees);
        outline = Outline.Of((Polygon)slot.Geometry).Along(Math.Cos(radians), Math.Sin(radians));
    }

    /// <summary>From the spot that a label keeps its distance from to its middle, in the map's axes.</summary>
    public static (double X, double Y) OffsetOf(TextForm form, Position side, double distance, double radians)
    {
        var level = new PointRing(0, 0, form.Width, form.Height, distance).At(PointRing.BearingOf(side));
        var box = level.TurnedAbout(0, 0, radians);
        return (box.X, box.Y);
    }

    public void Offer(TextForm form)
    {
        Position[] given = [.. style.Positions.Where(side => side != Position.C)];
        var sides = given.Length > 0 ? given : AllSides;
        for (var rank = 0; rank < sides.Length; rank++)
        {
            var box = At(sides[rank], form).TurnedAbout(0, 0, radians);
            var candidate = new Candidate(new Footprint(box), form) { Position = sides[rank] };
            pool.Choice = given.Length > 0 ? rank : 0;
            pool.Offer(candidate, (double)rank / sides.Length);
        }
    }

    private Box At(Position side, TextForm form)
    {
        var bounds = outline.Bounds;
        var (x, y) = ((bounds.MinX + bounds.MaxX) / 2, (bounds.MinY + bounds.MaxY) / 2);
        var ring = new PointRing(x, y, form.Width, form.Height, style.Distance, bounds.Width(), bounds.Height());
        var clear = ring.At(PointRing.BearingOf(side));
        var isStraight = side is Position.T or Position.B or Position.L or Position.R;
        if (isStraight && !IsClear(clear, style.Distance + Adrift * form.Height))
            return clear;

        // Steps of half a height cannot pass over a part of the area.
        var step = form.Height / 2 / Plane.Length(clear.X - x, clear.Y - y);
        Box MovedIn(double share) =>
            clear with { X = double.Lerp(clear.X, x, share), Y = double.Lerp(clear.Y, y, share) };
        var gap = isStraight ? style.Distance : style.Distance / Math.Sqrt(2);
        var reached = 0.0;
        while (reached + step < 1 && IsClear(MovedIn(reached + step), gap))
            reached += step;
        for (var halving = 0; halving < Halvings; halving++)
        {
            step /= 2;
            reached += IsClear(MovedIn(reached + step), gap) ? step : 0;
        }

        return MovedIn(reached);
    }

    private bool IsClear(in Box box, double gap) =>
        !outline.Cuts(box with { Width = box.Width + 2 * gap, Height = box.Height + 2 * gap });
}
