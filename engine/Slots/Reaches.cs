using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>How far a slot's label can go. The tighter this is, the narrower the bands along the seams.</summary>
internal static class Reaches
{
    /// <summary>The label of a vast area stays within this of its best spot, so that no band has to see the whole map.</summary>
    private const double AreaWindow = 512;

    /// <summary>In lengths of the same text as a row. A digit that stands upright takes about twice its width.</summary>
    private const double LongestColumn = 2;

    private const double Rounding = 0.01;

    public static Rect Of(Slot slot) => (slot.Pin is not null ? OfPin(slot) : slot.Kind switch
    {
        FeatureKind.Point => OfPoint(slot),
        FeatureKind.Line => OfLine(slot),
        _ => slot.IsNamedBeside ? BesideArea(slot) : OfArea(slot),
    }).Grow(Rounding);

    private static Rect OfPin(Slot slot)
    {
        // The centre of curved text is its middle cluster, which may be far from halfway.
        var mayCurve = slot.Pin is { SeeksSetting: true } or { Setting.Curve.Count: > 0 };
        var width = slot is { Pin.SeeksSetting: true, Kind: FeatureKind.Area }
            ? Math.Max(slot.Width, Math.Min(Rect.Of(slot.Geometry).Width(), AxisCandidates.WidestSpan))
            : slot.Width;
        if (Columns.Suit(slot.Kind, slot.Style, slot.Text))
            width *= LongestColumn;
        var turning = Plane.Length(mayCurve ? 2 * width : width, TallestOf(slot)) / 2;
        var label = Rect.Around(slot.X, slot.Y, turning, turning);
        var mayHaveLeader = slot.Kind == FeatureKind.Point
            || (slot.Kind == FeatureKind.Area && slot.Pin is { SeeksSetting: true } or { Setting.HasLeader: true });
        var window = slot.Kind == FeatureKind.Point ? Rect.Of(slot.Geometry) : label.Grow(AreaWindow);
        return mayHaveLeader ? label.Union(Rect.Of(slot.Geometry).Intersection(window)) : label;
    }

    private static Rect OfPoint(Slot slot)
    {
        var style = slot.Style;
        var beyond = Allows(slot, Fitting.Callout) ? style.CalloutDistance : 0;
        beyond = Math.Max(beyond, PointCandidates.PlayOf(style));
        for (var i = 0; i < style.Preferred.Count; i++)
            beyond = Math.Max(beyond, style.Preferred[i].Gap);
        var gap = PointRing.DistanceOf(style) + beyond;
        var turning = Plane.Length(slot.Width + gap, TallestOf(slot) + gap);
        return IsLevel(slot) ? Around(slot, 1, gap) : Rect.Around(slot.X, slot.Y, turning, turning);
    }

    private static bool IsLevel(Slot slot) =>
        slot.Values.Angle == 0 && !slot.Style.HasRelation(RelationKind.ParallelTo);

    /// <summary>The bounds of an area in turned axes reach at most as far as the circle round its level ones.</summary>
    private static Rect BesideArea(Slot slot)
    {
        var bounds = Rect.Of(slot.Geometry);
        var (width, height) = (WidestOf(slot) + slot.Style.Distance, TallestOf(slot) + slot.Style.Distance);
        return IsLevel(slot)
            ? new Rect(bounds.MinX - width, bounds.MinY - height, bounds.MaxX + width, bounds.MaxY + height)
            : bounds.Grow(Plane.Length(width, height) + Plane.Length(bounds.Width(), bounds.Height()) / 2);
    }

    private static Rect OfLine(Slot slot)
    {
        var overrun = slot.Geometry.Length < 3 * slot.Width || slot.Style.Orientation == Orientation.Level ? slot.Width / 2 : 0;
        var margin = Math.Max(2 * HeightOf(slot), overrun + HeightOf(slot)) + Math.Abs(slot.Style.LineOffset);
        return Rect.Of(slot.Geometry).Grow(margin).Union(Around(slot, 0.5, 0));
    }

    private static Rect OfArea(Slot slot)
    {
        var reach = Rect.Of(slot.Geometry);
        if (Allows(slot, Fitting.Outside | Fitting.Callout) && !slot.HasRoomToChoose)
        {
            var gap = 2 * AreaCandidates.OutsideGap + (Allows(slot, Fitting.Callout) ? 1.5 * slot.Style.CalloutDistance : 0);
            var (width, height) = (slot.Width + gap, TallestOf(slot) + gap);
            reach = new(reach.MinX - width, reach.MinY - height, reach.MaxX + width, reach.MaxY + height);
        }

        var window = Math.Max(AreaWindow, 2.5 * slot.Width);
        return reach.Union(Around(slot, 0.5, 0)).Intersection(Rect.Around(slot.X, slot.Y, window, window));
    }

    private static Rect Around(Slot slot, double labels, double gap) =>
        Rect.Around(slot.X, slot.Y, labels * WidestOf(slot) + gap, labels * TallestOf(slot) + gap);

    /// <summary>A key number may be wider than a short name.</summary>
    private static double WidestOf(Slot slot) =>
        Allows(slot, Fitting.Key) ? Math.Max(slot.Width, 0.6 * slot.Style.FontSize * slot.Style.KeyDigits) : slot.Width;

    private static double TallestOf(Slot slot)
    {
        var mayWrap = Allows(slot, Fitting.Wrap) && !slot.FixedSize;
        return HeightOf(slot) * (mayWrap ? Math.Min(slot.Style.MaxLines, Text.LineBreaks.In(slot.Text).Length + 1) : 1);
    }

    /// <summary>Short names and key numbers are in the label's own type, which may be the largest.</summary>
    private static double HeightOf(Slot slot) =>
        slot.Style.Parts.Count == 0 ? slot.Height : Math.Max(slot.Height, slot.Style.LineHeightAt(slot.Style.FontSize));

    private static bool Allows(Slot slot, Fitting steps)
    {
        for (var i = 0; i < slot.Style.Fitting.Count; i++)
        {
            if ((slot.Style.Fitting[i] & steps) != 0)
                return true;
        }

        return false;
    }
}
