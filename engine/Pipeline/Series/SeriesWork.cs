using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>
/// A map at one scale on many pages. Each page makes its own slots and is one block, without seams. Its number
/// stands where a sheet has a tile's. The cells only account for the features that are on no page.
/// </summary>
internal sealed class SeriesWork(
    IFeatureStore features, IReadOnlyList<MapPage> pages, StyleResolver styles, SolveOptions options,
    FontLibrary fonts, IWorkStore store)
    : SheetWork(features, styles, options, fonts, store)
{
    private readonly RectIndex frames = new([.. pages.Select(page => page.Neatline)]);

    /// <summary>In their order. Some may turn out blank.</summary>
    public IReadOnlyList<MapPage> Pages => pages;

    public override int Sources => SourceOf(pages.Count);

    public int SourceOf(int page) => base.Sources + page;

    public PageWork WorkOn(int page) => new(this, new PageFeatures(Features, pages[page]), Store)
    {
        CitingSheets = CitingSheets,
        Corrections = Corrections,
    };

    /// <summary>How many pages give the feature a verdict.</summary>
    public int CountPagesOf(MapFeature feature)
    {
        List<int> found = [];
        frames.Find(Rect.Of(feature.Geometry), found);
        return found.Count;
    }

    /// <summary>The pages that are not blank. The first of them has the number 1.</summary>
    public async Task<List<int>> PrintedAsync(CancellationToken cancellation)
    {
        var plan = await GetPlanAsync(cancellation);
        return [.. Enumerable.Range(0, pages.Count).Where(page => plan.Blocks[page].Tiles > 0)];
    }

    public override void AddSlots(SlotMaker maker, MapFeature named)
    {
        if (CountPagesOf(named) == 0)
            maker.Refused.Add(SlotMaker.Refusal(named, OmissionReason.OutsideFrame));
    }

    public override List<Block> PlanBlocks(SlotSummary[] summaries, ILookup<long, SlotRank> leaders)
    {
        Block BlockOf(MapPage page, int index)
        {
            var demand = summaries[SourceOf(index)].Tiles;
            return new Block(index, index, demand.Count, demand.Sum(tile => tile.Slots))
            {
                Zone = page.Paper,
                WantsAreaAdvice = demand.Any(tile => tile.WantsAreaAdvice),
                Leaders = leaders[index].Count(),
            };
        }

        return [.. pages.Select(BlockOf)];
    }

    public override Task<SolveWork> SolveAsync(int block, IEnumerable<Hint> hints, CancellationToken cancellation) =>
        WorkOn(block).SolveAsync(block, hints, cancellation);

    /// <summary>A feature on several pages gets the best of their verdicts.</summary>
    public override async IAsyncEnumerable<PartAccount> AccountsOfSlotsAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var joiner = new VerdictJoiner();
        for (var page = 0; page < pages.Count; page++)
        {
            cancellation.ThrowIfCancellationRequested();
            var account = await Store.GetAsync<PartAccount>(WorkNames.Account(page), cancellation);
            var refused = await Store.GetAsync<PartAccount>(WorkNames.PageRefusals(page), cancellation);
            var ledger = await Store.GetAsync<PageLedger>(WorkNames.Ledger(page), cancellation);

            Verdict OfOnePage(Verdict verdict) =>
                verdict with { SlotsSeen = 1, Slots = ledger.Spans.GetValueOrDefault(verdict.Feature, 1) };
            var verdicts = account.Verdicts.Concat(refused.Verdicts).Select(OfOnePage);
            yield return account with { Verdicts = [.. verdicts.Select(joiner.Add).OfType<Verdict>()] };
        }
    }
}
