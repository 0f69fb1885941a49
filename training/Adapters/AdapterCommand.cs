using System.CommandLine;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tuning;
using MapLabel.Datasets;
using MapLabel.Engine;
using MapLabel.Training.Gguf;
using MapLabel.Training.Learning;
using MapLabel.Training.Llama;
using TorchSharp;

namespace MapLabel.Training.Adapters;

internal sealed class AdapterCommand : Command
{
    private const string Purpose = """
        Tunes a LoRA adapter for a GGUF model on a data set's true labels, and writes it for maplabel's --llm-adapter.
        Example: dotnet run -c Release --project training -- adapter data/ --base samples/tiny-cartographer.gguf --out house.gguf
        """;

    /// <summary>A multiple of any number of ways. Each epoch takes the next.</summary>
    private const int VariationsOfExample = 32;

    private static readonly AdapterPlan Usual = new();

    private readonly Argument<string> dataset = new("DATASET") { Description = "A folder of 'maplabel dataset'." };

    private readonly Option<string> model = new("--base")
    {
        Description = "The model. It is only read.",
        HelpName = "MODEL.gguf",
        Required = true,
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The adapter to write.",
        HelpName = "ADAPTER.gguf",
        Required = true,
    };

    private readonly Option<int> rank = Bounded.Option("--rank", "The adapter's rank.", Usual.Rank, 1, 256);
    private readonly Option<int> epochs = Bounded.Option("--epochs", "Passes over the training maps.", Usual.Epochs, 1, 1000);
    private readonly Option<int> batch = Bounded.Option("--batch", "Examples in a step.", Usual.Batch, 1, 1024);

    private readonly Option<double?> rate = new("--rate")
    {
        Description = "The highest learning rate. Default: 0.25 over the model's width.",
    };

    private readonly Option<int> seed = new("--seed") { Description = "Decides the first weights and the order of the examples." };
    private readonly Option<bool> resume = new("--resume") { Description = "Go on from the checkpoint beside --out." };
    private readonly Option<int> threads = Bounded.Option("--threads", "Cores to use.", Environment.ProcessorCount, 1, 1024);

    private readonly Option<int?> memory = new("--memory")
    {
        Description = "Refuse a model that needs more. Default: the machine's.",
        HelpName = "MB",
    };

    private readonly Option<string?> guidelines = new("--guidelines")
    {
        Description = "Those that you will label with.",
        HelpName = "PATH",
    };

    private readonly Option<CoordinateFormat?> format = new("--llm-format")
    {
        Description = "Tune on this format alone. Default: each in turn.",
    };

    private readonly Option<bool?> neighbours = new("--llm-neighbours")
    {
        Description = "Tune only with neighbours, or only without. Default: both.",
    };

    public AdapterCommand(TextWriter log)
        : base("adapter", Purpose)
    {
        Add(dataset);
        foreach (var option in new Option[] { model, output, rank, epochs, batch, rate, seed, resume, threads, memory, guidelines, format,
            neighbours })
            Add(option);
        SetAction(parsed => Tune(parsed, log));
    }

    private static string Gigabytes(long bytes) => $"{bytes / 1e9:0.0##} GB";

