using System.CommandLine;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Solvers.ShowAll;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Benchmarks.Solvers;

/// <summary>Solves published conflict graphs with the code that labels a map under <c>show-all</c>.</summary>
internal static class PflpBenchmark
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE.dat") { Arity = ArgumentArity.OneOrMore };
        var solver = new Option<SolverKind>("--solver") { Description = "Default: sa." };
        var effort = new Option<Effort>("--effort") { DefaultValueFactory = _ => Effort.Best };
        var seed = new Option<int>("--seed");
        var command = new Command("pflp", "Print each point's position, from 0, one line a file.") { files, solver, effort, seed };
        command.SetAction(parsed => BadInput.Explained(() => Run(parsed.GetRequiredValue(files), new()
        {
            Objective = Objective.ShowAll,
            Solver = parsed.GetValue(solver),
            Effort = parsed.GetValue(effort),
            Seed = parsed.GetValue(seed),
        })));
        return command;
    }

    private static void Run(string[] files, SolveOptions options)
    {
        List<(int Points, int Free, double Seconds)> results = [];
        foreach (var file in files)
        {
            var started = ThreadClock.Seconds();
            var graph = PflpGraph.Read(file);
            var points = graph.SlotCount;
            var problem =
                new LabelProblem(graph, new float[graph.FirstCandidate[^1]], new double[points], [.. Enumerable.Repeat(1f, points)], 0);
            var choices = FewestConflicts.Solve(problem, null, Layout.Unplaced(points), options, (ulong)options.Seed, default);
            results.Add((points, graph.CountFree(choices), ThreadClock.Seconds() - started));
            Console.WriteLine(string.Join(' ', choices));
            Console.Error.WriteLine(
                $"{Path.GetFileName(file)}: {results[^1].Free} of {points} free of conflict, in {results[^1].Seconds:0.00} s");
        }

        foreach (var size in results.GroupBy(result => result.Points).OrderBy(size => size.Key))
        {
            var (share, longest) =
                (size.Average(result => 100.0 * result.Free / Math.Max(size.Key, 1)), size.Max(result => result.Seconds));
            Console.Error.WriteLine(
                $"{size.Key} points, {size.Count()} files: {share:0.000}% free on average, in at most {longest:0.00} s");
        }
    }
}
