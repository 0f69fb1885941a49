using System.CommandLine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Results;
using NetTopologySuite.Geometries;

namespace MapLabel.Benchmarks;

/// <summary>Times text shaping and each output file on a grid of made-up towns, without the solver.</summary>
internal static class OutputsBenchmark
{
    private static readonly string[] Syllables =
        ["ber", "lin", "wa", "sto", "ck", "mün", "vil", "le", "to", "ra", "gé", "no", "dorf", "ia"];

    public static Command Create()
    {
        var count = new Option<int>("--labels") { Description = "The number of labels.", DefaultValueFactory = _ => 20_000 };
        var command = new Command("outputs", "Times text shaping and the writing of each output file.") { count };
        command.SetAction(parsed => Run(parsed.GetValue(count)));
        return command;
    }

    private static void Run(int count)
    {
        var random = new Random(1);
        var names = Enumerable.Range(0, count)
            .Select(_ => (char)random.Next('A', 'Z') + string.Concat(random.GetItems(Syllables, random.Next(2, 5)))).ToList();
        var typesetter = FontLibrary.Bundled.For(LabelStyle.Default);
        Console.WriteLine(
            $"Shaping: {count / CpuTime(() => names.ForEach(name => typesetter.Measure(name))).TotalSeconds:N0} names a second");

        var map = Grid(names, typesetter);
        Console.WriteLine("| File | CPU ms | MB |\n|---|---|---|");
        foreach (var file in OutputFiles.All)
        {
            using var output = new MemoryStream();
            var time = CpuTime(() =>
            {
                output.SetLength(0);
                var parts = new[] { map.Labels }.Select(labels => LabelsGeoJson.PartOf(labels, new MapView(), FontLibrary.Bundled));
                var result = new MapResult(map, new MapView(), FontLibrary.Bundled) { LabelParts = parts.ToAsyncEnumerable() };
                file.WriteAsync(result, output).Wait();
            });
            Console.WriteLine($"| {file.Name} | {time.TotalMilliseconds:N0} | {output.Length / 1e6:N1} |");
        }
    }

    /// <summary>The best of three, so that compiling is not counted.</summary>
    private static TimeSpan CpuTime(Action work) => Enumerable.Range(0, 3).Min(_ =>
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return Environment.CpuUsage.TotalTime - before;
    });

    private static LabeledMap Grid(List<string> names, Typesetter typesetter)
    {
        var columns = (int)Math.Ceiling(Math.Sqrt(names.Count / 6.0));
        var labels = names.Select((name, index) =>
        {
            var point = new Point(index % columns * 120 + 5.25, index / columns * 20 + 10.25);
            var width = typesetter.Measure(name).Width * 12;
            var box = new Box(point.X + 4 + width / 2, point.Y, width, 15);
            var town = new MapFeature { Layer = "towns", Id = $"{index}", Text = name, Kind = FeatureKind.Point, Geometry = point };
            return new Label(town, new Placement { Lines = [name], FontSize = 12, X = box.X, Y = box.Y, Boxes = [box] }, []);
        }).ToList();
        var scene = new Scene(columns * 120, (names.Count / columns + 1) * 20, null, labels.ConvertAll(label => (MapFeature)label.Feature));
        return new LabeledMap(scene, labels, labels.Count, [], []);
    }
}
