using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Results;
using MapLabel.Engine.Slots;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// What the steps of one map share within a process. Its two kinds, a sheet's and a web map's, each supply the steps
/// that differ. Nothing else in the engine asks which of them a map is.
/// </summary>
internal abstract class MapWork(
    IFeatureStore features, StyleResolver styles, SolveOptions options,
    FontLibrary fonts, IWorkStore store) : ISlotRules
{
    private MapPlan? plan;

    public IFeatureStore Features => features;

    public StyleResolver Styles => styles;

    public SolveOptions Options => options;

    public FontLibrary Fonts => fonts;

    public IWorkStore Store => store;

    public TileGrid Grid { get; protected init; } = new(features.Frame, options.TileSize);

    /// <summary>What the sheet keeps labels out of: its margin, title and scale bar, and all beyond the world's edge.</summary>
    public IReadOnlyList<KeepOut> Reserved { get; init; } = [];

    /// <summary>How many of the map's highest slots the plan should find, for an advisor with a budget.</summary>
    public int Leaders { get; set; }

    /// <summary>The sheets whose sentences are accounted for.</summary>
    public IReadOnlyList<StyleSheet> CitingSheets
    {
        get;
        set => field = [.. value.Where(sheet => SentenceAccount.SentencesOf([sheet]).Count > 0)];
    } = [];

    /// <summary>Only a sheet keeps any.</summary>
    public KnownSymbols Symbols { get; init; } = new(most: 0);

    public bool HasSentences => CitingSheets.Count > 0;

    /// <summary>The other features that the user's relations name, each as its selection's JSON.</summary>
    public IReadOnlyList<string> Selections { get; set; } = [];

    /// <summary>The user's corrections, by their numbers.</summary>
    public IReadOnlyList<CorrectionEntry> Corrections { get; set; } = [];

    /// <summary>Slots come from each cell, and then from each group of lines.</summary>
    public virtual int Sources => features.Cells.Count + features.LineGroups;

    public abstract bool HasOneScale { get; }

    public abstract bool IsShown(MapFeature feature);

    public abstract MapFeature SizedFor(MapFeature area, double size);

    public abstract MapFeature? WhileLongEnough(MapFeature line, double length);

    public virtual List<Slot> CutAtEarlierLabels(Slot line, List<EarlierLabel> labels) => [line];

    public double AngleOfParallelAt(double x, double y) =>
        styles.View.ToDegrees is { } toDegrees ? Parallels.AngleAt(x, y, toDegrees) : 0;

    /// <summary>Each feature once for every language that the map is labelled in.</summary>
    public virtual IEnumerable<MapFeature> InEditions(IEnumerable<MapFeature> stored) => stored;

    /// <summary>Whether a feature of a class may get a label though it has no name.</summary>
    public virtual bool MayGiveText(FeatureClass sort) => styles.MayGiveText(sort);

    /// <summary>The feature as its label is set.</summary>
    /// <param name="styled">The stored feature in its style at the frame's own zoom.</param>
    /// <param name="recast">Turns a styled feature into one of its other labels.</param>
    public abstract MapFeature Labelled(MapFeature stored, MapFeature styled, Func<MapFeature, MapFeature>? recast);

    /// <summary>Makes the slots of one of a cell's named features.</summary>
    public virtual void AddSlots(SlotMaker maker, MapFeature named) => maker.Add(named);

    /// <summary>
    /// One source's slots by the tile that solves them, and what only a web map's plan needs to know.
    /// </summary>
    public abstract (Shelf<OwnedSlot> Slots, ZoomSummary? Zoomed) Deal(IEnumerable<OwnedSlot> made);

    /// <param name="leaders">The slots that an advisor with a budget should get, by tile.</param>
    public abstract List<Block> PlanBlocks(SlotSummary[] summaries, ILookup<long, SlotRank> leaders);

    /// <summary>The feature in each style that it has at some scale of the map.</summary>
    public abstract IReadOnlyList<MapFeature> InEachStyle(MapFeature stored);

    /// <summary>The blocks that between them hold every finished label.</summary>
    public abstract IEnumerable<int> BlocksOfResult(MapPlan plan);

    /// <summary>Those whose senders are the pieces that cut the labels into tiles.</summary>
    public virtual IReadOnlyList<IMerges> LastShuffles(MapPlan plan) => [];

    public PlanShape ShapeOf(MapPlan plan) => StepsOf(plan) with
    {
        FirstMerges = MapShuffles.AfterPlan(this, plan),
        LastMerges = MapShuffles.AfterLabels(this, plan),
    };

    protected abstract PlanShape StepsOf(MapPlan plan);

    public abstract Task<SolveWork> SolveAsync(int block, IEnumerable<Hint> hints, CancellationToken cancellation);

    /// <summary>Accounts that hold each feature that has slots once, with a verdict on all of them.</summary>
    public abstract IAsyncEnumerable<PartAccount> AccountsOfSlotsAsync(CancellationToken cancellation);

    public virtual async Task<MapPlan> GetPlanAsync(CancellationToken cancellation) =>
        plan ??= await store.GetAsync<MapPlan>(WorkNames.Plan, cancellation);

    public async Task<Obstacles> GatherObstaclesAsync(IEnumerable<Slot> slots, CancellationToken cancellation)
    {
        var gatherer = new ObstacleGatherer(features.Frame, options.Objective, styles, slots);
        var hasOnlyPoints = features.Classes.All(census => census.Class.Kind == FeatureKind.Point);
        foreach (var cell in CellsFor(gatherer, cancellation))
        {
            var known = Symbols.Find(cell);
            if (known is not null)
                gatherer.Add(known);
            if (known is not null && hasOnlyPoints)
                continue;
            gatherer.Admits = sort => known is null || sort.Kind != FeatureKind.Point;
            foreach (var feature in await features.ReadAsync(cell, gatherer, cancellation))
                gatherer.Add(feature);
        }
        var obstacles = gatherer.Finish(Reserved);
        obstacles.Related = await GatherRelatedAsync(new RelatedGatherer(features, styles, slots), cancellation);
        return obstacles;
    }

    public async Task<RelatedFeatures[]> GatherRelatedAsync(RelatedGatherer gatherer, CancellationToken cancellation)
    {
        if (!gatherer.IsIdle)
            await ReadAsync(gatherer, gatherer.Add, cancellation);
        return gatherer.Finish();
    }

    /// <summary>Reads the cells that a filter has a use for, one at a time.</summary>
    public async Task ReadAsync(IFeatureFilter filter, Action<MapFeature> take, CancellationToken cancellation)
    {
        foreach (var cell in CellsFor(filter, cancellation))
        {
            foreach (var feature in await features.ReadAsync(cell, filter, cancellation))
                take(feature);
        }
    }

    private IEnumerable<int> CellsFor(IFeatureFilter filter, CancellationToken cancellation)
    {
        for (var cell = 0; cell < features.Cells.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();

            // A symbol reaches farther than any other feature of the same bounds.
            if (filter.Wants(FeatureKind.Point, features.Cells[cell]))
                yield return cell;
        }
    }
}
