using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>
/// A map over a range of zooms. Its blocks are labelled from the coarsest on, each handing its labels down.
/// </summary>
internal sealed class WebWork(
    IFeatureStore features, ZoomStyles zooms, SolveOptions options, FontLibrary fonts, IWorkStore store)
    : MapWork(features, zooms.AtLastZoom, options, fonts, store)
{
    /// <summary>The name of a large area grows after so many steps.</summary>
    private const int StepsPerSize = ZoomRange.HalfZoom;

    public ZoomStyles Zooms => zooms;

    public ZoomRange Range => zooms.Range;

    public WebTiles Tiles { get; } = new(zooms.Range, options.TileSize);

    /// <summary>By edition. Empty if the names are only taken as they are.</summary>
    public IReadOnlyList<string> Languages { get; init; } = [];

    /// <summary>The editions that an earlier result lacks, and that are therefore placed afresh.</summary>
    public IReadOnlyList<int> NewEditions { get; init; } = [];

    /// <summary>Whether the features themselves are cut into tiles too.</summary>
    public bool HasBaseMap { get; init; } = true;

    public int CellsOfBaseMap => HasBaseMap ? Features.Cells.Count : 0;

    public override bool HasOneScale => false;

    public override bool IsShown(MapFeature feature) => feature.Looks.Count > 0;

    /// <summary>Each size is a look of its own.</summary>
    public override MapFeature SizedFor(MapFeature area, double size)
    {
        if (area.Looks.All(look => look.Style.MaxFontSize is null))
            return area;

        List<ZoomLook> looks = [];
        foreach (var (index, look) in area.Looks.Index())
        {
            var until = index + 1 < area.Looks.Count ? area.Looks[index + 1].From : ZoomRange.StartOf(Range.Last) + 1;
            for (var step = look.From; step < until; step += StepsPerSize - step % StepsPerSize)
            {
                var style = AreaSlots.GrownFor(look.Style, size * Math.Pow(Range.ScaleAt(step), 2));
                if (step == look.From || (look.Text is not null && style.FontSize > looks[^1].Style.FontSize))
                    looks.Add(look with { From = step, Style = style });
            }
        }

        return area with { Looks = looks, Style = looks.FindLast(look => look.Text is not null)!.Style };
    }

    public override MapFeature? WhileLongEnough(MapFeature line, double length)
    {
        for (var index = 0; index < line.Looks.Count && line.Looks[index].Text is not null; index++)
        {
            var look = line.Looks[index];
            var until = index + 1 < line.Looks.Count ? line.Looks[index + 1].From : ZoomRange.StartOf(Range.Last) + 1;
            for (var step = look.From; step < until; step += ZoomRange.HalfZoom - step % ZoomRange.HalfZoom)
            {
                if (length * Range.ScaleAt(step) >= look.Style.MinLength)
                    return line with { Looks = [look with { From = step }, .. line.Looks.Skip(index + 1)] };
            }
        }

        return null;
    }

    public override List<Slot> CutAtEarlierLabels(Slot line, List<EarlierLabel> labels) =>
        EarlierRepeats.Cut(line, labels, Range);

    public override bool MayGiveText(FeatureClass sort) => zooms.MayGiveText(sort);

    public override MapFeature Labelled(MapFeature stored, MapFeature styled, Func<MapFeature, MapFeature>? recast) =>
        stored.Looks.Count > 0 ? stored : zooms.Apply(stored, recast);

    public override IEnumerable<MapFeature> InEditions(IEnumerable<MapFeature> stored) =>
        Languages.Count == 0 ? stored : stored.SelectMany(InEditions);

    /// <summary>Null if the feature belongs to another edition.</summary>
    public MapFeature? InEdition(MapFeature stored, int edition)
    {
        // A publisher's layer has set its text already, once for each edition.
        if (stored.Looks.Count > 0 || Languages.Count == 0)
            return stored.Edition == edition ? stored : null;

        var feature = NewEditions.Contains(edition) ? stored with { Earlier = null } : stored;
        return Editions.Of(feature, Languages[edition], edition);
    }

    public override (Shelf<OwnedSlot> Slots, ZoomSummary? Zoomed) Deal(IEnumerable<OwnedSlot> made) =>
        WebDealer.Deal(this, made);

    public override List<Block> PlanBlocks(SlotSummary[] summaries, ILookup<long, SlotRank> leaders) =>
        WebPlanner.Blocks(this, summaries, leaders);

    public override IReadOnlyList<MapFeature> InEachStyle(MapFeature stored) =>
        Array.ConvertAll(zooms.StylesOf(stored), span => span.Feature);

    public override IEnumerable<int> BlocksOfResult(MapPlan plan) => WebResults.LastBlocks(this, plan);

    protected override PlanShape StepsOf(MapPlan plan)
    {
        var cuts = CellsOfBaseMap + WebResults.LastBlocks(this, plan).Length;
        return new PlanShape(Parts: null, LabelRounds: plan.InRounds(), SeamRounds: [], cuts);
    }

    public override IReadOnlyList<IMerges> LastShuffles(MapPlan plan) => [WebResults.VerdictsOf(this, plan)];

    public override Task<SolveWork> SolveAsync(int block, IEnumerable<Hint> hints, CancellationToken cancellation) =>
        WebBlock.SolveAsync(this, block, hints, cancellation);

    public override IAsyncEnumerable<PartAccount> AccountsOfSlotsAsync(CancellationToken cancellation) =>
        WebResults.AccountsAsync(this, cancellation);

    private IEnumerable<MapFeature> InEditions(MapFeature stored) =>
        Enumerable.Range(0, Languages.Count).Select(edition => InEdition(stored, edition)).OfType<MapFeature>();
}
