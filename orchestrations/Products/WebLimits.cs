using MapLabel.Engine;
using MapLabel.Engine.Work;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Formats.Tiles;
using MapLabel.Orchestrations.Settings;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Orchestrations.Products;

/// <summary>What a web map refuses, before the work.</summary>
internal static class WebLimits
{
    /// <summary>All coarser zooms together have a third as many tiles as the last.</summary>
    private const double WithCoarser = 4.0 / 3;

    public static void CheckSettings(MapSettings settings)
    {
        if (settings.Load.Series.IsOn || settings.Page.HasIndex)
            throw new InputException("--series and --index are for print, and cannot be used with a range of zooms.");
        if (settings.Load.Paper is not null)
            throw new InputException("--paper is for a sheet, and cannot be used with a range of zooms.");
        if (settings.Solve.Solver is not (SolverKind.Sa or SolverKind.Greedy))
            throw new InputException("--solver: a range of zooms is solved by sa or greedy.");
    }

    /// <summary>Goes by the features' bounds, since counting would take as long as cutting.</summary>
    public static void CheckTiles(MapCatalog map, InputLimits limits)
    {
        var range = map.Zooms!;
        var side = TileId.Side / range.ScaleOfLevel(BaseCutter.LastLevelOf(range));
        var inFrame = (map.View.Width / side + 1) * (map.View.Height / side + 1);
        var touched = map.Drawn.Features + map.Drawn.Span / side + map.Drawn.Cover / side / side;
        var tiles = WithCoarser * Math.Min(inFrame, touched);
        if (tiles > limits.MaxTiles)
        {
            throw new InputException(
                $"Zooms {range} would take about {tiles:N0} vector tiles, over the limit of {limits.MaxTiles:N0}. " +
                "End the range sooner, frame a part with --bbox, or raise the limit with --max-tiles.");
        }
    }
}
