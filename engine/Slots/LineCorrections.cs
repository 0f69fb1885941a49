using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>One line's part in a slot.</summary>
/// <param name="Line">Its place among its namesakes.</param>
internal sealed record LineShare(int Line, Polyline[] Pieces);

/// <summary>A slot of a street, before it is known how many slots each of its lines has.</summary>
/// <param name="Lead">The line that gives the street its style.</param>
/// <param name="Members">All of the street's lines.</param>
internal sealed record StreetSlot(Slot Slot, List<LineShare> Shares, MapFeature Lead, int[] Members)
{
    /// <summary>It was made to the line of the first share.</summary>
    public Correction? Correction { get; init; }
}

/// <summary>
/// Lets each correction take the place of one of a street's slots. The street keeps its other labels.
/// </summary>
internal static class LineCorrections
{
    /// <summary>On a web map, a corrected label frees so many of its widths of the line to each side.</summary>
    private const double WidthsFreed = 1.5;

    /// <returns>The slots that remain, and the corrected ones.</returns>
    public static List<StreetSlot> Apply(SlotMaker maker, List<MapFeature> lines, List<StreetSlot> plain)
    {
        var corrections = lines.Index()
            .SelectMany(
                line => line.Item.OwnCorrections().Select(correction => (Line: line.Index, Correction: correction)))
            .Where(each => maker.Corrected.IsInFrame(each.Correction, FeatureKind.Line))
            .OrderBy(each => each.Correction.Number);

        List<StreetSlot> slots = [.. plain];
        foreach (var (line, correction) in corrections)
        {
            var origin = correction.Origin() ?? MiddleOf(lines[line]);
            var street = plain.FindAll(slot => slot.Members.Contains(line));
            if (street.MinBy(slot => Distance(slot.Slot, origin)) is not { } meant)
                continue;

            var corrected = correction.Hides ? null : maker.Corrected.Apply(meant.Lead, meant.Slot, correction);
            if (corrected is null && !correction.Hides)
                continue;
            if (maker.Frame.Contains(origin.X, origin.Y))
                Vacate(slots, meant, origin, isWhole: maker.Rules.HasOneScale || corrected is { Pin: null });
            if (corrected is not null)
                slots.Add(meant with { Slot = corrected, Shares = SharesOf(meant, line), Correction = correction });
            else
                slots.RemoveAll(slot => street.Contains(slot) && WouldStandIn(slot.Slot, origin));
        }

        return slots;
    }

    private static Spot MiddleOf(MapFeature line)
    {
        var longest = Polyline.PartsOf(line.Geometry).MaxBy(part => part.Length)!;
        var (x, y) = longest.At(longest.Length / 2);
        return new Spot(x, y);
    }

    private static double Distance(Slot slot, Spot spot) => slot.Pin is { } pin
        ? Plane.Length(pin.X - spot.X, pin.Y - spot.Y)
        : Polyline.PartsOf(slot.Geometry).Min(part => part.Locate(spot.X, spot.Y).Off);

    /// <summary>Whether only the hidden label had kept the slot from showing the same name close by.</summary>
    private static bool WouldStandIn(Slot slot, Spot hidden) =>
        slot is { WasInEarlierResult: true, Earlier: null, Pin: null }
        && Distance(slot, hidden) < slot.Width / 2 + slot.Style.DuplicateDistance;

    /// <summary>The corrected line comes first, and so bears the label.</summary>
    private static List<LineShare> SharesOf(StreetSlot meant, int line) =>
        [.. meant.Shares.Select(share => share.Line).Prepend(line).Distinct().Select(each => new LineShare(each, []))];

    /// <summary>A web map's slot is a whole line, of which the rest is still to be named.</summary>
    private static void Vacate(List<StreetSlot> slots, StreetSlot meant, Spot origin, bool isWhole)
    {
        if (isWhole || meant.Slot.Pin is not null || meant.Slot.Style.Repeat <= 0)
        {
            slots.Remove(meant);
            return;
        }

        var present = slots.Where(slot => slot.Correction is null && slot.Members == meant.Members);
        if (present.MinBy(slot => Distance(slot.Slot, origin)) is not { } cut)
            return;

        slots.Remove(cut);
        var line = Polyline.PartsOf(cut.Slot.Geometry).First();
        var at = line.Locate(origin.X, origin.Y).Along;
        var half = Math.Max(WidthsFreed * cut.Slot.Width, cut.Slot.Style.Repeat / 2);
        foreach (var (from, to) in (ReadOnlySpan<(double, double)>)[(0, at - half), (at + half, line.Length)])
        {
            if (to - from > cut.Slot.Width)
                slots.Add(cut with { Slot = On(cut.Slot, line.Slice(from, to)) });
        }
    }

    private static Slot On(Slot slot, Polyline stretch)
    {
        var (x, y) = stretch.At(stretch.Length / 2);
        return slot with { Geometry = stretch.ToLineString(), X = x, Y = y };
    }
}
