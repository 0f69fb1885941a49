using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>A label of the finished web map.</summary>
internal sealed record WebLabel(FeatureCard Feature, ZoomLabel Label)
{
    public bool IsShownAt(int step) => Label.Stages[0].From <= step && step < Label.Stages[^1].Until;
}

/// <summary>Collects the labels once the last level is solved, and says what became of each feature.</summary>
internal static class WebResults
{
    /// <summary>The blocks of the last level, which between them hold every label.</summary>
    public static int[] LastBlocks(MapWork work, MapPlan plan) =>
        [.. Enumerable.Range(0, plan.Blocks.Count).Where(block => LabelMail.LevelOf(plan.Blocks[block]) == work.WebTiles!.Range.Last)];

    /// <summary>The block's labels, in the order of their keys. Its verdicts are stored.</summary>
    public static async Task<List<WebLabel>> CollectAsync(MapWork work, int index, CancellationToken cancellation)
    {
        var block = (await work.GetPlanAsync(cancellation)).Blocks[index];
        var copies = await LabelMail.ReceiveAsync(
            work, index, sender => LabelMail.LevelOf(sender) == LabelMail.LevelOf(block), cancellation);

        List<WebLabel> labels = [];
        var verdicts = new Shelf<Verdict>();
        var own = copies.Values.Where(owned => LabelMail.Holds(work, block, owned.Label.Slot));
        foreach (var (label, owners, _, _) in own.OrderBy(owned => owned.Label.Slot.Key))
        {
            var bearer = label.Stages.Count > 0 ? owners[0].Feature : null;
            if (bearer is not null)
                labels.Add(new WebLabel(bearer, label));

            var reason = bearer is not null || label.IsRepeat ? OmissionReason.Merged : label.Reason;
            foreach (var (feature, _, _) in owners.Where(owner => !owner.Feature.Style.IsExtra))
            {
                var omission = ReferenceEquals(feature, bearer) ? null : new Omission(feature, reason, label.Slot.X, label.Slot.Y, []);
                verdicts.Add(SlotSteps.RefusalKeyOf(feature), new Verdict(feature.Key, omission, label.Slot.Key, SlotsSeen: 1, Slots: 0));
            }
        }

        await work.Store.PutShelfAsync(WorkNames.Account(index), verdicts, cancellation);
        return labels;
    }

    /// <summary>A line's intervals may lie in any block, so the verdicts are joined a share of the features at a time.</summary>
    public static async IAsyncEnumerable<PartAccount> AccountsAsync(MapWork work, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var plan = await work.GetPlanAsync(cancellation);
        var blocks = LastBlocks(work, plan);
        foreach (var (firstKey, lastKey) in MapParts.Helpings(blocks.Sum(block => (long)plan.Blocks[block].Slots)))
        {
            var shares = await Transfers.SelectAsync(
                blocks, block => work.Store.GetRangeAsync<Verdict>(WorkNames.Account(block), firstKey, lastKey, cancellation));
            List<Verdict> all = [.. shares.SelectMany(share => share)];
            var best = all.GroupBy(verdict => verdict.Feature).Select(feature => feature.Aggregate(VerdictJoiner.Better));
            yield return new PartAccount(all.Count(verdict => verdict.Omission is null), [.. best.OrderBy(verdict => verdict.Feature)], []);
        }
    }
}
