using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>One page of a series as a sheet of its own, whose frame no label crosses.</summary>
internal sealed class PageWork : SheetWork
{
    private readonly SeriesWork series;

    public PageWork(SeriesWork series, PageFeatures features, IWorkStore store)
        : base(features, series.Styles, series.Options, series.Fonts, store)
    {
        this.series = series;
        Reserved = series.Reserved;
        Grid = TileGrid.FromCornerOf(features.Frame, series.Options.TileSize);
    }

    public override Task<MapPlan> GetPlanAsync(CancellationToken cancellation) => series.GetPlanAsync(cancellation);
}
