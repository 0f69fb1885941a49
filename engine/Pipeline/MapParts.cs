using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Results;

namespace MapLabel.Engine.Pipeline;

/// <summary>Makes each block's part of the result, and reads the parts back as streams, in an order that their content fixes.</summary>
internal static class MapParts
{
    private const int RefusalsAtOnce = 50_000;

    /// <param name="keepsLabels">Whether the whole map will be wanted at once, by <see cref="WholeMap"/>.</param>
    public static async Task<MapPart> AssembleAsync(MapWork work, int block, bool keepsLabels, CancellationToken cancellation)
    {
        var (slots, own) = await BlockView.GetAsync(work, block, round: int.MaxValue, cancellation);
        var part = PartAssembler.Assemble(slots[..own], slots[own..]);

        await work.Store.PutAsync(WorkNames.Account(block), part.Account, cancellation);
        if (keepsLabels)
            await work.Store.PutAsync(WorkNames.Labels(block), part.Labels.ToArray(), cancellation);
        return part;
    }

    /// <summary>Accounts that hold each named feature once, with a verdict on all of its slots.</summary>
    public static async IAsyncEnumerable<PartAccount> AccountsAsync(MapWork work, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var joiner = new VerdictJoiner();
        if (work.Zooms is not null)
        {
            await foreach (var account in WebResults.AccountsAsync(work, cancellation))
                yield return account;
        }

        for (var block = 0; work.Zooms is null && block < plan.Blocks.Count; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            var account = await work.Store.GetAsync<PartAccount>(WorkNames.Account(block), cancellation);
            yield return account with { Verdicts = [.. account.Verdicts.Select(joiner.Add).OfType<Verdict>()] };
        }

        foreach (var (firstKey, lastKey) in Helpings(plan.Refusals.Sum()))
            yield return new PartAccount(Labels: 0, await RefusalsAsync(work, plan, firstKey, lastKey, cancellation), []);
    }

    /// <summary>The labels that are key numbers, in the order of those.</summary>
    public static async Task<List<Label>> KeyedAsync(MapWork work, CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        List<Label> keyed = [];
        for (var block = 0; plan.MayHaveKeys && block < plan.Blocks.Count; block++)
            keyed.AddRange((await work.Store.GetAsync<PartAccount>(WorkNames.Account(block), cancellation)).Keyed);
        return KeyNumbers.Number(keyed, work.Fonts);
    }

    /// <summary>Cuts the keys of so many features into ranges that are small enough to hold.</summary>
    public static IEnumerable<(int FirstKey, int LastKey)> Helpings(long features)
    {
        var helpings = (int)Math.Min(SlotSteps.RefusalKeys, features / RefusalsAtOnce + 1);
        for (var helping = 0; helping < helpings; helping++)
            yield return (helping * SlotSteps.RefusalKeys / helpings, (helping + 1) * SlotSteps.RefusalKeys / helpings - 1);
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

    private static async Task<List<Verdict>> RefusalsAsync(
        MapWork work, MapPlan plan, int firstKey, int lastKey, CancellationToken cancellation)
    {
        var shares = await Transfers.SelectAsync(
            [.. Enumerable.Range(0, plan.Refusals.Count).Where(source => plan.Refusals[source] > 0)],
            source => work.Store.GetRangeAsync<Omission>(WorkNames.Refusals(source), firstKey, lastKey, cancellation));

        List<Omission> refusals = [.. shares.SelectMany(share => share)];
        refusals.Sort(ByFeature);
        return refusals.ConvertAll(refusal => new Verdict(refusal.Feature.Key, refusal, Slot: 0, SlotsSeen: 0, Slots: 0));
    }

    private static int ByFeature(Omission a, Omission b)
    {
        var order = UnnamedFeatures.Compare(a.Feature.Layer, a.Feature.Id, b.Feature.Layer, b.Feature.Id);
        return order != 0 ? order : a.Feature.Key.CompareTo(b.Feature.Key);
    }
}
