using System.ClientModel;
using System.CommandLine;

using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tuning;
using MapLabel.Cli.Shell;
using MapLabel.Datasets;
using MapLabel.Engine;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Cli.Datasets;

internal static class TuneCommand
{
    private const int FewestPairs = 10;

    public static Command Create()
    {
        var dataset = new Argument<string?>("DATASET") { Description = "A folder of 'maplabel dataset'.", Arity = ArgumentArity.ZeroOrOne };
        var folder =
            new Option<string?>("--out") { Description = "The folder for the JSONL files. Default: the data set's.", HelpName = "DIR" };
        var submit =
            new Option<bool>("--submit") { Description = "Upload the files to --llm, and tune --llm-model. The service bills for it." };
        var job = new Option<string?>("--job") { Description = "Follow a job that was submitted before.", HelpName = "ID" };
        var epochs = new Option<int>("--epochs") { Description = "Passes over the training pairs.", DefaultValueFactory = _ => 5 };
        var seed = new Option<int>("--seed") { Description = "The job's seed." };
        var poll = new Option<int>("--poll") { Description = "Seconds between looks at the job.", DefaultValueFactory = _ => 20 };
        var tier = new Option<string>("--training-type")
        {
            Description = "Azure's tier. Only standard keeps the pairs in the resource's region, and few regions offer it.",
            DefaultValueFactory = _ => HostedTuning.TrainingTypes[0],
        }.AcceptOnlyFromAmong([.. HostedTuning.TrainingTypes]);
        var command = new Command("tune", "Write instruction pairs as chat JSONL, and fine-tune a hosted model on them.")
        {
            dataset, folder, submit, job, epochs, seed, poll, tier,
        };
        var advice = new AdviceOptions(command, "guidelines", "llm", "llm-model", "llm-format", "llm-neighbours");

        command.SetAction(async (parsed, cancellation) =>
        {
            var (settings, path, id) = (advice.Read(parsed), parsed.GetValue(dataset), parsed.GetValue(job));
            if ((path is null) == (id is null) || parsed.GetValue(epochs) is < 1 or > 50 || parsed.GetValue(poll) is < 1 or > 3600)
                throw new InputException("Give either a data set or --job, with --epochs from 1 to 50 and --poll from 1 to 3600.");
            var tuning = parsed.GetValue(submit) || id is not null
                ? Connect(settings.Language, id is null, parsed.GetValue(poll), parsed.GetRequiredValue(tier))
                : null;
            try
            {
                if (path is not null)
                {
                    var fewest = tuning is null ? 1 : FewestPairs;
                    var (training, validation) = await WritePairsAsync(path, parsed.GetValue(folder), settings, fewest, cancellation);
                    if (tuning is null)
                        return;
                    id = await tuning.SubmitAsync(training, validation, parsed.GetValue(epochs), parsed.GetValue(seed), cancellation);
                }
                await FollowAsync(tuning!, id!, cancellation);
            }
            catch (Exception error) when (((error as AggregateException)?.InnerException ?? error) is ClientResultException failed)
            {
                throw new CommandFailedException($"Tuning stopped: {HostedChat.Describe(failed, new Credentials())}.");
            }
        });
        return command.WithExample(
            "maplabel tune data/", "maplabel tune data/ --submit --llm https://NAME.openai.azure.com --llm-model MODEL-YYYY-MM-DD");
    }

    private static HostedTuning Connect(LanguageSettings settings, bool needsModel, int pollSeconds, string trainingType)
    {
        if (settings.Endpoint is null || !ServiceUrl.IsUrl(settings.Endpoint) || (needsModel && settings.Model is null))
            throw new InputException("Name the service with --llm URL, and the model to tune with --llm-model.");
        var endpoint = HostedEndpoint.Parse(settings.Endpoint, settings.Model);
        return new HostedTuning(endpoint, new Credentials(), TimeSpan.FromSeconds(pollSeconds), Console.Error.WriteLine)
        {
            TrainingType = trainingType,
        };
    }

    private static async Task<(string Training, string? Validation)> WritePairsAsync(
        string path, string? folder, HostSettings settings, int fewest, CancellationToken cancellation)
    {
        var dataset = Dataset.Read(path);
        if (dataset.Examples(Split.Train).Count is var count && count < fewest)
            throw new InputException(
                $"{path}: the training maps have {count} landmarks with a true label, and {fewest} or more are needed.");
        folder = Directory.CreateDirectory(folder ?? (Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!))
            .FullName;
        using var advisor = AdviceOptions.AdvisorFor(settings with { Language = new() });

        async Task<string?> WriteAsync(Split split, string name)
        {
            Way[] ways = [new(settings.Language.Format, settings.Guidelines.Neighbours)];
            var pairs = await Pairs.MakeAsync(dataset.Examples(split), ways, advisor, cancellation);
            var lines = pairs.ConvertAll(asked => asked[0].ToLine() + "\n");
            var file = Path.Combine(folder, name);
            await File.WriteAllTextAsync(file, string.Concat(lines), cancellation);
            Console.Error.WriteLine($"Wrote {lines.Count} pairs to {file}.");
            return lines.Count > 0 ? file : null;
        }
        return ((await WriteAsync(Split.Train, "train.jsonl"))!, await WriteAsync(Split.Validation, "validation.jsonl"));
    }

    private static async Task FollowAsync(HostedTuning tuning, string id, CancellationToken cancellation)
    {
        Console.Error.WriteLine($"Following job {id}. It goes on if you stop this; come back with --job {id}.");
        var result = await tuning.FollowAsync(id, cancellation);
        if (result.Status != "succeeded")
            throw new CommandFailedException(new Credentials().Redact($"Job {id} ended as {result.Status}. {result.Error}").TrimEnd());
        Console.WriteLine(result.Model);
    }
}
