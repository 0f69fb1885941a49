using MapLabel.Engine.Labels;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Results;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// The account of the user's sentences. Each cell counts the features that they reach, and each block the labels that
/// obey. A map without sentences does none of this.
/// </summary>
internal static class SentenceSteps
{
    public static async Task CountLabelsAsync(
        MapWork work, int block, IEnumerable<SetLabel> labels, CancellationToken cancellation)
    {
        if (!work.HasSentences)
            return;

        // A correction is the user's later word.
        var cited = labels.Where(label => label is { Slot.Style.Citations.Count: > 0, Feature.Correction: null })
            .ToList();
        var slots = cited.ConvertAll(label => label.Slot);
        var related = await work.GatherRelatedAsync(
            new RelatedGatherer(work.Features, work.Styles, slots), cancellation);
        var obedience = new Obedience(RelatedGatherer.Near(related, slots));
        var tally = new SentenceTally();
        cited.ForEach(label => obedience.Count(label, tally));
        await work.Store.PutAsync(WorkNames.Obedience(block), tally, cancellation);
    }

    public static async Task<List<SentenceAccount>> AccountsAsync(MapWork work, CancellationToken cancellation)
    {
        if (!work.HasSentences)
            return [];

        var cells = Enumerable.Range(0, work.Features.Cells.Count).Select(WorkNames.Reach);
        var blocks = work.BlocksOfResult(await work.GetPlanAsync(cancellation)).Select(WorkNames.Obedience);
        var sum = new SentenceTally();
        foreach (var name in cells.Concat(blocks))
            sum.Add(await work.Store.GetAsync<SentenceTally>(name, cancellation));
        await foreach (var account in Accounts.AllAsync(work, cancellation))
        {
            foreach (var omission in account.Verdicts.Select(verdict => verdict.Omission).OfType<Omission>())
                sum.AddOmission(omission);
        }

        sum.Finish();
        return SentenceAccount.Of(work.CitingSheets, sum, await EmptySelections.FindAsync(work, cancellation));
    }
}
