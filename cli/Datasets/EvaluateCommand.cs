using System.CommandLine;
using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Language;
using MapLabel.Cli.Shell;
using MapLabel.Datasets;
using MapLabel.Engine;

namespace MapLabel.Cli.Datasets;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("DATASET") { Description = "A folder of 'maplabel dataset'." };
        var split = new Option<Split>("--split") { Description = "The maps to score.", DefaultValueFactory = _ => Split.Test };
        var json = new Option<bool>("--json") { Description = "Print JSON in place of a table." };
        var command = new Command("evaluate", "Score a language model's label positions, beside the centroid, the engine and a learnt style.")
        {
            path, split, json,
        };
        var advice = new AdviceOptions(command, "guidelines",
            "llm", "llm-model", "llm-adapter", "llm-format", "llm-neighbours", "llm-budget", "llm-concurrency", "llm-timeout");

        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = advice.Read(parsed);
            using var advisor = AdviceOptions.AdvisorFor(settings);
            CoordinateFormat? format = advice.IsGiven(parsed, "llm-format") ? settings.Language.Format : null;
            bool? neighbours = advice.IsGiven(parsed, "llm-neighbours") ? settings.Guidelines.Neighbours : null;
            var ways = Way.All(format, neighbours).Where(_ => advisor.Proposes).ToList();

            var dataset = Dataset.Read(parsed.GetRequiredValue(path));
            var examples = dataset.Examples(parsed.GetValue(split));
            if (ways.Count > 0 && advice.IsGiven(parsed, "llm-budget"))
                examples = [.. examples.Take(settings.Language.Budget / ways.Count)];
            if (examples.Count == 0)
                throw new InputException(
                    "There is nothing to score: these maps have no true label, or --llm-budget is below one call for each row.");
            if (ways.Count > 0)
                Console.Error.WriteLine($"Asking about {examples.Count} landmarks in {ways.Count} ways.");

            var learnt = await LearntPlacer.PlaceAsync(dataset, parsed.GetValue(split), advisor, cancellation);
            if (learnt is null)
                Console.Error.WriteLine("The other maps have too few labels to learn a style from.");
            var result = await Evaluation.RunAsync(examples, learnt, advisor, ways, cancellation);
            Console.WriteLine(parsed.GetValue(json) ? JsonSerializer.Serialize(result, Dataset.Json) : Table(result));
            if (result.Model.Status == StageStatus.Degraded)
                Console.Error.WriteLine(result.Model.Reason);
            if (ways.Count > 0 && result.Scores.Where(score => score.Format is not null).All(score => score.Missing == examples.Count))
                throw new CommandFailedException("The model gave no usable answer, so its rows are the centroid's.");
        });
        return command.WithExample("maplabel evaluate data/ --llm http://localhost:11434/v1 --llm-model phi4");
    }

    private static string Table(Evaluation result)
    {
        static string Row(string name, params IEnumerable<object> cells) =>
            $"{name,-26}{string.Concat(cells.Select(cell => $"{cell,10}"))}";
        static string Name(Score score) => score.Format is { } format
            ? $"model, {format.ToString().ToLowerInvariant()}{(score.Neighbours == true ? ", neighbours" : "")}"
            : score.Method;
        return string.Join('\n',
        [
            Row("RMSE in px", ["all", .. result.Types.Keys, "missing"]),
            Row("landmarks", [result.Landmarks, .. result.Types.Values]),
            .. result.Scores.Select(score =>
                Row(Name(score), [$"{score.Rmse:0.0}", .. score.ByType.Values.Select(rmse => $"{rmse:0.0}"), score.Missing])),
        ]);
    }
}
