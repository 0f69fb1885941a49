using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// The steps from features to slots. A point or an area needs only itself. A line needs its namesakes, which may lie in any
/// cell, so lines are dealt out by name and joined in a step of their own.
/// </summary>
internal static class SlotSteps
{
    /// <summary>The keys on a shelf of refusals run from zero to just below this.</summary>
    public const int RefusalKeys = 256;

    private const int FeaturesPerTask = 512;
    private const int NamesPerTask = 64;

    public static long RefusalKeyOf(FeatureCard feature) => (long)(default(ContentHash).With(feature.Id).Value % RefusalKeys);

    public static async Task MakeSlotsAsync(MapWork work, int cell, CancellationToken cancellation)
    {
        List<MapFeature> named = [];
        var unnamed = new UnnamedFeatures();
        HashSet<TextTemplate> unfilled = [];
        var hasText = false;
        foreach (var stored in await work.Features.ReadAsync(cell, null, cancellation))
        {
            var feature = work.Styles.Apply(stored, out var template);
            feature = work.Zooms?.Apply(stored) ?? feature;
            hasText |= feature.Text is not null;
            if (feature.Text is null && template is not null)
                unfilled.Add(template);

            if (Names.IsBlank(feature.Text))
                unnamed.Add(feature);
            else
                named.Add(feature);
        }

        var makers = Share(work, named, FeaturesPerTask, (maker, feature) => maker.Add(feature), cancellation);
        if (work.Features.LineGroups > 0)
        {
            var lines = new Shelf<MapFeature>();
            foreach (var line in makers.SelectMany(maker => maker.Lines))
                lines.Add(Namesakes.GroupOf(line, work.Features.LineGroups), line);
            await work.Store.PutShelfAsync(WorkNames.Lines(cell), lines, cancellation);
        }

        await work.Store.PutAsync(WorkNames.Unnamed(cell), unnamed, cancellation);
        var summary = await StoreAsync(work, cell, makers, cancellation) with
        {
            HasText = hasText,
            UnfilledFields = [.. unfilled.SelectMany(template => template.Fields).Distinct()],
        };
        await work.Store.PutAsync(WorkNames.Summary(cell), summary, cancellation);
    }

    public static async Task JoinLinesAsync(MapWork work, int group, CancellationToken cancellation)
    {
        int[] cells = [.. Enumerable.Range(0, work.Features.Cells.Count)];
        var lines = await Transfers.SelectAsync(
            cells, cell => work.Store.GetRangeAsync<MapFeature>(WorkNames.Lines(cell), group, group, cancellation));

        var names = Namesakes.Among(lines.SelectMany(some => some));
        var makers = Share(work, names, NamesPerTask, LineSlots.Add, cancellation);

        var source = cells.Length + group;
        var summary = await StoreAsync(work, source, makers, cancellation);
        await work.Store.PutAsync(WorkNames.Summary(source), summary, cancellation);
    }

    private static SlotMaker[] Share<T>(
        MapWork work, List<T> items, int perTask, Action<SlotMaker, T> add, CancellationToken cancellation)
    {
        var makers = new SlotMaker[(items.Count + perTask - 1) / perTask];
        Cores.Share(items.Count, perTask, (from, to) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var maker = makers[from / perTask] = new SlotMaker(work.Features.Frame, work.Fonts) { IsForWeb = work.Zooms is not null };
            for (var i = from; i < to; i++)
                add(maker, items[i]);
        });
        return makers;
    }

    private static async Task<SlotSummary> StoreAsync(MapWork work, int source, SlotMaker[] makers, CancellationToken cancellation)
    {
        var made = makers.SelectMany(maker => maker.Made);
        var (slots, zoomed) = work.Zooms is null ? (ByTile(work, made), null) : WebDealer.Deal(work, made);

        var refusals = new Shelf<Omission>();
        foreach (var refusal in makers.SelectMany(maker => maker.Refused))
            refusals.Add(RefusalKeyOf(refusal.Feature), refusal);

        if (slots.Sections.Count > 0)
            await work.Store.PutShelfAsync(WorkNames.Slots(source), slots, cancellation);
        if (refusals.Sections.Count > 0)
            await work.Store.PutShelfAsync(WorkNames.Refusals(source), refusals, cancellation);

        var free = slots.Sections.SelectMany(
            tile => tile.Value.Where(owned => owned.Slot.Pin is null).Select(owned => SlotRank.Of(owned.Slot, tile.Key)));
        return new SlotSummary
        {
            Tiles = [.. slots.Sections.Select(tile => DemandOf(tile.Key, tile.Value))],
            FreeSlots = slots.Sections.Sum(tile => tile.Value.Count(owned => owned.Slot.Pin is null)),
            Leaders = [.. free.Order().Take(work.Leaders)],
            Zoomed = zoomed,
            Refusals = makers.Sum(maker => maker.Refused.Count),
        };
    }

    private static Shelf<OwnedSlot> ByTile(MapWork work, IEnumerable<OwnedSlot> made)
    {
        var slots = new Shelf<OwnedSlot>();
        foreach (var owned in made)
            slots.Add(work.Grid.TileOf(owned.Slot), owned);
        return slots;
    }

    private static TileDemand DemandOf(long tile, List<OwnedSlot> slots)
    {
        var claim = Rect.Empty;
        var wantsAreaAdvice = false;
        foreach (var (slot, _) in slots)
        {
            claim = claim.Union(Spacing.ClaimOf(slot));
            wantsAreaAdvice |= slot.WantsAreaAdvice;
        }

        return new TileDemand(tile, slots.Count, claim, wantsAreaAdvice);
    }
}
