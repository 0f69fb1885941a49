using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Zooms;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>The line that turned text lies on in a tile. Its middle is the anchor.</summary>
internal static class LabelPath
{
    /// <summary>In px. MapLibre drops a label whose path is shorter than it at the start of a level.</summary>
    private const double SparePath = 12;

    /// <summary>In the distance of a tilted map, the ground shrinks more than the text does.</summary>
    private const double ForTilting = 1.5;

    /// <summary>In px. A vector tile's coordinates reach only so far beyond it.</summary>
    private const double LongestHalf = 500;

    /// <summary>
    /// MapLibre centres text at half of its path's length, so both halves are made as long as each other.
    /// </summary>
    /// <param name="textGrowth">How much longer MapLibre takes the text to be, when it asks whether that fits.</param>
    public static int[] Of(Pose pose, (int X, int Y) anchor, ZoomRange range, int level, double textGrowth)
    {
        var (sin, cos) = Math.SinCos(pose.Angle);
        var path = pose.Path ?? AnchoredPath.Straight(cos, sin, ZoomRange.StartOf(level), lift: 0);
        var reach = textGrowth * pose.Form.Width / 2 + Plane.Length(pose.OffsetX, pose.OffsetY);
        var length = Math.Min(ForTilting * reach + SparePath, LongestHalf) * Pose.GridPerPixel;
        if (path is { Spots: [_, var ahead] })
        {
            var (x, y) = ((int)Math.Round(length * ahead.X), (int)Math.Round(length * ahead.Y));
            return [anchor.X - x, anchor.Y + y, anchor.X + x, anchor.Y - y];
        }

        var growth = range.ScaleOfLevel(level) / range.ScaleAt(path.Step) * Pose.GridPerPixel;
        var spots = HalfOnGrid(path.Half(-1, growth), length);
        spots.Reverse();
        spots.AddRange(HalfOnGrid(path.Half(1, growth), length));
        var inTile = new int[2 * spots.Count];
        for (var i = 0; i < spots.Count; i++)
            (inTile[2 * i], inTile[2 * i + 1]) = (anchor.X + spots[i].X, anchor.Y - spots[i].Y);
        return inTile;
    }

    private static List<(int X, int Y)> HalfOnGrid(Polyline half, double length)
    {
        List<(int X, int Y)> spots = new(2 * half.Vertices.Length);
        var (last, travelled) = ((X: 0, Y: 0), 0.0);
        foreach (var (x, y) in half.Between(0, length - SparePath / 2 * Pose.GridPerPixel))
        {
            var spot = (X: (int)Math.Round(x), Y: (int)Math.Round(y));
            travelled += Plane.Length(spot.X - last.X, spot.Y - last.Y);
            spots.Add(last = spot);
        }

        var (endX, endY) = half.At(length);
        var way = BoxGeometry.OfSegment(last.X, last.Y, endX, endY);
        var rest = length - travelled;
        var (aimX, aimY) = (last.X + rest * way.Cos, last.Y + rest * way.Sin);
        (int X, int Y)[] ends =
            [((int)Math.Floor(aimX), (int)Math.Round(aimY)), ((int)Math.Ceiling(aimX), (int)Math.Round(aimY)),
            ((int)Math.Round(aimX), (int)Math.Floor(aimY)), ((int)Math.Round(aimX), (int)Math.Ceiling(aimY))];
        spots.Add(ends.MinBy(end => Math.Abs(Plane.Length(end.X - last.X, end.Y - last.Y) - rest)));
        return spots;
    }
}
