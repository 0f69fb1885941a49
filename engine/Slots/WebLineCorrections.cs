using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>
/// Lets each correction take the place of one of a street's labels on a web map. A label of an earlier result has a
/// slot of its own. Any other slot is a length of line, from which the correction takes a stretch.
/// </summary>
internal static class WebLineCorrections
{
    /// <summary>A corrected label frees at least so many of its widths of the line to each side.</summary>
    private const double WidthsFreed = 1.5;

    /// <returns>The slots that remain, and the corrected ones.</returns>
    public static List<StreetSlot> Apply(SlotMaker maker, List<MapFeature> lines, List<StreetSlot> plain)
    {
        List<StreetSlot> slots = [.. plain];
        foreach (var (line, correction) in LineCorrections.InOrder(maker, lines))
        {
            var origin = correction.Origin() ?? LineCorrections.MiddleOf(lines[line]);
            var present = slots.FindAll(slot => slot.Correction is null && slot.Members.Contains(line));
            var taken = Meant(present, correction, origin);
            if ((taken ?? AnyOf(plain, line, origin)) is not { } meant)
                continue;

            var (label, rest) = Parted(meant.Slot, correction, origin);
            var corrected = correction.Hides
                ? null
                : maker.Corrected.Apply(meant.Lead, label, OnItsLine(correction, label, origin));
            if (corrected is null && !correction.Hides)
                continue;

            if (taken is not null)
            {
                slots.Remove(taken);
                slots.AddRange(rest.Select(part => taken with { Slot = part }));
            }

            if (corrected is not null)
            {
                var shares = LineCorrections.SharesOf(meant, line);
                slots.Add(meant with { Slot = corrected, Shares = shares, Correction = correction });
            }
        }

        return slots;
    }

    /// <summary>Null if it has taken its label away already, and nothing could stand in for that.</summary>
    private static StreetSlot? Meant(List<StreetSlot> street, Correction correction, Spot origin)
    {
        bool MayBeMeant(Slot slot) => slot.Life is { } life
            ? slot.Pin is not null || (life.Correction is null && !correction.WasApplied)
            : !IsGap(slot) || Distance(slot, origin) < FreedBy(correction, slot);

        return street.Find(each => each.Slot.Life?.Correction == correction.Number)
            ?? street.Where(each => MayBeMeant(each.Slot)).MinBy(each => Distance(each.Slot, origin));
    }

    /// <summary>A pattern for a label that takes no other's place.</summary>
    private static StreetSlot? AnyOf(List<StreetSlot> plain, int line, Spot origin)
    {
        var street = plain.Where(each => each.Members.Contains(line));
        var nearest = street.MinBy(each => LineCorrections.Distance(each.Slot, origin));
        return nearest is null ? null : nearest with { Slot = nearest.Slot with { Earlier = null, Root = null } };
    }

    /// <summary>Whether it lies between the labels of an earlier result.</summary>
    private static bool IsGap(Slot slot) => slot is { WasInEarlierResult: true, Root: not null };

    private static double Distance(Slot slot, Spot spot) => slot is { Earlier: { } label, Pin: null }
        ? Plane.Length(label.X - spot.X, label.Y - spot.Y)
        : LineCorrections.Distance(slot, spot);

    /// <summary>The px to each side. In a revision no new label comes as near as the label's neighbours were.</summary>
    private static double FreedBy(Correction correction, Slot slot)
    {
        var isRevised = correction.WasApplied || slot.WasInEarlierResult;
        return Math.Max(WidthsFreed * slot.Width, isRevised ? slot.Style.Repeat : slot.Style.Repeat / 2);
    }

    /// <summary>The slot of the label that is meant, and those of the rest of its line.</summary>
    private static (Slot Label, List<Slot> Others) Parted(Slot slot, Correction correction, Spot origin)
    {
        if (slot.Life is not null || slot.Pin is not null || slot.Style.Repeat <= 0)
            return (slot, []);

        var line = Polyline.Of(slot.Geometry);
        var (along, off) = line.Locate(origin.X, origin.Y);
        var half = FreedBy(correction, slot) - (IsGap(slot) ? off : 0);
        var from = along - half > slot.Width ? along - half : 0;
        var to = line.Length - along - half > slot.Width ? along + half : line.Length;

        var part = slot with { Root = LineStretches.RootOf(slot) };
        List<Slot> others = [];
        if (from > 0)
            others.Add(LineStretches.On(part, line.Slice(0, from)));
        if (to < line.Length)
            others.Add(LineStretches.On(part, line.Slice(to, line.Length)));
        return (LineStretches.On(slot with { Root = null }, line.Slice(from, to)), others);
    }

    /// <summary>
    /// A label that is not moved stays on its line. What was beside it on a sheet may be far off at the last zoom.
    /// </summary>
    private static Correction OnItsLine(Correction correction, Slot slot, Spot origin)
    {
        var needsPlace = correction.Was is { IsOfEarlierResult: false } or null && correction.MovedTo is null;
        if (!needsPlace || slot.Pin is not null || (correction.Was is null && correction.TurnedTo is null))
            return correction;

        var line = Polyline.Of(slot.Geometry);
        var (along, off) = line.Locate(origin.X, origin.Y);
        if (correction.Was is not null && off <= slot.Height + Math.Abs(slot.Style.LineOffset))
            return correction;

        var (x, y) = line.At(along);
        var was = correction.Was ?? new FormerLabel(origin, Angle: null, Setting: null);
        return correction with { Was = was with { Centre = new Spot(x, y) } };
    }
}
