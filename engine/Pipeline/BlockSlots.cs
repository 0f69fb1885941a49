using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>Fetches a block's slots, in an order that depends on their content alone.</summary>
internal static class BlockSlots
{
    public static async Task<OwnedSlot[]> GetAsync(MapWork work, int index, CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var block = plan.Blocks[index];
        var shares = await Transfers.SelectAsync(
            block.Sources,
            source => work.Store.GetRangeAsync<OwnedSlot>(WorkNames.Slots(source), block.FirstTile, block.LastTile, cancellation));

        var merged = plan.MergedSources.Count == 0
            ? []
            : await MapShuffles.OfSlots(work, plan).ReadAsync(index, cancellation);

        OwnedSlot[] slots = [.. shares.SelectMany(share => share), .. merged];
        Array.Sort(Array.ConvertAll(slots, owned => owned.Slot.Key), slots);
        PartTwins(slots);
        return plan.Limits.Count == 0 ? slots : Array.ConvertAll(slots, owned => LabelLimits.Applied(plan.Limits, owned));
    }

    /// <summary>Slots with one key stand on one spot. They are told apart by their ids, and take the keys that follow.</summary>
    private static void PartTwins(OwnedSlot[] slots)
    {
        var start = 0;
        while (start < slots.Length)
        {
            var key = slots[start].Slot.Key;
            var end = start + 1;
            while (end < slots.Length && slots[end].Slot.Key == key)
                end++;

            if (end - start > 1)
                slots.AsSpan(start..end).Sort(ByOwner);
            for (var twin = start + 1; twin < end; twin++)
                slots[twin] = slots[twin] with { Slot = slots[twin].Slot with { Key = ++key } };
            start = end;
        }
    }

    private static int ByOwner(OwnedSlot a, OwnedSlot b)
    {
        var (first, second) = (a.Owners[0].Feature, b.Owners[0].Feature);
        var order = string.CompareOrdinal(first.Id, second.Id);
        return order != 0 ? order : first.Key.CompareTo(second.Key);
    }
}
