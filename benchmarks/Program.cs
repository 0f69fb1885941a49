using System.CommandLine;
using MapLabel.Benchmarks;
using MapLabel.Benchmarks.Service;

var root = new RootCommand("Measures MapLabel. docs/internals/benchmarks.md explains each command.")
{
    MapLabel.Benchmarks.OutputsBenchmark.Create(),
    MapLabel.Benchmarks.ReadingBenchmark.Create(),
    MapLabel.Benchmarks.ReprojectionBenchmark.Create(),
    AreasBenchmark.Create(),
    MapLabel.Benchmarks.Solvers.PflpBenchmark.Create(),
    MapLabel.Benchmarks.Solvers.SolversBenchmark.Create(),
    GuidelinesBenchmark.Create(),
    MapLabel.Benchmarks.Service.ServiceBenchmark.Create(),
    FaultsBenchmark.Create(),
    ProposalsBenchmark.Create(),
    MapLabel.Benchmarks.Service.CountryBenchmark.Create(),
};
return await root.Parse(args).InvokeAsync();
