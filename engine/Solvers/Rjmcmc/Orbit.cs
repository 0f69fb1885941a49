using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The continuous positions of a point's label: a bearing from 0 to 8, as in
/// <see cref="PointRing"/>, and a depth from 0 to 1 between the least and the greatest radius. The
/// tier of a position is interpolated between the eight classic ones, and between the radii.
/// </summary>
internal sealed class Orbit
{
    /// <summary>A full turn, in steps from one classic position to the next.</summary>
    public const int Bearings = 8;

    /// <summary>
    /// A point without symbol or distance would rather have its label centred, which is a candidate
    /// of its own.
    /// </summary>
    private const double OffCentrePenalty = 0.3;

    /// <summary>The penalty of the least radius, where the style's distance is the greatest.</summary>
    private const double NearnessPenalty = 0.25;

    /// <summary>How far, in px, a stored label may have been rounded off its orbit.</summary>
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
        this.slot = slot;
        this.rings = rings;
        form = plain.Form;
        width = plain.Middle.Width;
        height = plain.Middle.Height;
        var distance = PointRing.DistanceOf(slot.Style);
        if (rings.Length > 0)
        {
            least = distance + rings[0][0].Gap;
            greatest = distance + rings[^1][0].Gap;
        }
        else
        {
            least = (distance + slot.Style.SymbolRadius) / 2;
            greatest = distance;
        }
    }

    /// <summary>
    /// Whether the greatest radius is the style's distance, at which a label belongs if there is
    /// room.
    /// </summary>
    public bool PrefersGreatest => rings.Length == 0;

    public Rect Extent => Rect.Around(slot.X, slot.Y, width + greatest, height + greatest);

    /// <summary>An empty cache for <see cref="Of"/>.</summary>
    public static Dictionary<LabelStyle, PreferredPosition[][]?> NewProfiles() =>
        new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Null if the label may not slide: it is no point's, has fixed positions or advice, or has no
    /// room in its first form.
    /// </summary>
    /// <param name="profiles">The rings of the styles so far, which many slots share.</param>
    public static Orbit? Of(
        Slot slot, Candidate[] candidates, Dictionary<LabelStyle, PreferredPosition[][]?> profiles)
    {
        var plain = Array.FindIndex(candidates, candidate => candidate.Cost < Candidate.FittedCost);
        if (slot.Kind != FeatureKind.Point || plain < 0 || slot.Values.Angle != 0 || slot.Style.Icon is not null)
            return null;
        if (slot.Style.HasRelation(RelationKind.ParallelTo))
            return null;
        if (candidates.Any(candidate => candidate.Influence is not (Influence.None or Influence.Earlier)))
            return null;
        if (!profiles.TryGetValue(slot.Style, out var rings))
        {
            rings = RingsOf(slot.Style);
            profiles[slot.Style] = rings;
        }
        return rings is null ? null : new(slot, candidates[plain], rings);
    }

    public Candidate At(double bearing, double depth)
    {
        var radius = least + depth * (greatest - least);
        var box = new PointRing(slot.X, slot.Y, width, height, radius).At(bearing);
        var candidate = rings.Length > 0 && NearestPreferred(bearing, depth).Leader
            ? PointCandidates.WithLeader(slot, slot.X, slot.Y, box, form)
            : new(new(box), form);
        candidate.Position = PointRing.PositionAt(bearing);
        return candidate;
    }

    /// <summary>
    /// The position whose centre is a stored label's, or null if that is off the orbit.
    /// </summary>
    public (double Bearing, double Depth)? Through(double x, double y)
    {
        var radius = Math.Sqrt(new Box(x, y, width, height).SquaredDistanceTo(slot.X, slot.Y));
        if (radius < least - Rounding || radius > greatest + Rounding)
            return null;
        radius = Math.Clamp(radius, least, greatest);
        var bearing = new PointRing(slot.X, slot.Y, width, height, radius).BearingTowards(x, y);
        return (bearing, greatest == least ? 1 : (radius - least) / (greatest - least));
    }

    public double PenaltyAt(double bearing, double depth)
    {
        if (rings.Length == 0)
            return double.Lerp(PointRing.PenaltyAt(bearing), 1, PenaltyOfDepth(depth));

        var at = RingAt(depth);
        var inner = rings[(int)at];
        var outer = rings[Math.Min((int)at + 1, rings.Length - 1)];
        return double.Lerp(CostAlong(inner, bearing), CostAlong(outer, bearing), at % 1);
    }

    private static double CostAlong(PreferredPosition[] ring, double bearing)
    {
        var before = ring[(int)bearing % Bearings];
        var after = ring[((int)bearing + 1) % Bearings];
        return double.Lerp(before.Cost, after.Cost, bearing % 1);
    }

    /// <summary>
    /// Empty for a label that slides freely, and null for one that may not slide.
    /// </summary>
    private static PreferredPosition[][]? RingsOf(LabelStyle style)
    {
        if (style.Preferred.Count == 0)
            return style.Positions.Count == 0 ? [] : null;

        static int BearingOf(PreferredPosition each) => PointRing.BearingOf(each.Position);
        static bool IsFull(PreferredPosition[] ring) =>
            ring.Select(BearingOf).SequenceEqual(Enumerable.Range(0, Bearings));

        var rings = style.Preferred
            .GroupBy(position => position.Gap)
            .OrderBy(ring => ring.Key)
            .Select(ring => ring.OrderBy(BearingOf).ToArray())
            .ToArray();
        return rings.All(IsFull) ? rings : null;
    }

    private double PenaltyOfDepth(double depth)
    {
        if (greatest == 0)
            return OffCentrePenalty;
        return greatest == least ? 0 : NearnessPenalty * (1 - depth);
    }

    private PreferredPosition NearestPreferred(double bearing, double depth)
    {
        var ring = rings[(int)Math.Round(RingAt(depth))];
        return ring[(int)(bearing + 0.5) % Bearings];
    }

    /// <summary>
    /// The number of the profile's ring at this depth, with a fraction between two.
    /// </summary>
    private double RingAt(double depth)
    {
        var gap = rings[0][0].Gap + depth * (greatest - least);
        for (var ring = 1; ring < rings.Length; ring++)
        {
            var inner = rings[ring - 1][0].Gap;
            var outer = rings[ring][0].Gap;
            if (gap < outer)
                return ring - 1 + (gap - inner) / (outer - inner);
        }

        return rings.Length - 1;
    }
}
