using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>The slots of one layer that share a <c>maxLabels</c>.</summary>
/// <param name="Highest">The highest first, and no more than may be tried.</param>
internal sealed record LabelLimit(string Layer, int Most, IReadOnlyList<SlotRank> Highest);

/// <summary>Holds a limit over the whole map: each source names its highest slots, and the plan finds the last that is tried.</summary>
internal static class LabelLimits
{
    public static List<LabelLimit> Of(IEnumerable<OwnedSlot> slots) =>
    [
        .. slots.Where(IsLimited)
            .GroupBy(owned => (owned.Owners[0].Feature.Layer, Most: owned.Slot.Style.MaxLabels!.Value), RankOf)
            .Select(ranks => new LabelLimit(ranks.Key.Layer, ranks.Key.Most, [.. ranks.Order().Take(ranks.Key.Most)])),
    ];

    public static List<LabelLimit> Settle(IEnumerable<LabelLimit> ofSources) =>
    [
        .. ofSources.GroupBy(limit => (limit.Layer, limit.Most)).Select(same => same.First() with
        {
            Highest = [.. same.SelectMany(limit => limit.Highest).Order().Take(same.Key.Most).TakeLast(1)],
        }),
    ];

    public static OwnedSlot Applied(IReadOnlyList<LabelLimit> settled, OwnedSlot owned)
    {
        if (!IsLimited(owned))
            return owned;
        var limit = settled.First(each => each.Layer == owned.Owners[0].Feature.Layer && each.Most == owned.Slot.Style.MaxLabels);
        var isTried = limit.Highest is [var last] && RankOf(owned).CompareTo(last) <= 0;
        return isTried ? owned : owned with { Slot = owned.Slot with { IsOverLimit = true } };
    }

    private static bool IsLimited(OwnedSlot owned) =>
        owned.Slot is { Style.MaxLabels: not null, Pin: null, IsDemanded: false };

    private static SlotRank RankOf(OwnedSlot owned) => SlotRank.Of(owned.Slot, tile: 0);
}
