using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Results;
using MapLabel.Engine.Slots;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>A map at one scale. All blocks are labelled side by side, and then their seams are stitched.</summary>
internal class SheetWork(
    IFeatureStore features, StyleResolver styles, SolveOptions options, FontLibrary fonts, IWorkStore store)
    : MapWork(features, styles, options, fonts, store)
{
    public override bool HasOneScale => true;

    public override bool IsShown(MapFeature feature) => feature.Style.IsShownAt(Features.Frame.Zoom);

    public override MapFeature SizedFor(MapFeature area, double size) =>
        area.Style.MaxFontSize is null ? area : area with { Style = AreaSlots.GrownFor(area.Style, size) };

    public override MapFeature? WhileLongEnough(MapFeature line, double length) =>
        length >= line.Style.MinLength ? line : null;

    public override MapFeature Labelled(MapFeature stored, MapFeature styled, Func<MapFeature, MapFeature>? recast) =>
        recast is null ? styled : recast(styled);

    public override (Shelf<OwnedSlot> Slots, ZoomSummary? Zoomed) Deal(IEnumerable<OwnedSlot> made)
    {
        var slots = new Shelf<OwnedSlot>();
        foreach (var owned in made)
            slots.Add(Grid.TileOf(owned.Slot), owned);
        return (slots, null);
    }

    public override List<Block> PlanBlocks(SlotSummary[] summaries, ILookup<long, SlotRank> leaders) =>
        SheetPlanner.Blocks(this, summaries, leaders);

    public override IReadOnlyList<MapFeature> InEachStyle(MapFeature stored) => [Styles.Apply(stored)];

    public override IEnumerable<int> BlocksOfResult(MapPlan plan) => Enumerable.Range(0, plan.Blocks.Count);

    protected override PlanShape StepsOf(MapPlan plan)
    {
        int[] all = [.. Enumerable.Range(0, plan.Blocks.Count)];
        return new PlanShape(Parts: all.Length, LabelRounds: [all], SeamRounds: plan.InRounds(), Cuts: 0);
    }

    public override Task<SolveWork> SolveAsync(int block, IEnumerable<Hint> hints, CancellationToken cancellation) =>
        BlockSolver.SolveAsync(this, block, hints, cancellation);

    public override async IAsyncEnumerable<PartAccount> AccountsOfSlotsAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var plan = await GetPlanAsync(cancellation);
        var joiner = new VerdictJoiner();
        for (var block = 0; block < plan.Blocks.Count; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            var account = await Store.GetAsync<PartAccount>(WorkNames.Account(block), cancellation);
            yield return account with { Verdicts = [.. account.Verdicts.Select(joiner.Add).OfType<Verdict>()] };
        }
    }
}
