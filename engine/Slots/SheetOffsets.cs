using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Slots;

/// <summary>
/// On a web map a point's name keeps its px from the point at every zoom. A correction from a sheet gives places on the
/// ground instead, so the sheet's scale is needed. That follows from where the label stood, which was by its symbol.
/// </summary>
internal static class SheetOffsets
{
    /// <summary>A scale that differs by less than this share is the last zoom's own.</summary>
    private const double SameScale = 0.1;

    /// <summary>A label that was moved farther from its point, in its widths, stands on the ground.</summary>
    private const double Beside = 1.5;

    /// <summary>In px. A label that was nearer to its point was centred on it, and tells no scale.</summary>
    private const double Centred = 0.01;
    private const int Halvings = 24;

    /// <param name="was">The label as it was, in px about a place on the ground.</param>
    /// <param name="distance">The px between a point and its label.</param>
    /// <param name="width">Of the name on one line.</param>
    public static Correction InPixels(Correction correction, Spot point, Box was, double distance, double width)
    {
        var onGround = Plane.Length(was.X - point.X, was.Y - point.Y);
        if (onGround < Centred)
            return correction;

        var way = BoxGeometry.OfSegment(point.X, point.Y, was.X, was.Y);
        var scale = OffsetTowards(way, was, distance) / onGround;
        Spot Scaled(Spot spot) => point.Shifted(scale * (spot.X - point.X), scale * (spot.Y - point.Y));

        var moved = correction.MovedTo is null ? null : Scaled(correction.MovedTo);
        var isFar = moved is not null && Plane.Length(moved.X - point.X, moved.Y - point.Y) > Beside * width + distance;
        if (isFar || Math.Abs(scale - 1) < SameScale)
            return correction;

        var former = correction.Was! with { Centre = Scaled(correction.Was.Centre) };
        return correction with { MovedTo = moved, Was = former };
    }

    /// <summary>How far from a point a label's centre is, if it lies in some direction and at some distance.</summary>
    private static double OffsetTowards(Box way, Box label, double distance)
    {
        var (near, far) = (0.0, label.Width + label.Height + distance);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (near + far) / 2;
            var box = label with { X = middle * way.Cos, Y = middle * way.Sin };
            (near, far) = box.SquaredDistanceTo(0, 0) > distance * distance ? (near, middle) : (middle, far);
        }

        return far;
    }
}
