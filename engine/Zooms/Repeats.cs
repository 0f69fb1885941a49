using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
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
        if (slot.Kind != FeatureKind.Line || slot.Pin is not null || slot.Geometry.Length <= (anchor is null ? longest : 0.7 * longest))
            return [owned];

        var line = Polyline.PartsOf(slot.Geometry).First();
        var middle = anchor is var (x, y) ? line.Locate(x, y).Along : line.Length / 2;
        if (repeat == 0)
        {
            var window = (From: Math.Max(0, middle - longest / 2), To: Math.Min(line.Length, middle + longest / 2));
            return [owned with { Slot = PartOf(slot, line, window, slot.Key) }];
        }

        var spans = anchor is null ? Intervals(0, line.Length, repeat) : Round(middle, line.Length, repeat);
        var keys = new ContentHash(slot.Key).With(scale);
        List<Slot> parts = [.. spans.Select((span, i) => PartOf(slot, line, span, i == 0 ? slot.Key : keys.With(i).Value))];
        return WithOwners(parts, owned.Owners);
    }

    private static List<(double From, double To)> Round(double anchor, double length, double repeat)
    {
        var from = anchor < repeat ? 0 : anchor - repeat / 2;
        var to = length - anchor < repeat ? length : anchor + repeat / 2;
        return [(from, to), .. Intervals(0, from, repeat), .. Intervals(to, length, repeat)];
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
            index.Find(Rect.Enclosing(owner.Pieces.Select(piece => piece.Bounds)), found);
            foreach (var part in found.DefaultIfEmpty(0))
                shares[part].Add(owner);
        }

        return [.. parts.Select((part, i) => new OwnedSlot(part, shares[i].Count > 0 ? shares[i] : [owners[0]]))];
    }
}
