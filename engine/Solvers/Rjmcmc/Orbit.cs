using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The continuous positions of a point's label: a bearing from 0 to 8, as in <see cref="PointRing"/>, and a depth from 0 to 1 between the
/// least and the greatest radius. The priority of a position is interpolated between the eight classic ones, and between the radii.
/// </summary>
internal sealed class Orbit
{
    /// <summary>The flaw of the least radius, where the style's distance is the greatest.</summary>
    private const double NearnessFlaw = 0.25;

    private const double Rounding = 0.01;

    private readonly Slot slot;
    private readonly TextForm form;
    private readonly double width;
    private readonly double height;
    private readonly double least;
    private readonly double greatest;

    /// <summary>A reader's profile by rising gap, each row by bearing. Empty without one.</summary>
    private readonly PreferredPosition[][] rings;

    private Orbit(Slot slot, in Candidate plain, PreferredPosition[][] rings)
    {
        (this.slot, this.rings, form, width, height) = (slot, rings, plain.Form, plain.Middle.Width, plain.Middle.Height);
        var distance = PointRing.DistanceOf(slot.Style);
        (least, greatest) = rings.Length > 0
            ? (distance + rings[0][0].Gap, distance + rings[^1][0].Gap)
            : ((distance + slot.Style.SymbolRadius) / 2, distance);
    }

    /// <summary>Whether the greatest radius is the style's distance, at which a label belongs if there is room.</summary>
    public bool PrefersGreatest => rings.Length == 0;

    public Rect Extent => Rect.Around(slot.X, slot.Y, width + greatest, height + greatest);

    /// <summary>
    /// Null if the label may not slide: it is no point's, has fixed positions or advice, or has no room in its first form.
    /// </summary>
    /// <param name="profiles">The rings of the styles so far, which many slots share.</param>
    public static Orbit? Of(Slot slot, Candidate[] candidates, Dictionary<LabelStyle, PreferredPosition[][]?> profiles)
    {
        var plain = Array.FindIndex(candidates, candidate => candidate.Cost < Candidate.FittedCost);
        if (slot.Kind != FeatureKind.Point || plain < 0 || candidates.Any(candidate => candidate.Influence != Influence.None))
            return null;
        if (!profiles.TryGetValue(slot.Style, out var rings))
            profiles[slot.Style] = rings = RingsOf(slot.Style);
        return rings is null ? null : new(slot, candidates[plain], rings);
    }

    public Candidate At(double bearing, double depth)
    {
        var box = new PointRing(slot.X, slot.Y, width, height, least + depth * (greatest - least)).At(bearing);
        var candidate = rings.Length > 0 && rings[(int)Math.Round(RingAt(depth))][(int)(bearing + 0.5) % 8].Leader
            ? PointCandidates.WithLeader(slot, slot.X, slot.Y, box, form)
            : new(new(box), form);
        candidate.Position = PointRing.PositionAt(bearing);
        return candidate;
    }

    /// <summary>The position whose centre is a stored label's, or null if that is off the orbit.</summary>
    public (double Bearing, double Depth)? Through(double x, double y)
    {
        var radius = Math.Sqrt(new Box(x, y, width, height).SquaredDistanceTo(slot.X, slot.Y));
        if (radius < least - Rounding || radius > greatest + Rounding)
            return null;
        radius = Math.Clamp(radius, least, greatest);
        var bearing = new PointRing(slot.X, slot.Y, width, height, radius).BearingTowards(x, y);
        return (bearing, greatest == least ? 1 : (radius - least) / (greatest - least));
    }

    public double FlawAt(double bearing, double depth)
    {
        if (rings.Length == 0)
        {
            // A point without symbol or distance would rather have its label centred, which is a candidate of its own.
            var flaw = PointRing.FlawAt(bearing);
            return double.Lerp(flaw, 1, greatest == 0 ? 0.3 : greatest == least ? 0 : NearnessFlaw * (1 - depth));
        }

        double Along(PreferredPosition[] ring) => double.Lerp(ring[(int)bearing % 8].Cost, ring[((int)bearing + 1) % 8].Cost, bearing % 1);
        var at = RingAt(depth);
        return double.Lerp(Along(rings[(int)at]), Along(rings[Math.Min((int)at + 1, rings.Length - 1)]), at % 1);
    }

    private static PreferredPosition[][]? RingsOf(LabelStyle style)
    {
        if (style.Preferred.Count == 0)
            return style.Positions.Count == 0 ? [] : null;
        PreferredPosition[][] rings =
        [
            .. style.Preferred.GroupBy(position => position.Gap).OrderBy(ring => ring.Key)
                .Select(ring => ring.OrderBy(position => PointRing.BearingOf(position.Position)).ToArray()),
        ];
        return rings.All(ring => ring.Select(position => PointRing.BearingOf(position.Position)).SequenceEqual(Enumerable.Range(0, 8)))
            ? rings
            : null;
    }

    /// <summary>The number of the profile's ring at this depth, with a fraction between two.</summary>
    private double RingAt(double depth)
    {
        var gap = rings[0][0].Gap + depth * (greatest - least);
        for (var ring = 1; ring < rings.Length; ring++)
        {
            if (gap < rings[ring][0].Gap)
                return ring - 1 + (gap - rings[ring - 1][0].Gap) / (rings[ring][0].Gap - rings[ring - 1][0].Gap);
        }

        return rings.Length - 1;
    }
}
