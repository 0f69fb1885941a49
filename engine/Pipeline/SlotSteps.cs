using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// The steps from features to slots. A point or an area needs only itself. A line, or an area that may merge, needs its
/// namesakes, which may lie in any cell. So those are dealt out by name and joined in a step of their own.
/// </summary>
internal static class SlotSteps
{
    /// <summary>The keys on a shelf of refusals run from zero to just below this.</summary>
    public const int RefusalKeys = 256;

    private const int FeaturesPerTask = 512;
    private const int NamesPerTask = 64;

    public static long RefusalKeyOf(FeatureCard feature) => (long)(default(ContentHash).With(feature.Id).Value % RefusalKeys);

    /// <summary>A model's guess at a place must not outweigh a pin, or the user's own rules.</summary>
    public static bool TakesProposals(Slot slot) => slot.Pin is null && !Citations.SettleThePlace(slot.Style);

    public static async Task MakeSlotsAsync(MapWork work, int cell, CancellationToken cancellation)
    {
        List<MapFeature> named = [];
        var unnamed = new UnnamedFeatures();
        HashSet<TextTemplate> unfilled = [];
        var hasText = false;
        var reach = work.HasSentences ? new SentenceTally() : null;
        var classes = work.Features.Classes.Select(census => census.Class);
        var textless = classes.Where(sort => !work.MayGiveText(sort)).ToHashSet();
        var symbols = work.Symbols.HasRoom ? new CellSymbols() : null;
        Action<Symbol>? addSymbol = symbols is null ? null : symbols.Add;
        foreach (var stored in work.InEditions(await work.Features.ReadAsync(cell, null, cancellation)))
        {
            // Most of a map is buildings and fields, which need no style to be counted.
            var isPlain = stored is { Text: null, Edition: 0, Kind: not FeatureKind.Line };
            var addsSymbol = stored.Kind == FeatureKind.Point && addSymbol is not null;
            if (isPlain && !addsSymbol && reach is null && textless.Contains(FeatureClass.Of(stored)))
            {
                unnamed.AddUnlessReported(stored);
                continue;
            }

            var styled = work.Styles.Apply(stored, out var template);
            if (addsSymbol)
                PointSymbols.Find(styled, work.Features.Frame, work.Options.Objective, addSymbol!);
            var feature = work.Labelled(stored, styled, recast: null);
            hasText |= feature.Text is not null;
            if (feature.Text is null && template is not null)
                unfilled.Add(template);

            if (reach is not null && feature.Edition == 0
                && work.Features.Frame.Bounds().Meets(Rect.Of(stored.Geometry)))
                reach.AddFeature(stored, work.InEachStyle(stored));

            var namedBefore = named.Count;
            if (!Names.IsBlank(feature.Text) && !FieldValues.IsOnlyItsShield(feature))
                named.Add(feature);
            if (feature is { Kind: FeatureKind.Line } and not { Style: { Shield: null, LeftText: null, RightText: null } })
                AddRoles(work, stored, feature, named, namedBefore);
            if (named.Count == namedBefore && feature.Edition == 0)
                unnamed.AddUnlessReported(stored);
        }

        if (symbols is not null)
            work.Symbols.Keep(cell, symbols);

        var makers = Share(work, named, FeaturesPerTask, work.AddSlots, cancellation);
        if (work.Features.LineGroups > 0)
        {
            var lines = new Shelf<MapFeature>();
            foreach (var line in makers.SelectMany(maker => maker.Joiners))
                lines.Add(Namesakes.GroupOf(line, work.Features.LineGroups), line);
            await work.Store.PutShelfAsync(WorkNames.Lines(cell), lines, cancellation);
        }

        if (reach is not null)
            await work.Store.PutAsync(WorkNames.Reach(cell), reach, cancellation);
        await EmptySelections.NoteAsync(work, cell, cancellation);
        await work.Store.PutAsync(WorkNames.Unnamed(cell), unnamed, cancellation);
        var summary = await StoreAsync(work, cell, makers, cancellation) with
        {
            HasText = hasText || named.Count > 0,
            UnfilledFields = [.. unfilled.SelectMany(template => template.Fields).Distinct()],
        };
        await work.Store.PutAsync(WorkNames.Summary(cell), summary, cancellation);
    }

