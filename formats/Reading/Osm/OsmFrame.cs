using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Finds the rectangle that an extract was cut to. Ways that leave it are often whole, and may run for a hundred kilometres.
/// </summary>
internal static class OsmFrame
{
    private const int Many = 200;
    private const double OutlierShare = 0.03;

    /// <returns>The frame in degrees, and whether the data fills it to its edges, so that a margin would only show where it ends.</returns>
    public static (Envelope Frame, bool IsExact) Choose(OsmData data, List<OsmThing> things)
    {
        var extents = things.Select(thing => thing.Extent).Where(extent => !extent.IsNull).ToList();
        if (extents.Count == 0)
            return (new Envelope(), false);

        var fence = Fence(extents);
        var core = Union(extents.Where(fence.Covers));
        if (data.Bounds.Area > 0 && data.Bounds.Area < 3 * core.Area && Holds(data.Bounds, extents))
            return (data.Bounds, true);

        // Nodes are taken by where they lie, so the named ones trace the cut, if there are enough of them.
        var points = things.Where(thing => thing.Shape.Kind == FeatureKind.Point && fence.Covers(thing.Extent))
            .Select(thing => thing.Extent).ToList();
        if (points.Count >= Many && WithoutStrays(points) is { Area: > 0 } traced && Holds(traced, extents))
            return (traced, points.Count < extents.Count);
        return (core.IsNull ? Union(extents) : core, false);
    }

    // A stop on a railway that is kept whole lies outside the cut. Such strays are few, and a gap parts them from the rest.
    private static Envelope WithoutStrays(List<Envelope> points)
    {
        var gap = 0.03 * Union(points).MaxExtent;
        double Least(Func<Envelope, double> side)
        {
            var outermost = points.Select(side).Order().Take(1 + Math.Max(2, points.Count / 200)).ToList();
            return outermost[Enumerable.Range(1, outermost.Count - 1).LastOrDefault(i => outermost[i] - outermost[i - 1] > gap)];
        }
        return new(Least(point => point.MinX), -Least(point => -point.MaxX), Least(point => point.MinY), -Least(point => -point.MaxY));
    }

    private static bool Holds(Envelope frame, List<Envelope> extents) => extents.Count(frame.Intersects) >= 0.9 * extents.Count;

    /// <summary>The box of all but the outermost features, widened so that only the far-flung ones stay outside.</summary>
    private static Envelope Fence(List<Envelope> extents)
    {
        var outliers = extents.Count < 4 ? 0 : Math.Max(1, (int)(OutlierShare * extents.Count));
        var fence = new Envelope(
            extents.Select(extent => extent.MinX).Order().ElementAt(outliers),
            extents.Select(extent => extent.MaxX).OrderDescending().ElementAt(outliers),
            extents.Select(extent => extent.MinY).Order().ElementAt(outliers),
            extents.Select(extent => extent.MaxY).OrderDescending().ElementAt(outliers));
        var slack = extents.Count >= Many ? 0.25 : 3;
        fence.ExpandBy(Math.Max(slack * fence.MaxExtent, 200 / OsmLayer.MetresPerDegree));
        return fence;
    }

    private static Envelope Union(IEnumerable<Envelope> extents) =>
        extents.Aggregate(new Envelope(), (all, extent) => all.ExpandedBy(extent));
}
