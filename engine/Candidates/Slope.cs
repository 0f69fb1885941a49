using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>Finds which side of a contour is uphill, from the heights of the next contours to its left and right.</summary>
internal readonly struct Slope(BarrierSegment[] barriers, RectIndex index, List<int> found)
{
    /// <summary>In px. Flatter ground has no slope that a reader would look for.</summary>
    public const double FarthestContour = 400;

    private const int Stations = 5;

    /// <summary>Barriers are rough, so a line's own may lie this many px beside it.</summary>
    private const double OwnLine = 2.5;

    /// <summary>A contour that meets itself rings a summit far more often than a hollow, but any other height outvotes that.</summary>
    private const double VoteOfRing = 1e-4;

    /// <summary>Null if nothing tells.</summary>
    public bool? RisesLeftOf(Slot contour)
    {
        var line = Polyline.Of(contour.Geometry);
        var own = (float)contour.Values.Elevation!.Value;
        var votes = 0.0;
        for (var station = 0; station < Stations; station++)
        {
            var along = line.Length * (station + 0.5) / Stations;
            var (behind, here, ahead) = (line.At(along - 1), line.At(along), line.At(along + 1));
            var way = BoxGeometry.OfSegment(behind.X, behind.Y, ahead.X, ahead.Y);
            foreach (var side in (ReadOnlySpan<int>)[1, -1])
            {
                if (FirstMet(new Box(here.X, here.Y, 0, 0, -side * way.Sin, side * way.Cos), own) is var (distance, height))
                    votes += side * (height == own ? VoteOfRing : Math.Sign(height - own)) / (distance + OwnLine);
            }
        }

        return votes == 0 ? null : votes > 0;
    }

    /// <summary>Most neighbours are near, so the ray is lengthened only as far as it must be.</summary>
    private (double Distance, float Height)? FirstMet(in Box ray, float own)
    {
        foreach (var length in (ReadOnlySpan<double>)[FarthestContour / 25, FarthestContour / 5, FarthestContour])
        {
            (double Distance, float Height)? first = null;
            index.Find(Rect.Between(ray.X, ray.Y, ray.X + length * ray.Cos, ray.Y + length * ray.Sin), found);
            foreach (var i in found)
            {
                var (from, to) = (ray.ToLocal(barriers[i].X0, barriers[i].Y0), ray.ToLocal(barriers[i].X1, barriers[i].Y1));
                if (barriers[i].Elevation is not { } height || from.Up > 0 == to.Up > 0)
                    continue;

                var distance = from.Along + (to.Along - from.Along) * from.Up / (from.Up - to.Up);
                if (distance > (height == own ? OwnLine : 0) && distance <= length && !(first?.Distance <= distance))
                    first = (distance, height);
            }

            if (first is not null)
                return first;
        }

        return null;
    }
}
