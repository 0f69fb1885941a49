using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// A name keeps its anchor and its side for good, while the map grows round it. So a candidate that suits the step at
/// which the name comes is also weighed for the zooms that follow. This adds the terms of cost that a sheet lacks.
/// </summary>
internal sealed class Foresight(ZoomRange range, LevelView view, RankedPlaces places)
{
    /// <summary>
    /// Text that will grow is better off above or below its point, where its middle can stay. The cost for each px
    /// that it would move.
    /// </summary>
    private const float DriftWeight = 0.03f;

    /// <summary>
    /// The cost of keeping a place of the same rank from its name for <see cref="LongestDelay"/> zooms.
    /// </summary>
    private const float DelayWeight = 1;
    private const double LongestDelay = 4;

    /// <summary>So many of the places near a name weigh on where it stands.</summary>
    private const int PlacesWeighed = 8;

    /// <summary>No name keeps a place of nearly its rank waiting for more zooms, nor a country its capital.</summary>
    private const double LongestDelayOfSpared = 3;

    /// <summary>The px that a town's symbol and the air round it need beside a name.</summary>
    private const double TownRoom = 10;

    /// <summary>The same at the last zoom, beside a small country's name that has no other place.</summary>
    private const double LeastTownRoom = 6;

    /// <summary>An anchor is at least this share as far from its area's edge as the middle is.</summary>
    private const double LeastDepth = 0.5;

    /// <summary>Those of the candidates that will age well, with their costs raised.</summary>
    /// <param name="slot">As <see cref="LevelView"/> presents it.</param>
    public Candidate[] Weigh(Candidate[] candidates, TileLabel label, Slot slot, int look, int step)
    {
        if (candidates.Length == 0)
            return candidates;
        if (slot.Kind == FeatureKind.Point)
            AddDrift(candidates, label.Slot, slot, look);

        var near = PlacesNear(label, slot);
        if (near.Count > 0)
            AddDelay(candidates, slot, near);

        // A name that may overhang comes while its area is small, when a px is much of the way to the edge.
        var mayOverhang = slot is { Kind: FeatureKind.Area, Style.Overhang: > 0 };
        if (mayOverhang && !view.IsLast(step))
            candidates = DeepInside(candidates, slot);

        var spared = near.FindAll(place => IsNearRank(place, slot) || (mayOverhang && RankedPlaces.IsCapital(place)));
        if (spared.Count == 0)
            return candidates;

        var sparing = Sparing(candidates, label, slot, step, spared, TownRoom);
        if (sparing.Length == 0 && mayOverhang && view.IsLast(step))
            return Sparing(candidates, label, slot, step, spared.FindAll(RankedPlaces.IsCapital), LeastTownRoom);

        // A line or an area has other spots to come, and a point has not.
        var hasNoOther = slot.Kind == FeatureKind.Point || (view.IsLast(step) && !mayOverhang);
        return sparing.Length == 0 && hasNoOther ? candidates : sparing;
    }

    private static bool IsNearRank(TileLabel place, Slot slot) =>
        place.Slot.Rank.Importance * RankedPlaces.MuchGreater > slot.Rank.Importance
        && place.Slot.Rank.Priority >= slot.Rank.Priority;

    private static Candidate[] DeepInside(Candidate[] candidates, Slot area)
    {
        var outline = new AreaShape((Polygon)area.Geometry).Rough;
        var leastDepth = LeastDepth * outline.Clearance(area.X, area.Y);
        bool IsDeep(Candidate candidate) => outline.Clearance(candidate.Middle.X, candidate.Middle.Y) >= leastDepth;
        return Array.FindAll(candidates, candidate => candidate.Position is not null || IsDeep(candidate));
    }

    /// <param name="given">The slot with all its looks.</param>
    private static void AddDrift(Candidate[] candidates, Slot given, Slot slot, int look)
    {
        var largest = given.Looks.Skip(look).Max(later => later.Style.FontSize);
        var growth = largest / given.Looks[look].Style.FontSize - 1;
        foreach (ref var candidate in candidates.AsSpan())
        {
            var box = candidate.Middle;
            var isBeside = Math.Abs(box.X - slot.X) > box.Width / 2;
            if (isBeside && growth > 0)
                candidate.Cost = Math.Min(1, candidate.Cost + DriftWeight * (float)(growth * box.Width / 2));
        }
    }

    private void AddDelay(Candidate[] candidates, Slot slot, List<TileLabel> near)
    {
        foreach (ref var candidate in candidates.AsSpan())
        {
            var worst = 0.0;
            foreach (var place in near)
            {
                var loss = Math.Sqrt(Math.Min(1, place.Slot.Rank.Importance / slot.Rank.Importance));
                worst = Math.Max(worst, loss * Delay(candidate, slot, place, growth: 1, TownRoom));
            }

            candidate.Cost = Math.Min(1, candidate.Cost + DelayWeight * (float)(worst / LongestDelay));
        }
    }

    /// <summary>
    /// A town's name looks out for capitals alone, so that lesser towns have no bearing on it at all.
    /// </summary>
    private List<TileLabel> PlacesNear(TileLabel label, Slot slot)
    {
        var near = places.Capitals(view.InGroundUnits(slot.Reach));
        if (slot.Kind != FeatureKind.Point)
        {
            var onFeature = places.On(view.InGroundUnits(Rect.Of(slot.Geometry).Grow(slot.Height)));
            near.AddRange(onFeature.Where(place => !place.Outranks(label)).Take(PlacesWeighed));
        }

        near.RemoveAll(place => place == label || place.Outranks(label));
        return near;
    }

    /// <summary>The candidates that let some places be named within a few zooms, and by the last.</summary>
    private Candidate[] Sparing(
        Candidate[] candidates, TileLabel label, Slot slot, int step, List<TileLabel> spared, double room)
    {
        double FontSizeAt(int each) => label.Slot.Looks[label.Slot.LookAt(each)].Style.FontSize;

        var zooms = Math.Min(LongestDelayOfSpared, range.Last - ZoomRange.ZoomOf(step));
        var later = Math.Min(step + (int)(zooms * ZoomRange.StepsPerZoom), label.End - 1);
        var growth = FontSizeAt(later) / FontSizeAt(step);
        return Array.FindAll(
            candidates, candidate => spared.TrueForAll(place => Delay(candidate, slot, place, growth, room) <= zooms));
    }

    /// <summary>The zooms until a name has drawn clear of a place.</summary>
    /// <param name="growth">How much larger its type will be by then.</param>
    private double Delay(in Candidate candidate, Slot slot, TileLabel place, double growth, double room)
    {
        var name = candidate.Footprint.Hull;
        var fromAnchor = candidate.Position is null ? name : name with { X = slot.X, Y = slot.Y };
        var offset = fromAnchor.ToLocal(name.X, name.Y);
        var apart = fromAnchor.ToLocal(place.Slot.X * view.Scale, place.Slot.Y * view.Scale);

        // Along each of the name's axes, the place moves out from the anchor until it passes the far side.
        var farAlong = Math.Sign(apart.Along) * offset.Along + growth * name.Width / 2 + room;
        var farUp = Math.Sign(apart.Up) * offset.Up + growth * name.Height / 2 + room;
        var magnified = Math.Min(Magnification(farAlong, apart.Along), Magnification(farUp, apart.Up));
        return Math.Min(Math.Log2(magnified), LongestDelay);
    }

    private static double Magnification(double far, double apart) => far <= Math.Abs(apart) ? 1 : far / Math.Abs(apart);
}
