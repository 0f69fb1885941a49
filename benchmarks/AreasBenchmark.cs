using System.CommandLine;
using System.Diagnostics;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Reading;
using NetTopologySuite.Geometries;

namespace MapLabel.Benchmarks;

/// <summary>Lots a second through the area network, from polygon to point: drawing, the network and the peaks.</summary>
internal static class AreasBenchmark
{
    private const int Target = 500;

    public static Command Create()
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Map files with lots. Default: random ones." };
        var count = new Option<int>("--lots") { Description = "How many to place, with repeats.", DefaultValueFactory = _ => 10_000 };
        var threads = new Option<int>("--threads") { DefaultValueFactory = _ => 2 };
        var command = new Command("areas", $"Times the area network. Fails below {Target} lots a second.") { inputs, count, threads };
        command.SetAction(parsed =>
        {
            var shapes = parsed.GetValue(inputs) is [_, ..] paths ? [.. paths.SelectMany(Read)] : RandomLots();
            return Run([.. Enumerable.Range(0, parsed.GetValue(count)).Select(i => shapes[i % shapes.Count])], parsed.GetValue(threads));
        });
        return command;
    }

    private static int Run(List<Polygon> lots, int threads)
    {
        var clock = Stopwatch.StartNew();
        using var network = new AreaNetwork(ModelFile.BuiltIn(AreaPlacement.Center));
        Console.WriteLine($"The model loaded in {clock.ElapsedMilliseconds} ms.");

        var cpuBefore = Environment.CpuUsage.TotalTime;
        clock.Restart();
        var spots = network.Locate(lots, threads, CancellationToken.None);
        var rate = lots.Count / clock.Elapsed.TotalSeconds;
        var cpuRate = lots.Count / (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
        Console.WriteLine($"{rate:N0} lots a second on {threads} threads, and {cpuRate:N0} a CPU second.");
        Console.WriteLine($"{spots.Count(spot => spot is null):N0} of {lots.Count:N0} had no peak.");
        return rate >= Target ? 0 : 1;
    }

    private static IEnumerable<Polygon> Read(string path) => MapLoader
        .Load([InputFile.FromPath(path)], new() { TextIsOptional = true }, CancellationToken.None).Scene.Features
        .Where(feature => feature.Kind == FeatureKind.Area)
        .Select(LabelledArea.MainPartOf);

    private static List<Polygon> RandomLots()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 1000)
            .Select(_ =>
                new LineString([.. Enumerable.Range(0, 12).Select(_ => new Coordinate(random.Next(60), random.Next(40)))]).ConvexHull())
            .OfType<Polygon>()];
    }
}
