using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>What the steps of one map share within a process.</summary>
internal sealed class MapWork(IFeatureStore features, StyleResolver styles, SolveOptions options, FontLibrary fonts, IWorkStore store)
{
    private MapPlan? plan;

    public IFeatureStore Features => features;

    public StyleResolver Styles => styles;

    public SolveOptions Options => options;

    public FontLibrary Fonts => fonts;

    public IWorkStore Store => store;

    public TileGrid Grid { get; } = new(features.Frame, options.TileSize);

    /// <summary>Null for a sheet.</summary>
    public ZoomStyles? Zooms { get; init; }

    public WebTiles? WebTiles => Zooms is null ? null : field ??= new WebTiles(Zooms.Range, options.TileSize);

    /// <summary>What the sheet keeps labels out of: its margin, title and scale bar, and all beyond the world's edge.</summary>
    public IReadOnlyList<KeepOut> Reserved { get; init; } = [];

    /// <summary>How many of the map's highest slots the plan should find, for an advisor with a budget.</summary>
    public int Leaders { get; init; }

    /// <summary>Slots come from each cell, and then from each group of lines.</summary>
    public int Sources => features.Cells.Count + features.LineGroups;

    public async Task<MapPlan> GetPlanAsync(CancellationToken cancellation) =>
        plan ??= await store.GetAsync<MapPlan>(WorkNames.Plan, cancellation);

    public Task<Obstacles> GatherObstaclesAsync(IEnumerable<Slot> slots, CancellationToken cancellation) =>
        GatherAsync(new ObstacleGatherer(features.Frame, options.Objective, styles, slots), cancellation);

    /// <summary>Reads the cells near the gatherer's slots, one at a time.</summary>
    public async Task<Obstacles> GatherAsync(ObstacleGatherer gatherer, CancellationToken cancellation)
    {
        for (var cell = 0; cell < features.Cells.Count; cell++)
        {
            // A symbol reaches farther than any other feature of the same bounds.
            if (!gatherer.Wants(FeatureKind.Point, features.Cells[cell]))
                continue;

            cancellation.ThrowIfCancellationRequested();
            foreach (var feature in await features.ReadAsync(cell, gatherer, cancellation))
                gatherer.Add(feature);
        }

        return gatherer.Finish(Reserved);
    }
}
