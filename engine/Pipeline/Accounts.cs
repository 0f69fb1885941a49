using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;

namespace MapLabel.Engine.Pipeline;

/// <summary>Reads back what became of each feature, as a stream, in an order that the content fixes.</summary>
internal static class Accounts
{
    private const int RefusalsAtOnce = 50_000;

    /// <summary>Accounts that hold each named feature once.</summary>
    public static async IAsyncEnumerable<PartAccount> AllAsync(
        MapWork work, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var account in work.AccountsOfSlotsAsync(cancellation))
            yield return account;

        var plan = await work.GetPlanAsync(cancellation);
        var refusals = MapShuffles.OfRefusals(work, plan);
        for (var range = 0; range < refusals.Readers; range++)
            yield return new PartAccount(Labels: 0, VerdictsOn([.. await refusals.ReadAsync(range, cancellation)]), []);
    }

    /// <summary>Cuts the keys of so many features into ranges that are small enough to hold.</summary>
    public static KeyRange[] KeyRanges(long features)
    {
        var ranges = (int)Math.Min(SlotSteps.RefusalKeys, features / RefusalsAtOnce + 1);
        int FirstKeyOf(int range) => range * SlotSteps.RefusalKeys / ranges;
        return [.. Enumerable.Range(0, ranges).Select(range => new KeyRange(FirstKeyOf(range), FirstKeyOf(range + 1) - 1))];
    }

    public static async Task<UnnamedFeatures> UnnamedAsync(MapWork work, CancellationToken cancellation)
    {
        var all = new UnnamedFeatures();
        for (var cell = 0; cell < work.Features.Cells.Count; cell++)
        {
            var some = await work.Store.GetAsync<UnnamedFeatures>(WorkNames.Unnamed(cell), cancellation);
            all.Count += some.Count;
            foreach (var feature in some.Trim())
                all.Offer(feature);
        }

        return all;
    }

    private static List<Verdict> VerdictsOn(List<Omission> refusals)
    {
        refusals.Sort(ByFeature);
        return refusals.ConvertAll(
            refusal => new Verdict(refusal.Feature.Key, refusal, Slot: 0, SlotsSeen: 0, Slots: 0));
    }

    private static int ByFeature(Omission a, Omission b)
    {
        var order = UnnamedFeatures.Compare(a.Feature.Layer, a.Feature.Id, b.Feature.Layer, b.Feature.Id);
        return order != 0 ? order : a.Feature.Key.CompareTo(b.Feature.Key);
    }
}
