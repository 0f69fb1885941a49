using System.Text.Json.Nodes;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The style's layers for the base map. A symbolizer that a look keeps over some zooms is a run, and equal runs of
/// several looks share a layer. Fills of one level share theirs whatever their colours, so that they keep the order of
/// their sizes.
/// </summary>
internal static class BaseLayers
{
    public static IEnumerable<JsonObject> Of(IEnumerable<BaseLook> looks, string source)
    {
        var runs = looks.OrderBy(look => look.Id).SelectMany(RunsOf);
        var layers = runs
            .GroupBy(run => (Ink: SharedInk(run.Ink), run.From, run.Until, Widths: string.Join(' ', run.Widths)))
            .OrderBy(layer => (layer.Key.Ink.Level, layer.Key.Ink.Rank, !layer.Key.Ink.IsFill));
        return layers.Select((layer, index) => LayerOf([.. layer], index, source));
    }

    private static Ink SharedInk(Ink ink) => ink.IsFill ? ink with { Color = default } : ink;

    private static IEnumerable<Run> RunsOf(BaseLook look)
    {
        List<Run> runs = [];
        for (var i = 0; i < look.Symbolizers.Count; i++)
        {
            var zoom = look.FirstZoom + i;
            foreach (var (ink, width) in look.Symbolizers[i].SelectMany(symbolizer => InksOf(symbolizer, look)))
            {
                var run = runs.Find(earlier => earlier.Ink == ink && earlier.Until == zoom);
                if (run is null)
                    runs.Add(run = new Run(look.Id, ink, From: i == 0 ? null : zoom, zoom, []));
                run.Widths.Add(Math.Round(width, 2));
                run.Until = i + 1 < look.Symbolizers.Count ? zoom + 1 : null;
            }
        }

        return runs;
    }

    private static IEnumerable<(Ink Ink, double Width)> InksOf(Symbolizer symbolizer, BaseLook look)
    {
        var (level, paint, rank) = symbolizer;
        if (paint.Fill is { } fill)
            yield return (new Ink(level, rank, look.IsArea, IsFill: true, fill, 0, 0), 0);

        var strokesAreas = look.IsArea && !look.IsCut;
        if (paint is { Stroke: { } stroke, Width: > 0 })
        {
            var ink = new Ink(level, rank, strokesAreas, IsFill: false, stroke, paint.Dash, paint.Gap);
            yield return (ink, paint.Width);
        }
    }

    private static JsonObject LayerOf(List<Run> runs, int index, string source)
    {
        var first = runs[0];
        var looks = Expressions.Of([.. runs.Select(run => run.Look).Distinct()]);
        var layer = new JsonObject
        {
            ["id"] = $"base-{first.Ink.Level.ToString().ToLowerInvariant()}-{index}",
            ["type"] = first.Ink.IsFill ? "fill" : "line",
            ["source"] = source,
            ["source-layer"] = VectorTile.NameOf(first.Ink.IsArea ? SourceLayerKind.Areas : SourceLayerKind.Lines),
            ["filter"] = Expressions.Of("match", Expressions.Get("look"), looks, true, false),
            ["paint"] = first.Ink.IsFill ? FillOf(runs) : StrokeOf(first),
        };
        var cap = first.Ink.Dash > 0 ? "butt" : "round";
        if (!first.Ink.IsFill)
            layer["layout"] = new JsonObject { ["line-join"] = "round", ["line-cap"] = cap };
        Expressions.LimitZooms(layer, first.From, first.Until);
        return layer;
    }

    private static JsonObject FillOf(List<Run> runs)
    {
        var colors = Expressions.Of("match", Expressions.Get("look"));
        foreach (var run in runs.DistinctBy(run => run.Look))
        {
            colors.Add(run.Look);
            colors.Add(run.Ink.Color.ToString());
        }

        colors.Add(runs[0].Ink.Color.ToString());
        return new JsonObject { ["fill-color"] = colors };
    }

    private static JsonObject StrokeOf(Run run)
    {
        var widths = Expressions.Of("interpolate", Expressions.Of("linear"), Expressions.Of("zoom"));
        for (var i = 0; i < run.Widths.Count; i++)
        {
            widths.Add(Expressions.InMapLibre(run.FirstZoom + i));
            widths.Add(run.Widths[i]);
        }

        var isEven = run.Widths.TrueForAll(width => width == run.Widths[0]);
        var paint = new JsonObject
        {
            ["line-color"] = run.Ink.Color.ToString(),
            ["line-width"] = isEven ? run.Widths[0] : widths,
        };

        // MapLibre measures dashes in line widths.
        if (run.Ink.Dash > 0)
            paint["line-dasharray"] = Expressions.Of(
                Math.Round(run.Ink.Dash / run.Widths[0], 2), Math.Round(run.Ink.Gap / run.Widths[0], 2));
        return paint;
    }

    private sealed record Ink(Level Level, int Rank, bool IsArea, bool IsFill, Color Color, double Dash, double Gap);

    /// <param name="From">Null if it is there from the first zoom.</param>
    /// <param name="Widths">One for each of its zooms.</param>
    private sealed record Run(uint Look, Ink Ink, int? From, int FirstZoom, List<double> Widths)
    {
        /// <summary>Null if it never ends.</summary>
        public int? Until { get; set; }
    }
}