    public static async Task JoinLinesAsync(MapWork work, int group, CancellationToken cancellation)
    {
        var joiners = await MapShuffles.OfLines(work).ReadAsync(group, cancellation);
        var confluences = new Confluences(joiners, work.Styles);
        if (!confluences.IsIdle)
        {
            await work.ReadAsync(confluences, confluences.Add, cancellation);
            joiners = joiners.Select(confluences.WithMouths);
        }

        var names = Namesakes.Among(joiners);
        var makers = Share(work, names, NamesPerTask, Join, cancellation);

        var source = work.Features.Cells.Count + group;
        var summary = await StoreAsync(work, source, makers, cancellation);
        await work.Store.PutAsync(WorkNames.Summary(source), summary, cancellation);
    }

    /// <summary>A line's shield and the names of its sides are labelled as lines of their own.</summary>
    private static void AddRoles(MapWork work, MapFeature stored, MapFeature styled, List<MapFeature> named, int namedBefore)
    {
        foreach (var role in (ReadOnlySpan<Role>)[Role.Shield, Role.Left, Role.Right])
        {
            var isExtra = named.Count > namedBefore;
            MapFeature Recast(MapFeature line) => FieldValues.InRole(line, role, isExtra);
            var label = work.Labelled(stored, styled, Recast);
            if (!Names.IsBlank(label.Text))
                named.Add(label);
        }
    }

    private static void Join(SlotMaker maker, List<MapFeature> namesakes)
    {
        if (namesakes[0].Kind == FeatureKind.Line)
            LineSlots.Add(maker, namesakes);
        else
            AreaMerger.Add(maker, namesakes);
    }

    private static SlotMaker[] Share<T>(
        MapWork work, List<T> items, int perTask, Action<SlotMaker, T> add, CancellationToken cancellation)
    {
        var makers = new SlotMaker[(items.Count + perTask - 1) / perTask];
        Cores.Share(items.Count, perTask, (from, to) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var maker = new SlotMaker(work.Features.Frame, work.Fonts, work.Options.Objective, rules: work);
            makers[from / perTask] = maker;
            for (var i = from; i < to; i++)
                add(maker, items[i]);
        });
        return makers;
    }

    private static async Task<SlotSummary> StoreAsync(MapWork work, int source, SlotMaker[] makers, CancellationToken cancellation)
    {
        var made = makers.SelectMany(maker => maker.Made);
        var (slots, zoomed) = work.Deal(made);

        var refusals = new Shelf<Omission>();
        var allRefused = makers.SelectMany(maker => maker.Refused);
        List<Omission> refused = [.. allRefused.Where(refusal => !refusal.Feature.IsExtra)];
        foreach (var refusal in refused)
            refusals.Add(RefusalKeyOf(refusal.Feature), refusal);

        if (slots.Sections.Count > 0)
            await work.Store.PutShelfAsync(WorkNames.Slots(source), slots, cancellation);
        if (refusals.Sections.Count > 0)
            await work.Store.PutShelfAsync(WorkNames.Refusals(source), refusals, cancellation);

        var free = slots.Sections.SelectMany(
            tile => tile.Value.Where(owned => TakesProposals(owned.Slot))
                .Select(owned => SlotRank.Of(owned.Slot, tile.Key)));
        return new SlotSummary
        {
            Tiles = [.. slots.Sections.Select(tile => DemandOf(tile.Key, tile.Value))],
            FreeSlots = slots.Sections.Sum(tile => tile.Value.Count(owned => owned.Slot.Pin is null)),
            Leaders = [.. free.Order().Take(work.Leaders)],
            Zoomed = zoomed,
            Refusals = refused.Count,
            Limits = LabelLimits.Of(slots.Sections.SelectMany(tile => tile.Value)),
            Tiers = TopRanks.Count(made.Where(owned => owned.Slot is { Edition: 0, Style.Layer: null })),
            MayHaveKeys = made.Any(owned => owned.Slot.Style.Fitting.Contains(Fitting.Key)),
            Stripped = [.. makers.SelectMany(maker => maker.Stripped)],
        };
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
