using System.CommandLine;
using MapLabel.Formats.Projection;

namespace MapLabel.Benchmarks;

/// <summary>
/// Holds EPSG's projected systems, by code and by .prj, to GDAL's coordinates. Fails if one is converted and is a metre off.
/// </summary>
internal static class ReprojectionBenchmark
{
    public static Command Create()
    {
        var every = new Option<int>("--every") { Description = "Check only every Nth system.", DefaultValueFactory = _ => 1 };
        var command = new Command("reprojection", "Compares reprojection with GDAL's. Run it from the repository's root.") { every };
        command.SetAction(parsed => Run(parsed.GetValue(every)));
        return command;
    }

    private static int Run(int every)
    {
        var rows = ChildProcess.Run("/usr/bin/python3", ["benchmarks/gdal_systems.py", $"{every}"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t')).ToList();
        var failures = 0;
        foreach (var (column, form) in ((int, string)[])[(0, "code"), (1, ".prj")])
        {
            var results =
                rows.Where(row => row[column].Length > 0).Select(row => (Code: row[0], Metres: WorstError(row[column], row[2..]))).ToList();
            var off = results.FindAll(result => result.Metres > 1);
            Console.WriteLine(
                $"By {form}: {results.Count} systems, {results.Count(result => result.Metres is null)} refused, {off.Count} over 1 m; " +
                $"the worst is {results.Max(result => result.Metres):F2} m off. " +
                    $"{string.Join(' ', off.Select(result => $"{result.Code} ({result.Metres:F1} m)"))}");
            failures += off.Count;
        }
        return Math.Min(failures, 1);
    }

    /// <summary>Null if the system is refused at every spot.</summary>
    private static double? WorstError(string definition, string[] spots)
    {
        var reprojection =
            Reprojection.Between(CoordinateSystem.Parse(definition, "GDAL"), CoordinateSystem.Wgs84, mayBeRough: false, out _);
        return spots.Select(double.Parse).Chunk(4).Max(spot =>
        {
            var ours = spot[..2];
            return reprojection?.Apply(ours) == true
                ? WebMercator.X(double.Hypot(
                    Math.IEEERemainder(ours[0] - spot[2], 360) * Math.Cos(double.DegreesToRadians(spot[3])), ours[1] - spot[3]))
                : (double?)null;
        });
    }
}
