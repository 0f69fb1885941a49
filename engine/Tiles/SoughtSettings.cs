using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tiles;

/// <summary>Finds how a label was lettered when it was pinned, where the pin gives only a place.</summary>
internal sealed class SoughtSettings(CandidateMaker maker, FontLibrary fonts)
{
    /// <summary>A pin within so many px of a position was made there.</summary>
    private const double SamePlace = 0.1;

    /// <summary>A name keeps its line's curve while it is within so many of its heights of the line.</summary>
    private const double BesideLine = 3;

    /// <summary>The slot with its lettering settled.</summary>
    public Slot Lettered(Slot slot)
    {
        if (slot.Pin is not { SeeksSetting: true } pin)
            return slot;

        var typesetter = fonts.For(slot.Style);
        var found = slot.Geometry switch
        {
            Point point => BesidePoint(slot, pin, point, typesetter),
            Polygon area => InArea(slot, pin, area),
            _ => AlongLine(slot, pin),
        };
        if (found is not { } label)
            return slot;

        var angle = pin.Angle ?? (slot.Kind == FeatureKind.Line ? label.Angle : null);
        return KeptForms.Lettered(
            slot with { Pin = pin with { Angle = angle, Setting = SettingOf(label) } }, typesetter);
    }

    private static TypeSetting SettingOf(Candidate candidate)
    {
        var label = candidate.ToPlacement();
        var axes = candidate.Footprint.Hull with { X = label.X, Y = label.Y };
        return new TypeSetting(PartMarks.Strip(label.Lines), label.FontSize, label.LetterSpacing, label.Fitting)
        {
            Align = label.Align,
            HasLeader = candidate.HasLeader,
            Curve = label.Curved ? KeptCurves.Of(label.Boxes, axes) : [],
        };
    }

    private static double Offset(Box label, Pin pin) => Plane.Length(label.X - pin.X, label.Y - pin.Y);

    /// <summary>The form that stands exactly there, or else the first whole one that is clear of its symbol.</summary>
    private static Candidate? BesidePoint(Slot slot, Pin pin, Point point, Typesetter typesetter)
    {
        var symbol = Symbol.Of(point.X, point.Y, slot.Style);
        Candidate? clear = null;
        foreach (var form in new TextForms(slot, typesetter).All().Where(form => !form.Uses(Fitting.Key)))
        {
            var ring = PointRing.Round(slot.Style, point.X, point.Y, form);
            var bearing = ring.BearingTowards(pin.X, pin.Y);
            var footprint = new Labels.Footprint(new Box(pin.X, pin.Y, form.Width, form.Height));
            var label = new Candidate(footprint, form) { Position = PointRing.PositionAt(bearing) };
            if (Offset(ring.At(bearing), pin) < SamePlace)
                return label;
            if ((form.Fitting & ~Fitting.Wrap) == 0 && !symbol.IsCoveredBy(footprint))
                clear ??= label;
        }

        return clear;
    }

    /// <summary>The candidate that stands exactly there, or else the best, unless the pin is far from it.</summary>
    private Candidate? InArea(Slot slot, Pin pin, Polygon area)
    {
        var free = AreaSlots.Sited(slot with { Pin = null, Earlier = null });
        free.Reach = Reaches.Of(free);
        var names = maker.For(free, hint: null, current: null).Items
            .Where(label => !label.Form.Uses(Fitting.Key))
            .OrderBy(label => (Offset(label.Middle, pin) >= SamePlace, label.Cost));
        if (names.Take(1).ToList() is not [var best])
            return null;

        var isInside = new AreaShape(area).Rough.Contains(pin.X, pin.Y);
        return isInside || Offset(best.Middle, pin) < best.Form.Width ? best : null;
    }

    private Candidate? AlongLine(Slot slot, Pin pin)
    {
        var line = Polyline.PartsOf(slot.Geometry).MinBy(part => part.Locate(pin.X, pin.Y).Off)!;
        var (along, off) = line.Locate(pin.X, pin.Y);
        if (off > BesideLine * slot.Height)
            return null;

        // The pool is sure to keep the position that it takes for an earlier label's.
        var (x, y) = off < slot.Style.FontSize ? (pin.X, pin.Y) : line.At(along);
        var angle = double.RadiansToDegrees(PinnedLabels.RadiansOf(slot, pin with { Angle = null }));
        var there = new EarlierLabel(
            x, y, angle, slot.Style.FontSize, Fitting.None, LineCount: 1, slot.Style.LetterSpacing);
        var free = slot with { Pin = null, Earlier = there };
        free.Reach = Reaches.Of(free);

        var near = maker.For(free, hint: null, current: null).Items
            .Where(label => Offset(label.Middle, pin) < slot.Width + off)
            .OrderBy(label => (Offset(label.Middle, pin) >= SamePlace, label.Concession, Offset(label.Middle, pin)));
        return near.Take(1).ToList() is [var nearest] ? nearest : null;
    }
}
