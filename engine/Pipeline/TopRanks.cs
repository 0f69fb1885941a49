using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>So many of a layer's slots are of one tier.</summary>
internal sealed record TierCount(string Layer, Rank Tier, long Slots);

/// <summary>Finds the names that a reader looks for first: the highest tiers of each layer that has rank.</summary>
internal static class TopRanks
{
    // Whole tiers are taken, from the top, while they come to no more than so many names and this share of the layer.
    private const int MostNames = 40;
    private const double MostShare = 0.1;

    public static List<TierCount> Count(IEnumerable<OwnedSlot> slots)
    {
        var counts = slots.CountBy(owned => (owned.Owners[0].Feature.Layer, Tier: owned.Slot.Rank.Tier()));
        return [.. counts.Select(count => new TierCount(count.Key.Layer, count.Key.Tier, count.Value))];
    }

    /// <summary>For each layer, the last of its top tiers, with the slots of them all.</summary>
    public static List<TierCount> Settle(IEnumerable<TierCount> ofSources) =>
    [
        .. ofSources.GroupBy(count => count.Layer)
            .OrderBy(layer => layer.Key, StringComparer.Ordinal)
            .Select(TopOf)
            .OfType<TierCount>(),
    ];

    private static TierCount? TopOf(IGrouping<string, TierCount> layer)
    {
        var all = layer.Sum(count => count.Slots);
        TierCount? top = null;
        foreach (var tier in layer.GroupBy(count => count.Tier).OrderByDescending(tier => tier.Key))
        {
            // The highest tier is on top however large it is, unless it is most of the layer.
            var most = top is null ? all / 2 : Math.Min(MostNames, MostShare * all);
            var slots = (top?.Slots ?? 0) + tier.Sum(count => count.Slots);
            if (slots > most)
                break;
            top = new TierCount(layer.Key, tier.Key, slots);
        }

        return top;
    }
}
