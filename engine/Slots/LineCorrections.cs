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
/// Lets each correction take the place of one of a street's slots on a sheet. The street keeps its other labels.
/// </summary>
internal static class LineCorrections
{
    /// <returns>The slots that remain, and the corrected ones.</returns>
    public static List<StreetSlot> Apply(SlotMaker maker, List<MapFeature> lines, List<StreetSlot> plain)
    {
        List<StreetSlot> slots = [.. plain];
        foreach (var (line, correction) in InOrder(maker, lines))
        {
            var origin = correction.Origin() ?? MiddleOf(lines[line]);
            var street = plain.FindAll(slot => slot.Members.Contains(line));
            if (street.MinBy(slot => Distance(slot.Slot, origin)) is not { } meant)
                continue;

            var corrected = correction.Hides ? null : maker.Corrected.Apply(meant.Lead, meant.Slot, correction);
            if (corrected is null && !correction.Hides)
                continue;
            if (maker.Frame.Contains(origin.X, origin.Y))
                slots.Remove(meant);
            if (corrected is not null)
                slots.Add(meant with { Slot = corrected, Shares = SharesOf(meant, line), Correction = correction });
            else
                slots.RemoveAll(slot => street.Contains(slot) && WouldStandIn(slot.Slot, origin));
        }

        return slots;
    }

    /// <summary>Those of the labels within the frame, each with its line's place among its namesakes.</summary>
    public static IEnumerable<(int Line, Correction Correction)> InOrder(SlotMaker maker, List<MapFeature> lines) =>
        from line in lines.Index()
        from correction in line.Item.OwnCorrections()
        where maker.Corrected.IsInFrame(correction, FeatureKind.Line)
        orderby correction.Number
        select (line.Index, correction);

    public static Spot MiddleOf(MapFeature line)
    {
        var longest = Polyline.PartsOf(line.Geometry).MaxBy(part => part.Length)!;
        var (x, y) = longest.At(longest.Length / 2);
        return new Spot(x, y);
    }

    public static double Distance(Slot slot, Spot spot) => slot.Pin is { } pin
        ? Plane.Length(pin.X - spot.X, pin.Y - spot.Y)
        : Polyline.PartsOf(slot.Geometry).Min(part => part.Locate(spot.X, spot.Y).Off);

    /// <summary>The corrected line comes first, and so bears the label.</summary>
    public static List<LineShare> SharesOf(StreetSlot meant, int line) =>
        [.. meant.Shares.Select(share => share.Line).Prepend(line).Distinct().Select(each => new LineShare(each, []))];

    /// <summary>Whether only the hidden label had kept the slot from showing the same name close by.</summary>
    private static bool WouldStandIn(Slot slot, Spot hidden) =>
        slot is { WasInEarlierResult: true, Earlier: null, Pin: null }
        && Distance(slot, hidden) < slot.Width / 2 + slot.Style.DuplicateDistance;
}
