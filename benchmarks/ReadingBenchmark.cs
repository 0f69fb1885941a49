using System.CommandLine;
using System.Diagnostics;
using MapLabel.Formats.Reading;

namespace MapLabel.Benchmarks;

/// <summary>Reads made-up files of two sizes, each in a process of its own, to show how time and memory grow with the input.</summary>
internal static class ReadingBenchmark
{
    public static Command Create()
    {
        var megabytes =
            new Option<int>("--megabytes") { Description = "The smaller size. The larger is ten times it.", DefaultValueFactory = _ => 30 };
        var one = new Option<string>("--file") { Description = "Measure this file alone: CPU seconds and peak MB." };
        var command =
            new Command("reading", "Shows how reading grows with the input. Shapefile and GeoPackage need ogr2ogr.") { megabytes, one };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(one) is { } file)
                Measure(file);
            else
                Compare(parsed.GetValue(megabytes));
        });
        return command;
    }

    private static void Measure(string file)
    {
        var before = Environment.CpuUsage.TotalTime;
        MapLoader.Read([InputFile.FromPath(file)], new(), default).Dispose();
        Console.WriteLine($"{(Environment.CpuUsage.TotalTime - before).TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}");
    }

    private static void Compare(int megabytes)
    {
        Console.WriteLine("| File | MB | CPU s | Peak MB | Growth of input | of time | of memory |\n|---|---|---|---|---|---|---|");
        foreach (var name in (string[])["points.geojson", "areas.geojson", "points.csv", "streets.osm", "areas.shp", "areas.gpkg"])
        {
            var (small, large) = (Run(name, megabytes), Run(name, 10 * megabytes));
            Console.WriteLine(
                $"| {name} | {small[0]:N0}, {large[0]:N0} | {small[1]:N1}, {large[1]:N1} | {small[2]:N0}, {large[2]:N0} | " +
                $"{large[0] / small[0]:N1} | {large[1] / small[1]:N1} | {large[2] / small[2]:N1} |");
        }
    }

    /// <summary>The input's MB, CPU seconds and peak MB.</summary>
    private static double[] Run(string name, int megabytes)
    {
        var folder = Directory.CreateTempSubdirectory("maplabel-reading-");
        try
        {
            var path = Path.Combine(folder.FullName, name);
            var written = Path.GetExtension(name) is ".shp" or ".gpkg" ? Path.ChangeExtension(path, ".geojson") : path;
            Write(written, megabytes * 1_000_000L);
            if (written != path)
            {
                ChildProcess.Run("ogr2ogr", [path, written]);
                File.Delete(written);
            }
            var figures = ChildProcess.Run("dotnet", [typeof(ReadingBenchmark).Assembly.Location, "reading", "--file", path]);
            return [folder.GetFiles().Sum(file => file.Length) / 1e6, .. figures.Split(' ').Select(double.Parse)];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Write(string path, long bytes)
    {
        var random = new Random(1);
        var name = Path.GetFileName(path);
        using var file = new StreamWriter(path);
        file.WriteLine(name switch
        {
            "points.csv" => "name,lon,lat,class,note",
            "streets.osm" => "<osm>",
            _ =>
            "{\"type\":\"FeatureCollection\",\"features\":["
        });
        for (var id = 0; file.BaseStream.Position < bytes; id++)
        {
            var (x, y) = (10 * random.NextDouble(), 45 + 5 * random.NextDouble());
            var ring = Enumerable.Range(0, 13)
                .Select(i => (X: x + 0.001 * Math.Cos(i % 12 * Math.Tau / 12), Y: y + 0.001 * Math.Sin(i % 12 * Math.Tau / 12)));
            var outline = string.Join(',', ring.Select(at => $"[{at.X:F6},{at.Y:F6}]"));
            var feature = $$"""{{(id > 0 ? "," : "")}}{"type":"Feature","properties":{"name":"Place {{id}}","class":"place"},"geometry":""";
            file.WriteLine(name switch
            {
                "points.csv" => $"Place {id},{x},{y},place,surveyed in the spring of {1900 + id % 100} and checked against the register",
                "points.geojson" => $$$"""{{{feature}}}{"type":"Point","coordinates":[{{{x:F6}}},{{{y:F6}}}]}}""",
                "streets.osm" =>
                    string.Concat(ring.Take(6).Select((at, i) => $"<node id='{6 * id + i}' lon='{at.X:F7}' lat='{at.Y:F7}'/>")) +
                    $"<way id='{id}'>{string.Concat(Enumerable.Range(6 * id, 6).Select(node => $"<nd ref='{node}'/>"))}" +
                    $"<tag k='highway' v='residential'/><tag k='name' v='Street {id}'/></way>",
                _ => $$$"""{{{feature}}}{"type":"Polygon","coordinates":[[{{{outline}}}]]}}""",
            });
        }
        file.WriteLine(name switch { "points.csv" => "", "streets.osm" => "</osm>", _ => "]}" });
    }
}
