using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Finds the rectangle that an extract was cut to. Ways that leave it are often whole, and may run for a hundred kilometres.
/// </summary>
internal static class OsmFrame
{
    /// <summary>With this many features, their spread can be trusted.</summary>
    public const int Many = 200;

    private const int SampleSize = 100_000;
    private const double OutlierShare = 0.03;

    // How far the fence stands beyond the bulk of the features, in the bulk's longer side, and at least.
    private const double SlackOfMany = 0.25;
    private const double SlackOfFew = 3;
    private const double LeastSlackMetres = 200;

    /// <summary>A file's own box is believed unless it is this many times as large as its data.</summary>
    private const double MostEmptiness = 3;
    private const double ShareInFrame = 0.9;

    // A box with only this share is still believed if its features are so many times as crowded as those outside.
    private const double LeastShareInFrame = 0.25;
    private const double LeastCrowding = 3;
    private const int CellsPerSide = 8;

    // Strays are at most one point in so many, and a gap of this share of the map parts them from the rest.
    private const int PointsPerStray = 200;
    private const double StrayGap = 0.03;

    public static OsmFraming Choose(Envelope stated, OsmExtents extents)
    {
        if (extents.Count == 0)
            return new(Rect.Empty, IsExact: false);

        var sample = extents.Sample(_ => true, SampleSize);
        var fence = Fence(sample);
        var (all, fenced) = (Rect.Empty, Rect.Empty);
        List<double> xs = [], ys = [];
        extents.ForEach(extent =>
        {
            all = all.Union(extent.Bounds);
            if (!fence.Contains(extent.Bounds))
                return;
            fenced = fenced.Union(extent.Bounds);
            if (extent.IsPoint)
            {
                xs.Add(extent.Bounds.MinX);
                ys.Add(extent.Bounds.MinY);
            }
        });

        var core = fenced.ToEnvelope();
        var isOverrun = stated.Area > 0 && !Holds(stated, sample) && !StandsOut(Rect.Of(stated), sample);
        if (stated.Area > 0 && stated.Area < MostEmptiness * core.Area && !isOverrun)
            return new(Rect.Of(stated), IsExact: true);

        // Nodes are taken by where they lie, so the named ones trace the cut, if there are enough of them.
        if (xs.Count >= Many && WithoutStrays(xs, ys) is { Area: > 0 } traced && Holds(traced, sample))
            return new(Rect.Of(traced), IsExact: xs.Count < extents.Count, isOverrun);
        return new(core.IsNull ? all : fenced, IsExact: false, isOverrun);
    }

    /// <summary>In a large file of little but relations, the few other features say nothing of the frame.</summary>
    public static OsmFraming ChooseForLargeFile(Envelope stated, OsmExtents thinned) =>
        thinned.Count < Many ? new(Rect.Of(stated), IsExact: true) : Choose(stated, thinned);

    /// <summary>A stop on a railway that is kept whole lies outside the cut.</summary>
    private static Envelope WithoutStrays(List<double> xs, List<double> ys)
    {
        xs.Sort();
        ys.Sort();
        var gap = StrayGap * Math.Max(xs[^1] - xs[0], ys[^1] - ys[0]);
        var mostStrays = Math.Max(2, xs.Count / PointsPerStray);

        double Outermost(List<double> sorted, int end, int inwards)
        {
            var at = end + inwards * mostStrays;
            while (at != end && Math.Abs(sorted[at] - sorted[at - inwards]) <= gap)
                at -= inwards;
            return sorted[at];
        }

        var last = xs.Count - 1;
        return new Envelope(Outermost(xs, 0, 1), Outermost(xs, last, -1), Outermost(ys, 0, 1), Outermost(ys, last, -1));
    }

    private static bool Holds(Envelope frame, List<Rect> sample)
    {
        var box = Rect.Of(frame);
        return sample.FindAll(extent => box.Meets(extent)).Count >= ShareInFrame * sample.Count;
    }

    /// <summary>
    /// Whether what lies outside is thinly spread, as the members of routes and borders are that were kept whole.
    /// A second town that was merged into the file is as crowded as the first.
    /// </summary>
    private static bool StandsOut(Rect box, List<Rect> sample)
    {
        var inside = sample.FindAll(extent => box.Meets(extent));
        var outside = sample.FindAll(extent => !box.Meets(extent));
        return inside.Count >= LeastShareInFrame * sample.Count
            && Crowding(inside, box) >= LeastCrowding * Crowding(outside, box);
    }

    /// <summary>How many features the average one has in its cell of a grid, which the box sets.</summary>
    private static double Crowding(List<Rect> extents, Rect box)
    {
        (double Column, double Row) CellOf(Rect extent) => (
            Math.Floor(CellsPerSide * (extent.MinX - box.MinX) / box.Width()),
            Math.Floor(CellsPerSide * (extent.MinY - box.MinY) / box.Height()));

        return extents.CountBy(CellOf).Sum(cell => (double)cell.Value * cell.Value) / extents.Count;
    }

    /// <summary>The box of all but the outermost features, widened so that only the far-flung ones stay outside.</summary>
    private static Rect Fence(List<Rect> sample)
    {
        if (sample.Count == 0)
            return Rect.Empty;

        var outliers = sample.Count < 4 ? 0 : Math.Max(1, (int)(OutlierShare * sample.Count));
        var bulk = Rect.Between(
            Sorted(sample, box => box.MinX)[outliers],
            Sorted(sample, box => box.MinY)[outliers],
            Sorted(sample, box => box.MaxX)[^(outliers + 1)],
            Sorted(sample, box => box.MaxY)[^(outliers + 1)]);
        var slack = (sample.Count >= Many ? SlackOfMany : SlackOfFew) * Math.Max(bulk.Width(), bulk.Height());
        return bulk.Grow(Math.Max(slack, LeastSlackMetres / OsmThing.MetresPerDegree));
    }

    private static double[] Sorted(List<Rect> items, Func<Rect, double> side)
    {
        var sides = new double[items.Count];
        for (var i = 0; i < sides.Length; i++)
            sides[i] = side(items[i]);
        Array.Sort(sides);
        return sides;
    }
}
