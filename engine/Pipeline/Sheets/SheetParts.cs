using MapLabel.Engine.Labels;
using MapLabel.Engine.Results;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>Makes each block's part of a sheet.</summary>
internal static class SheetParts
{
    /// <param name="keepsLabels">Whether the whole map will be wanted at once, by <see cref="WholeMap"/>.</param>
    public static async Task<MapPart> AssembleAsync(
        MapWork work, int block, bool keepsLabels, CancellationToken cancellation)
    {
        var (slots, own) = await BlockView.GetAsync(work, block, round: int.MaxValue, cancellation);
        var part = PartAssembler.Assemble(slots[..own], slots[own..]);
        await SentenceSteps.CountLabelsAsync(work, block, slots.Take(own).SelectMany(LabelOf), cancellation);
        var labels = part.Labels.Concat(part.Account.Keyed);
        await CorrectionSteps.NoteShownAsync(work, block, labels.Select(label => label.Feature), cancellation);
        var covered = await CoveredSymbols.FindAsync(work, labels, cancellation);
        await work.Store.PutAsync(WorkNames.Account(block), part.Account with { Covered = covered }, cancellation);
        if (keepsLabels)
            await work.Store.PutAsync(WorkNames.Labels(block), part.Labels.ToArray(), cancellation);
        return part;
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

    private static SetLabel[] LabelOf(SolvedSlot solved) => solved.Answer.Placement is { } placement
        ? [new SetLabel(solved.BearerOf(placement), solved.Slot, placement)]
        : [];
}
