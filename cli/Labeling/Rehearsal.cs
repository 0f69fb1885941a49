using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using NetTopologySuite.Geometries;

namespace MapLabel.Cli.Labeling;

/// <summary>
/// Reading uses one core. Meanwhile another labels a few made-up points and throws them away,
/// so that the guidelines and fonts are loaded and the engine is compiled when the real map arrives.
/// </summary>
internal static class Rehearsal
{
    private const int Points = 24;
    private const int TileSize = 128;

    public static void Start(JobContext job) => new Thread(() => Run(job.Settings, job.UsesGuidelines)) { IsBackground = true }.Start();

    private static void Run(MapSettings settings, bool usesGuidelines)
    {
        if (usesGuidelines)
            _ = GuidelineLibrary.BuiltIn.Names;
        var features = new MapFeature[Points];
        for (var i = 0; i < Points; i++)
        {
            var spot = new Point(10 * i, 9 * (i % 5));
            features[i] = new() { Layer = "", Id = $"{i}", Text = $"Aa {i}", Kind = FeatureKind.Point, Geometry = spot };
        }

        var store = new SceneStore(new Scene(2 * TileSize, TileSize, Zoom: null, features));
        var styles = new StyleResolver(zoom: null, guideline: _ => null, preferred: null, settings.Style);
        var options = settings.Solve with { TileSize = TileSize, Objective = settings.Style?.Objective ?? Objective.Readable };
        try
        {
            var work = new MapWork(store, styles, options, JobContext.Fonts, new MemoryWorkStore());
            InProcess.Label(work, advise: null, threads: 1, CancellationToken.None);
        }
        catch (InputException)
        {
            // A font that cannot be had stops the real run too, if it is needed there.
        }
    }
}