    private void Tune(ParseResult parsed, TextWriter log)
    {
        var plan = ReadPlan(parsed);
        var path = parsed.GetRequiredValue(output);
        using var file = new GgufFile(parsed.GetRequiredValue(model));
        var shape = ModelShape.Of(file);
        CheckOutput(path, file);
        CheckMemory(parsed, file, shape, plan);
        var data = ReadData(parsed, file, log);

        LibTorch.Start(parsed.GetValue(threads));
        var device = torch.cuda.is_available() ? torch.CUDA : torch.CPU;
        log.WriteLine($"Learning from {data.Training.Count} landmarks on {(device.type == DeviceType.CUDA ? "the GPU" : "the CPU")}. {data.Validation.Count} are held out.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var trainer = new AdapterTrainer(file, shape, plan, data, device);
        var run = new AdapterRun(trainer, path, log);
        if (parsed.GetValue(resume))
            trainer.Resume(run.CheckpointPath);
        run.Finish();
    }

    private AdapterPlan ReadPlan(ParseResult parsed) => new()
    {
        Rank = parsed.GetValue(rank),
        Epochs = parsed.GetValue(epochs),
        Batch = parsed.GetValue(batch),
        Rate = parsed.GetValue(rate) is null or (> 0 and <= 1)
            ? parsed.GetValue(rate)
            : throw new InputException("--rate must be above 0 and up to 1."),
        Seed = parsed.GetValue(seed),
    };

    /// <summary>A model may have taken hours to fetch, so only an adapter is ever written over.</summary>
    private static void CheckOutput(string path, GgufFile model)
    {
        if (!path.EndsWith(".gguf", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path))
            throw new InputException($"--out must name a .gguf file, not '{path}'.");
        using var earlier = File.Exists(path) && new FileInfo(path).Length > 0 ? new GgufFile(path) : null;
        if (earlier is not null && earlier.Text("general.type") != "adapter")
            throw new InputException($"{path} is a model, and would be lost. Give another --out for the adapter of {model.Path}.");
    }

    private void CheckMemory(ParseResult parsed, GgufFile file, ModelShape shape, AdapterPlan plan)
    {
        var needed = FrozenModel.BytesNeeded(file, shape, plan.Rank, AdapterTrainer.TokensAtOnce);
        var allowed = parsed.GetValue(memory) * 1_000_000L ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > allowed)
        {
            throw new InputException(
                $"{file.Path}: tuning it needs about {Gigabytes(needed)} of memory, and there are {Gigabytes(allowed)} (--memory). " +
                "Take a smaller model, or a coarser quantisation.");
        }
    }

    /// <summary>A run goes on in the frame that it began in.</summary>
    private int VersionToWrite(ParseResult parsed)
    {
        if (!parsed.GetValue(resume))
            return AdapterFormat.Version;
        using var checkpoint = new GgufFile(AdapterRun.CheckpointOf(parsed.GetRequiredValue(output)));
        return (int?)checkpoint.Number(AdapterFormat.VersionKey) ?? AdapterFormat.Version;
    }

    private TuningData ReadData(ParseResult parsed, GgufFile file, TextWriter log)
    {
        var path = parsed.GetRequiredValue(dataset);
        var maps = Dataset.Read(path);
        var ways = Way.All(parsed.GetValue(format), parsed.GetValue(neighbours));
        var version = VersionToWrite(parsed);
        using var vocabulary = new Vocabulary(file.Path, guessesFrame: version == AdapterFormat.GuessedFrameVersion);
        if (vocabulary.TemplateWarning is { } warning)
            log.WriteLine($"{file.Path}: {warning}.");

        // Without a language model, no advice is stored.
        using var advisor = new GuidelineAdvisor(
            new GuidelineSettings { Path = parsed.GetValue(guidelines) }, new LanguageSettings(), store: null!);
        advisor.Validate();
        List<TokenPair[]> Tokenize(Split split, Way[] turns, Func<Example, Example>? vary)
        {
            var pairs = Pairs.MakeAsync(maps.Examples(split), turns, advisor, default, vary).GetAwaiter().GetResult();
            return pairs.ConvertAll(ofExample => Array.ConvertAll(ofExample, vocabulary.Tokenize));
        }

        Way[] turns = [.. Enumerable.Range(0, VariationsOfExample).Select(turn => ways[turn % ways.Length])];
        var training = Tokenize(Split.Train, turns, new Variations(Seeds.For(parsed.GetValue(seed), -1)).Of);
        var validation = Tokenize(Split.Validation, ways, vary: null);
        if (training.Count == 0)
            throw new InputException($"{path}: the training maps have no landmark with a true label.");
        var all = training.Concat(validation).SelectMany(pairs => pairs);
        var fingerprint = TextHash.Of(all.Select(pair => string.Join(' ', pair.Prompt.Concat(pair.Reply))));
        return new TuningData(training, validation, fingerprint, version);
    }
}
