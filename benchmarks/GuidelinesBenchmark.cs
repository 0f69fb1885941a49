using System.CommandLine;
using System.Diagnostics;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading;

namespace MapLabel.Benchmarks;

/// <summary>What the built-in guidelines add to a run in a fresh process, where nothing is loaded or cached.</summary>
internal static class GuidelinesBenchmark
{
    public static Command Create()
    {
        var input = new Argument<string>("FILE") { Description = "A map, such as a city from OpenStreetMap." };
        var command = new Command("guidelines", "Time the first use of the built-in guidelines.") { input };
        command.SetAction(async (parsed, cancellation) =>
        {
            var scene = MapLoader.Load([InputFile.FromPath(parsed.GetRequiredValue(input))], new LoadOptions(), cancellation).Scene;
            await MeasureAsync("The map's own classes", scene, cancellation);
            var strangers = Enumerable.Range(0, 300).Select(i => $"sort{(char)('a' + i / 26)}{(char)('a' + i % 26)}")
                .Select(type => scene.Features[0] with { Layer = "map", Text = "Name", Class = "", Type = type });
            await MeasureAsync("Then unknown classes, which load the model", scene with { Features = [.. strangers] }, cancellation);
        });
        return command;
    }

    private static async Task MeasureAsync(string name, Scene scene, CancellationToken cancellation)
    {
        var (clock, processor) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        // With no language model nothing is stored.
        using var advisor = new GuidelineAdvisor(new(), new(), store: null!);
        var found = await advisor.StyleClassesAsync(new SceneStore(scene), cancellation);
        var styles = new StyleResolver(scene.Zoom, found.For, preferred: null, user: null);
        foreach (var feature in scene.Features)
            styles.Apply(feature);
        Console.WriteLine($"{name}: {found.Classes.Count} classes, {found.Outcome.Counts["searches"]} searches, "
            + $"{clock.Elapsed.TotalSeconds:0.00} s ({(Environment.CpuUsage.TotalTime - processor).TotalSeconds:0.00} s of CPU)");
    }
}
