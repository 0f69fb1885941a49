using System.Runtime.CompilerServices;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// The path of a label's centre as it slides round a point at a fixed distance: a rectangle with rounded corners.
/// A bearing runs from 0 to 8, anticlockwise from the right, and its whole numbers are the classic positions.
/// </summary>
internal readonly struct PointRing(
    double x, double y, double width, double height, double distance, double symbolWidth = 0, double symbolHeight = 0)
{
    /// <summary>From an icon to its label, in px.</summary>
    private const double IconGap = 2;

    private const int LastEighth = 7;
    private static ReadOnlySpan<Position> Compass =>
        [Position.R, Position.TR, Position.T, Position.TL, Position.L, Position.BL, Position.B, Position.BR];

    /// <summary>The default ranking: above before below, and right before left.</summary>
    private static ReadOnlySpan<double> CompassPenalty => [0.15, 0, 0.45, 0.3, 0.55, 0.65, 0.75, 0.35];

    /// <summary>Off the empty corner of an icon's box, a name would seem adrift.</summary>
    private static ReadOnlySpan<double> IconPenalty => [0, 0.65, 0.3, 0.7, 0.15, 0.75, 0.2, 0.7];

    /// <summary>No label in its first place is farther from its point.</summary>
    public static double DistanceOf(LabelStyle style) => Math.Max(style.Distance, style.SymbolRadius + (style.Icon is null ? 0 : IconGap));

    /// <summary>The ring of a style's symbol: round a disc, or close round an icon's box.</summary>
    /// <param name="beyond">The px beyond the style's distance.</param>
    public static PointRing Round(LabelStyle style, double x, double y, TextForm form, double beyond = 0)
    {
        if (style.IconBox is not var (iconWidth, iconHeight, _))
            return new PointRing(x, y, form.Width, form.Height, DistanceOf(style) + beyond);
        var gap = Math.Max(IconGap, style.Distance - Math.Max(iconWidth, iconHeight) / 2);
        return new PointRing(x, y, form.Width, form.Height, gap + beyond, iconWidth, iconHeight);
    }

    public static int BearingOf(Position position) => Compass.IndexOf(position);

    public static Position PositionAt(double bearing) => Compass[(int)(bearing + 0.5) & LastEighth];

    /// <summary>Interpolates the ranking, and adds a little for standing between two classic positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PenaltyAt(double bearing, bool isRoundIcon = false)
    {
        var penalties = isRoundIcon ? IconPenalty : CompassPenalty;
        var (from, share) = ((int)bearing & LastEighth, bearing - (int)bearing);
        return penalties[from] * (1 - share) + penalties[(from + 1) & LastEighth] * share + share * (1 - share);
    }

    /// <summary>The length of the path from one classic position to the next.</summary>
    public double LengthOf(int eighth) => (RunsLevel(eighth) ? width + symbolWidth : height + symbolHeight) / 2 + distance * Math.PI / 4;

    public Box At(double bearing)
    {
        var (centreX, centreY) = CentreAt(bearing);
        return new Box(centreX, centreY, width, height);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y) CentreAt(double bearing)
    {
        // Each eighth is a mirror image of one that runs from the middle of a side, along it, and half round a corner.
        var eighth = (int)bearing & LastEighth;
        var share = bearing - (int)bearing;
        var travelled = (eighth % 2 == 0 ? share : 1 - share) * LengthOf(eighth);
        var (wide, high) = ((width + symbolWidth) / 2, (height + symbolHeight) / 2);
        var (side, depth) = RunsLevel(eighth) ? (wide, high) : (high, wide);
        var (sin, cos) = travelled <= side || distance == 0 ? (0, 1) : Math.SinCos((travelled - side) / distance);
        var (along, away) = (Math.Min(travelled, side) + distance * sin, depth + distance * cos);
        var (dx, dy) = RunsLevel(eighth) ? (along, away) : (away, along);
        return (eighth is >= 2 and <= 5 ? x - dx : x + dx, eighth >= 4 ? y - dy : y + dy);
    }

    /// <summary>The bearing that brings the label's centre nearest to a spot.</summary>
    public double BearingTowards(double spotX, double spotY)
    {
        var (best, least) = (0.0, double.MaxValue);
        for (var (centre, step) = (0.0, 1 / 8.0); step > 1e-6; (centre, step) = (best, step / 32))
        {
            for (var i = -32; i < 32; i++)
            {
                var bearing = (centre + i * step + 8) % 8;
                var box = At(bearing);
                if (Plane.Length(box.X - spotX, box.Y - spotY) is var offset && offset < least)
                    (best, least) = (bearing, offset);
            }
        }

        return best;
    }

    private static bool RunsLevel(int eighth) => eighth % 4 is 1 or 2;
}
