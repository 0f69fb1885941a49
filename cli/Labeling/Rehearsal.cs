using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Png;
using MapLabel.Rendering.Results;
using NetTopologySuite.Geometries;

namespace MapLabel.Cli.Labeling;

/// <summary>
/// Reading uses one core. Meanwhile another labels a small made-up map and throws it away,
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

        // A map that will be drawn is long enough in the making to be worth more than points.
        var isDrawn = settings.Load.Zooms is not null || OutputFiles.For(settings.Formats).Any(file => file.IsPicture);
        var store = new SceneStore(new Scene(2 * TileSize, 2 * TileSize, Zoom: null, isDrawn ? [.. Towns(), .. Others()] : [.. Towns()]));
        var styles = new StyleResolver(zoom: null, guideline: _ => null, preferred: null, settings.Style);
        var options = settings.Solve with { TileSize = TileSize, Objective = settings.Style?.Objective ?? Objective.Readable };
        try
        {
            var work = new SheetWork(store, styles, options, JobContext.Fonts, new MemoryWorkStore());
            var map = InProcess.Label(work, advise: null, threads: 1, CancellationToken.None);
            if (settings.Formats.Contains("png"))
                PngWriter.Write(Picture.Of(map, JobContext.Fonts, credits: ["Aa"], title: ""), new InputLimits(), Stream.Null);
        }
        catch (InputException)
        {
            // A font that cannot be had stops the real run too, if it is needed there.
        }
    }

    private static IEnumerable<MapFeature> Towns() =>
        Enumerable.Range(0, Points).Select(i => Feature($"Aa {i}", FeatureKind.Point, new Point(10 * i, 9 * (i % 5))));

    private static IEnumerable<MapFeature> Others() =>
    [
        Feature("Aa Aa", FeatureKind.Line, new LineString([new(0, 100), new(60, 120), new(120, 100)])),
        Feature("Aa Aa", FeatureKind.Line, new LineString([new(120, 100), new(200, 130)])),
        Feature("Bb Bb", FeatureKind.Area, new Polygon(new LinearRing([new(0, 150), new(90, 220), new(70, 240), new(0, 150)]))),
    ];

    private static MapFeature Feature(string name, FeatureKind kind, Geometry geometry) =>
        new() { Layer = "", Id = name, Text = name, Kind = kind, Geometry = geometry };
}
