using System.CommandLine;
using MapLabel.Engine;
using MapLabel.Formats.Reading;

namespace MapLabel.Benchmarks.Solvers;

/// <summary>Every solver on the same points, at the PRL paper's count of evaluations and at equal time.</summary>
internal sealed class SolversBenchmark(PointProblems problems, int seeds, double seconds)
{
    private const double PapersEvaluations = 420_000;
    private const string Begin = "<!-- solvers benchmark -->";
    private const string End = "<!-- end of solvers benchmark -->";
    private const string PlotName = "solvers-convergence.svg";

    public static Command Create()
    {
        var input = new Argument<string>("POINTS") { Description = "A file of named points." };
        var crs = new Option<string?>("--crs");
        var sizes =
            new Option<int[]>("--sizes") { DefaultValueFactory = _ => [10_000, 20_000, 32_312], AllowMultipleArgumentsPerToken = true };
        var densities =
            new Option<int[]>("--densities") { DefaultValueFactory = _ => [5, 10, 20, 30, 40], AllowMultipleArgumentsPerToken = true };
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 5 };
        var seconds =
            new Option<double>("--seconds") { Description = "The CPU time of a run at equal time.", DefaultValueFactory = _ => 0.3 };
        var page = new Option<FileInfo>("--update") { Description = "A page to put the table and plot in." }.AcceptExistingOnly();
        var command = new Command("solvers", "Compare the solvers on real points.") { input, crs, sizes, densities, seeds, seconds, page };
        command.SetAction(parsed => BadInput.Explained(() =>
        {
            var map = MapLoader.Load([InputFile.FromPath(parsed.GetRequiredValue(input))], new() { Crs = parsed.GetValue(crs) }, default);
            var (problems, counts, percents) =
                (new PointProblems(map.Scene), parsed.GetRequiredValue(sizes), parsed.GetRequiredValue(densities));
            if (counts.Min() < 2 || counts.Max() > problems.Count)
                throw new InputException($"The file has {problems.Count} named points. Give --sizes from 2 up to that.");
            if (percents.Min() <= 0 || parsed.GetValue(seeds) <= 0 || !(parsed.GetValue(seconds) > 0))
                throw new InputException("--densities, --seeds and --seconds must be above 0.");
            var benchmark = new SolversBenchmark(problems, parsed.GetValue(seeds), parsed.GetValue(seconds));
            var table = benchmark.Table(counts, percents);
            Console.WriteLine(table);
            if (parsed.GetValue(page) is { } file)
                Update(file, table, benchmark.Plot(counts.Max(), percents.Max()));
        }));
        return command;
    }

    private static void Update(FileInfo page, string table, string plot)
    {
        var text = File.ReadAllText(page.FullName);
        var (from, to) = (text.IndexOf(Begin, StringComparison.Ordinal), text.IndexOf(End, StringComparison.Ordinal));
        if (from < 0 || to < from)
            throw new InputException($"{page}: the table's place must be marked by {Begin} and {End}.");
        File.WriteAllText(page.FullName, $"{text[..from]}{Begin}\n{table}\n\n![Cost against evaluations]({PlotName})\n{text[to..]}");
        File.WriteAllText(Path.Combine(page.DirectoryName!, PlotName), plot);
    }

    private static string Row(params IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private string Table(int[] counts, int[] percents)
    {
        var searches = Contender.Searches;
        List<string> lines = [Row(["Points", "Density", "greedy", .. searches.Select(search => search.Name)]),
            Row(Enumerable.Repeat("--:", 3 + searches.Count))];
        List<(Outcome Counted, Outcome Timed)[]> cases = [];
        foreach (var (count, percent) in counts.SelectMany(count => percents.Select(percent => (count, percent))))
        {
            var problem = problems.Of(count, percent / 100.0);
            var outcomes = searches.Select(search =>
            {
                var counted = search.Run(problem, PapersEvaluations, seeds);
                return (Counted: counted,
                    Timed: search.Run(problem, search.EvaluationsIn(seconds, problem, PapersEvaluations, counted), seeds));
            }).ToArray();
            cases.Add(outcomes);
            var labels = outcomes.Select(outcome => $"{outcome.Counted.Labels:N0} / {outcome.Timed.Labels:N0}");
            lines.Add(Row([$"{count:N0}", $"{percent}%", $"{Contender.Greedy.Run(problem, 0, 1).Labels:N0}", .. labels]));
            Console.Error.WriteLine(lines[^1]);
        }

        void Summarise(string name, Func<int, Func<(Outcome Counted, Outcome Timed), Outcome>, string> cell) => lines.Add(Row(
            [name, "", "", .. searches.Select((_, i) => $"{cell(i, both => both.Counted)} / {cell(i, both => both.Timed)}")]));
        var prl = searches.Index().Single(search => search.Item == Contender.Prl).Index;
        Summarise("Mean cost", (i, of) => $"{cases.Average(row => of(row[i]).Cost):0.0000}");
        Summarise("Rows where prl costs less", (i, of) => i == prl ? "–" : $"{cases.Count(row => of(row[prl]).Cost < of(row[i]).Cost)}");
        Summarise("Mean CPU seconds", (i, of) => $"{cases.Average(row => of(row[i]).Seconds):0.00}");
        return string.Join('\n', lines);
    }

    private string Plot(int count, int percent)
    {
        var problem = problems.Of(count, percent / 100.0);
        double[] budgets = [.. Enumerable.Range(-1, 4).Select(step => PapersEvaluations * Math.Pow(4, step))];
        return ConvergencePlot.Draw($"Cost per point (lower is better): {count:N0} points at {percent}% density", budgets,
            [.. Contender.Searches.Select(search =>
                (search.Name, Array.ConvertAll(budgets, budget => search.Run(problem, budget, seeds).Cost)))]);
    }
}
