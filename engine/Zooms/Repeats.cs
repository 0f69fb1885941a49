using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>Cuts a line anew for each level: a label keeps the interval round it, and the rest wait for repeats in between.</summary>
internal static class Repeats
{
    /// <summary>A piece this near to an interval, in ground units, may be the one that its label stands on.</summary>
    private const double OwnersMargin = 32;

    /// <summary>The first of the parts has the slot's key, and its label if it has one.</summary>
    /// <param name="anchor">Null if the line is not shown yet.</param>
    public static List<OwnedSlot> Cut(OwnedSlot owned, (double X, double Y)? anchor, double scale)
    {
        var slot = owned.Slot;
        var repeat = ZoomSlots.RepeatOf(slot) / scale;
        var longest = repeat > 0 ? 1.5 * repeat : ZoomSlots.LongestRepeat / scale;
        if (slot.Kind != FeatureKind.Line || slot.Pin is not null)
            return [owned];
        if (slot.Life is not null)
            return [owned with { Slot = EarlierRepeats.Trimmed(slot, anchor, scale) }];

        var isShort = slot.Geometry.Length <= (anchor is null ? longest : 0.7 * longest);
        if (isShort && slot.Values.Confluences.Count == 0)
            return [owned];

        var line = Polyline.Of(slot.Geometry);
        var stretches = Confluences.StretchesOf(line, slot, scale);
        if (isShort && stretches.Count == 1)
            return [owned];

        double? labelled = anchor is var (x, y) ? line.Locate(x, y).Along : null;
        var first = Math.Max(0, stretches.FindIndex(stretch => stretch.To >= labelled));
        var spans = SpansOf(stretches[first], labelled, repeat, longest, slot.Style.Along);
        foreach (var stretch in stretches.Where((_, index) => index != first))
            spans.AddRange(SpansOf(stretch, anchor: null, repeat, longest, slot.Style.Along));

        var keys = new ContentHash(slot.Key).With(scale);
        List<Slot> parts = [.. spans.Select((span, i) => PartOf(slot, line, span, i == 0 ? slot.Key : keys.With(i).Value))];
        return WithOwners(parts, owned.Owners);
    }

    /// <summary>The one that holds the anchor comes first.</summary>
    private static List<(double From, double To)> SpansOf(
        (double From, double To) stretch, double? anchor, double repeat, double longest, Station station)
    {
        var (start, end) = stretch;
        if (anchor is not { } at)
            return repeat == 0 ? [LineIntervals.SpanAt(station, start, end, longest)] : Intervals(start, end, repeat);
        if (repeat == 0)
            return [(Math.Max(start, at - longest / 2), Math.Min(end, at + longest / 2))];

        var from = at - start < repeat ? start : at - repeat / 2;
        var to = end - at < repeat ? end : at + repeat / 2;
        return [(from, to), .. Intervals(start, from, repeat), .. Intervals(to, end, repeat)];
    }

    private static List<(double From, double To)> Intervals(double from, double to, double repeat)
    {
        var count = to > from ? Math.Max(1, (int)Math.Round((to - from) / repeat)) : 0;
        var length = (to - from) / count;
        return [.. Enumerable.Range(0, count).Select(i => (from + i * length, from + (i + 1) * length))];
    }

    private static Slot PartOf(Slot slot, Polyline line, (double From, double To) span, ulong key)
    {
        var part = line.Slice(span.From, span.To);
        var (x, y) = part.At(part.Length / 2);
        return slot with { Key = key, Geometry = part.ToLineString(), X = x, Y = y, Reach = part.Bounds };
    }

    /// <summary>Each feature goes with the parts that it lies near. One that is near none goes with the first.</summary>
    private static List<OwnedSlot> WithOwners(List<Slot> parts, IReadOnlyList<Owner> owners)
    {
        if (owners.Count == 1 || parts.Count == 1)
            return parts.ConvertAll(part => new OwnedSlot(part, owners));

        var index = new RectIndex([.. parts.Select(part => part.Reach.Grow(OwnersMargin))]);
        var shares = parts.ConvertAll(_ => new List<Owner>());
        List<int> found = [];
        foreach (var owner in owners)
        {
            index.Find(Rect.Enclosing(owner.Pieces.Select(piece => Rect.Enclosing(piece))), found);
            foreach (var part in found.DefaultIfEmpty(0))
                shares[part].Add(owner);
        }

        return [.. parts.Select((part, i) => new OwnedSlot(part, shares[i].Count > 0 ? shares[i] : [owners[0]]))];
    }
}
