using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>A label of the finished web map.</summary>
internal sealed record WebLabel(FeatureCard Feature, ZoomLabel Label)
{
    public bool IsShownAt(int step) => Label.Ranges[0].From <= step && step < Label.Ranges[^1].Until;

    /// <summary>
    /// The label as it is last set. It lies on the ground of the last zoom, and so has no relations if it ends before.
    /// </summary>
    public SetLabel AtLast()
    {
        var (_, until, pose) = Label.Ranges[^1];
        var (_, style, text) = Label.Slot.Looks[pose.Look];
        var boxes = pose.Placed(pose.Room.Letters, shownScale: 1, scale: 1);
        var placement = new Placement
        {
            Lines = pose.Form.Lines,
            FontSize = pose.Form.FontSize,
            LetterSpacing = pose.Form.LetterSpacing,
            X = pose.X,
            Y = pose.Y,
            Boxes = boxes,
            Fitting = pose.Form.Fitting,
            Position = pose.Position,
            Influence = pose.Influence,
        };
        var slot = Label.Slot with
        {
            Style = until == ZoomRange.Forever ? style : style with { Relations = [] },
            Text = text!,
            Looks = [],
            Reach = Footprint.Of(boxes).Bounds().Union(Rect.At(Label.Slot.X, Label.Slot.Y)),
        };
        return new SetLabel(Feature, slot, placement);
    }
}

/// <summary>Collects the labels once the last level is solved, and says what became of each feature.</summary>
internal static class WebResults
{
    /// <summary>The blocks of the last level, which between them hold every label.</summary>
    public static int[] LastBlocks(WebWork work, MapPlan plan) =>
        [.. Enumerable.Range(0, plan.Blocks.Count)
            .Where(block => LabelExchange.LevelOf(plan.Blocks[block]) == work.Tiles.Range.Last)];

    /// <summary>The block's labels, in the order of their keys. Its verdicts are stored.</summary>
    public static async Task<List<WebLabel>> CollectAsync(WebWork work, int index, CancellationToken cancellation)
    {
        var block = (await work.GetPlanAsync(cancellation)).Blocks[index];
        var copies = await LabelExchange.ReceiveAsync(
            work, index, sender => LabelExchange.LevelOf(sender) == LabelExchange.LevelOf(block), cancellation);

        List<WebLabel> labels = [];
        var verdicts = new Shelf<Verdict>();
        var own = copies.Values.Where(owned => LabelExchange.Holds(work, block, owned.Label.Slot));
        var shownRoots = copies.Values
            .Where(owned => owned.Label.Ranges.Length > 0)
            .Select(owned => owned.Label.Root)
            .ToHashSet();
        foreach (var (label, owners, _, _) in own.OrderBy(owned => owned.Label.Slot.Key))
        {
            var bearer = label.Ranges.Length > 0 ? owners[0].Feature : null;
            if (bearer is not null)
                labels.Add(new WebLabel(bearer, label));

            var reason = bearer is not null || shownRoots.Contains(label.Root) ? OmissionReason.Merged : label.Reason;
            foreach (var (feature, _, _) in owners.Where(owner => !owner.Feature.IsExtra))
            {
                var omission = ReferenceEquals(feature, bearer) ? null : label.Slot.Omit(feature, reason, []);
                verdicts.Add(SlotSteps.RefusalKeyOf(feature), new Verdict(feature.Key, omission, label.Slot.Key, SlotsSeen: 1, Slots: 0));
            }
        }

        var inUsualLanguage = labels.Where(label => label.Feature.Edition == 0);
        await SentenceSteps.CountLabelsAsync(work, index, inUsualLanguage.Select(label => label.AtLast()), cancellation);
        await CorrectionSteps.NoteShownAsync(work, index, labels.Select(label => label.Feature), cancellation);
        await work.Store.PutShelfAsync(WorkNames.Account(index), verdicts, cancellation);
        return labels;
    }

    /// <summary>From the blocks of the last level to the report.</summary>
    public static StoredShuffle<Verdict> VerdictsOf(WebWork work, MapPlan plan)
    {
        var blocks = LastBlocks(work, plan);
        var ranges = Accounts.KeyRanges(blocks.Sum(block => (long)plan.Blocks[block].Slots));
        return new StoredShuffle<Verdict>(work.Store, "verdicts", Array.ConvertAll(blocks, WorkNames.Account), ranges);
    }

    /// <summary>A line's intervals may lie in any block, so the verdicts are joined a share of the features at a time.</summary>
    public static async IAsyncEnumerable<PartAccount> AccountsAsync(
        WebWork work, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var verdicts = VerdictsOf(work, await work.GetPlanAsync(cancellation));
        for (var range = 0; range < verdicts.Readers; range++)
        {
            List<Verdict> all = [.. await verdicts.ReadAsync(range, cancellation)];
            var best = all.GroupBy(verdict => verdict.Feature).Select(feature => feature.Aggregate(VerdictJoiner.Better));
            yield return new PartAccount(all.Count(verdict => verdict.Omission is null), [.. best.OrderBy(verdict => verdict.Feature)], []);
        }
    }
}
