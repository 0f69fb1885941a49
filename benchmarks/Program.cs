using System.CommandLine;

var root = new RootCommand("Measures MapLabel. docs/benchmarks.md explains each command.")
{
    MapLabel.Benchmarks.OutputsBenchmark.Create(),
    MapLabel.Benchmarks.ReadingBenchmark.Create(),
    MapLabel.Benchmarks.ReprojectionBenchmark.Create(),
};
return await root.Parse(args).InvokeAsync();
