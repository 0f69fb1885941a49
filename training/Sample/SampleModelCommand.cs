using System.CommandLine;
using System.Diagnostics;
using MapLabel.Engine;
using MapLabel.Training.Llama;

namespace MapLabel.Training.Sample;

internal sealed class SampleModelCommand : Command
{
    private const int StepsBetweenReports = 100;

    private readonly Option<string> output = new("--out") { Description = "The model to write.", HelpName = "MODEL.gguf", Required = true };
    private readonly Option<int> steps = Bounded.Option("--steps", "How many batches to learn from.", 5000, 1, 1_000_000);
    private readonly Option<int> seed = new("--seed") { Description = "Decides the first weights and every example." };
    private readonly Option<int> threads = Bounded.Option("--threads", "Cores to use.", Environment.ProcessorCount, 1, 1024);

    public SampleModelCommand(TextWriter log)
        : base("sample-model", "Trains samples/tiny-cartographer.gguf from nothing, on made-up guidelines and landmarks.")
    {
        foreach (var option in new Option[] { output, steps, seed, threads })
            Add(option);
        SetAction(parsed =>
        {
            LibTorch.Start(parsed.GetValue(threads));
            Train(parsed.GetRequiredValue(output), parsed.GetValue(steps), parsed.GetValue(seed), log);
        });
    }

    private static void Train(string path, int steps, int seed, TextWriter log)
    {
        if (!path.EndsWith(".gguf", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"--out must name a .gguf file, not '{path}'.");

        var tokens = new SampleTokens();
        using var network = new SampleNetwork(tokens, seed);
        var (draft, recipe) = (path + ".draft", $"sample-model --steps {steps} --seed {seed}");

        // llama.cpp tokenizes the lessons, so it needs the model's file before the model has learned anything.
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        network.Write(draft, recipe);
        using var vocabulary = new Vocabulary(draft);
        using var trainer = new SampleTrainer(network, tokens, vocabulary, steps, seed);
        var clock = Stopwatch.StartNew();
        foreach (var some in Enumerable.Range(0, steps).Chunk(StepsBetweenReports))
        {
            var scores = Array.ConvertAll(some, trainer.Step);
            var done = some[^1] + 1;
            var left = clock.Elapsed / done * (steps - done);
            log.WriteLine(
                $"Step {done:N0} of {steps:N0}: loss {scores.Average(score => score.Loss):F2}, " +
                $"{scores.Average(score => score.Error):F1} px off, about {left.TotalMinutes:F1} min left");
            network.Write(draft, recipe);
        }

        File.Move(draft, path, overwrite: true);
        log.WriteLine($"Wrote {path}.");
    }
}
