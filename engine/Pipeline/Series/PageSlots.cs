using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Predicate;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>
/// The step that makes one page's slots. It takes a sheet's steps over the page's features, so lines and areas are
/// cut at the page's frame, and each page names its own part of them.
/// </summary>
internal sealed class PageSlots
{
    /// <summary>In px. A store keeps bounds less exactly than geometry.</summary>
    private const double BoundsSlack = 1;

    private readonly List<OwnedSlot> slots = [];
    private readonly List<Omission> refusals = [];
    private readonly List<SlotSummary> summaries = [];

    public static async Task MakeAsync(SeriesWork series, int index, CancellationToken cancellation)
    {
        var page = series.Pages[index];
        var filter = new InRectangle(page.Neatline.Grow(BoundsSlack));
        var members = await PageFeatures.FindAsync(series.Features, filter, cancellation);
        members.RemoveAll(feature => !page.Neatline.Meets(Rect.Of(feature.Geometry)));

        var pins = new PagePins(series, page.Neatline, members);
        var made = await MakeAsync(series, page, pins.Applied(), cancellation);
        while (pins.ReleaseThoseCut(made.slots))
            made = await MakeAsync(series, page, pins.Applied(), cancellation);

        var core = (Polygon)GeometryRepair.Factory.ToGeometry(page.Core.ToEnvelope());
        var isBlank = !members.Exists(feature => IsDrawnIn(core, feature, series)) && !made.HasPinIn(page.Core);
        made.LeaveToNeighbours(slot => isBlank || PageRanks.IsSliver(slot, page));
        PageRanks.RaiseStreets(made.slots, page, series.Options.Objective);

        var ledger = new PageLedger(made.SpansOf(members, series), pins.Outcomes(made.slots));
        await series.Store.PutAsync(WorkNames.Ledger(index), ledger, cancellation);
        await series.Store.PutAsync(WorkNames.PageRefusals(index), made.AccountOfRefusals(), cancellation);
        await made.StoreAsync(series, index, isBlank, cancellation);
    }

    private static async Task<PageSlots> MakeAsync(
        SeriesWork series, MapPage page, List<MapFeature> members, CancellationToken cancellation)
    {
        var features = new PageFeatures(series.Features, page) { Members = members };
        var work = new PageWork(series, features, new MemoryWorkStore());
        await SlotSteps.MakeSlotsAsync(work, cell: 0, cancellation);
        await SlotSteps.JoinLinesAsync(work, group: 0, cancellation);

        Task<IReadOnlyList<T>> AllAsync<T>(string shelf)
            where T : class => work.Store.GetRangeAsync<T>(shelf, long.MinValue, long.MaxValue, cancellation);

        var made = new PageSlots();
        for (var source = 0; source < work.Sources; source++)
        {
            var summary = await work.Store.GetAsync<SlotSummary>(WorkNames.Summary(source), cancellation);
            made.summaries.Add(summary);
            if (summary.Tiles.Count > 0)
                made.slots.AddRange(await AllAsync<OwnedSlot>(WorkNames.Slots(source)));
            if (summary.Refusals > 0)
                made.refusals.AddRange(await AllAsync<Omission>(WorkNames.Refusals(source)));
        }

        return made;
    }

    private static bool IsDrawnIn(Polygon core, MapFeature feature, SeriesWork series) =>
        RectangleIntersects.Intersects(core, feature.Geometry)
        && (feature.Kind != FeatureKind.Point || series.IsShown(series.Styles.Apply(feature)));

    private bool HasPinIn(Rect core) =>
        slots.Exists(owned => owned.Slot.Pin is not null && core.Contains(owned.Slot.X, owned.Slot.Y));

    /// <param name="isLeft">Must say the same of all slots of a feature.</param>
    private void LeaveToNeighbours(Predicate<Slot> isLeft)
    {
        var omissions =
            from owned in slots
            where isLeft(owned.Slot)
            from owner in owned.Owners
            where !owner.Feature.IsExtra
            select owned.Slot.Omit(owner.Feature, OmissionReason.OutsideFrame, []);
        refusals.AddRange(omissions.DistinctBy(omission => omission.Feature.Key));
        slots.RemoveAll(owned => isLeft(owned.Slot));
    }

    private SortedDictionary<ulong, int> SpansOf(List<MapFeature> members, SeriesWork series)
    {
        var named = refusals.Select(refusal => refusal.Feature.Key).ToHashSet();
        named.UnionWith(slots.SelectMany(owned => owned.Owners).Select(owner => owner.Feature.Key));

        SortedDictionary<ulong, int> spans = [];
        foreach (var feature in members.Where(feature => named.Contains(feature.Key)))
        {
            if (series.CountPagesOf(feature) is > 1 and var pages)
                spans[feature.Key] = pages;
        }

        return spans;
    }

    /// <summary>Among verdicts the lowest slot speaks, so any other reason wins over lying beyond this page.</summary>
    private PartAccount AccountOfRefusals()
    {
        static Verdict VerdictOn(Omission refusal)
        {
            var slot = refusal.Reason == OmissionReason.OutsideFrame ? ulong.MaxValue : 0;
            return new Verdict(refusal.Feature.Key, refusal, slot, SlotsSeen: 1, Slots: 1);
        }

        return new PartAccount(Labels: 0, [.. refusals.OrderBy(refusal => refusal.Feature.Key).Select(VerdictOn)], []);
    }

    /// <summary>A limit on a layer's labels holds for each page.</summary>
    private async Task StoreAsync(SeriesWork series, int index, bool isBlank, CancellationToken cancellation)
    {
        var limits = LabelLimits.Settle(summaries.SelectMany(summary => summary.Limits));
        var shelf = new Shelf<OwnedSlot>();
        slots.ForEach(owned => shelf.Add(index, LabelLimits.Applied(limits, owned)));
        await series.Store.PutShelfAsync(WorkNames.Slots(series.SourceOf(index)), shelf, cancellation);

        var wantsAreaAdvice = slots.Exists(owned => owned.Slot.WantsAreaAdvice);
        var advisable = slots.Select(owned => owned.Slot).Where(SlotSteps.TakesProposals);
        var whole = new SlotSummary
        {
            Tiles = isBlank ? [] : [new TileDemand(index, slots.Count, series.Pages[index].Neatline, wantsAreaAdvice)],
            FreeSlots = slots.Count(owned => owned.Slot.Pin is null),
            Leaders = [.. advisable.Select(slot => SlotRank.Of(slot, index)).Order().Take(series.Leaders)],
            Refusals = 0,
            Tiers = TopRanks.Count(slots),
            MayHaveKeys = summaries.Exists(summary => summary.MayHaveKeys),
            Stripped = [.. summaries.SelectMany(summary => summary.Stripped)],
        };
        await series.Store.PutAsync(WorkNames.Summary(series.SourceOf(index)), whole, cancellation);
    }
}
