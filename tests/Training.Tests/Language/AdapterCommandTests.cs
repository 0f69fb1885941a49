using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Datasets;
using MapLabel.Training.Sample;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Extensions.AI;
using NetTopologySuite.Geometries;

namespace MapLabel.Training.Tests.Language;

[Collection("libtorch")]
public sealed class AdapterCommandTests : IDisposable
{
    private static readonly string SampleModel = Path.Combine(MapLabelTool.Repository, "samples", "tiny-cartographer.gguf");

    private static readonly Question Placing =
        new PlacementPrompt(new("Corner Books", "shop books", new Point(0, 0)), [], CoordinateFormat.List).Question;

    private readonly TempFolder folder = new();
    private readonly StringWriter log = new();

    public AdapterCommandTests() => LibTorch.Start(threads: 1);

    public void Dispose()
    {
        log.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task The_sample_model_learns_a_house_style_that_no_guideline_states_and_llama_cpp_runs_it()
    {
        var dataset = WriteDataset(maps: 12);

        Assert.True(Tune(SampleModel, "--epochs", "5") == 0, log.ToString());

        var (untuned, tuned) = (await ErrorsAsync(dataset, null), await ErrorsAsync(dataset, folder["house.gguf"]));
        Assert.InRange(tuned["model"], 0, Math.Min(0.5 * untuned["model"], 0.6 * tuned["centroid"]));
        Assert.Matches(@"Epoch 5 of 5: loss [\d.]+, validation loss", log.ToString());
        Assert.Equal(["dataset.json", "house.gguf"], Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("phi3")]
    [InlineData("gemma2")]
    public async Task An_adapter_that_the_command_tunes_acts_in_llama_cpp(string architecture)
    {
        WriteDataset(maps: 3, landmarks: 2);
        var model = RandomModel.Write(folder["model.gguf"], architecture);
        async Task<string> ReplyAsync(string adapter)
        {
            using var client = new GgufChatClient(model, adapter);
            var options = RequestTerms.Standard.OptionsFor(Placing);
            return (await client.GetResponseAsync([new(ChatRole.User, Placing.User)], options)).Text;
        }

        Assert.True(Tune(model, "--epochs", "3", "--rate", "0.01", "--guidelines", "none") == 0, log.ToString());

        var losses = Regex.Matches(log.ToString(), @"validation loss ([\d.]+)")
            .Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).ToList();
        Assert.InRange(losses[^1], 0, 0.8 * losses[0]);
        Assert.NotEqual(await ReplyAsync(null), await ReplyAsync(folder["house.gguf"]));
    }

    [Fact]
    public void A_run_that_is_broken_off_and_resumed_ends_as_an_unbroken_one_and_another_seed_does_not()
    {
        WriteDataset(maps: 3);
        string[] options = ["--epochs", "3", "--rank", "2"];
        byte[] Adapter(params string[] more) => Tune(SampleModel, [.. options, .. more]) == 0
            ? File.ReadAllBytes(folder["house.gguf"])
            : throw new InvalidOperationException($"{log}");
        var unbroken = Adapter();
        Assert.NotEqual(unbroken, Adapter("--seed", "1"));

        using var breaking = new BreakingLog("Epoch 1");
        Assert.Equal(1, Commands.Run(Arguments(SampleModel, options), breaking));

        Assert.Equal(2, Tune(SampleModel, "--resume", "--epochs", "4"));
        Assert.Equal(unbroken, Adapter("--resume"));
    }

    [Theory]
    [InlineData("general.architecture", "mamba", "its architecture is 'mamba'")]
    [InlineData("llama.expert_count", 8, "a mixture of experts")]
    [InlineData("llama.rope.scaling.factor", 4.0, "scales positions")]
    [InlineData("llama.block_count", 1, "unknown tensor blk.1.")]
    [InlineData("llama.block_count", 3, "lacks the tensor blk.2.")]
    public void A_model_that_the_tuner_cannot_compute_is_refused_by_name_before_the_data_is_read(string key, object value, string cause)
    {
        Assert.Equal(2, Tune(RandomModel.Write(folder["odd.gguf"], changes: (key, value))));
        Assert.Matches($"odd.gguf: .*{cause}", log.ToString());
    }

    [Theory]
    [InlineData("needs about 0.0\\d+ GB of memory", "--memory", "1")]
    [InlineData("--rank must be from 1 to 256", "--rank", "0")]
    [InlineData("dataset.json: no such file")]
    public void Bad_input_exits_2_with_its_cause(string cause, params string[] options)
    {
        Assert.Equal(2, Tune(SampleModel, options));
        Assert.Matches(cause, log.ToString());
    }

    [Fact]
    public void A_cut_off_model_is_refused_and_no_model_is_written_over()
    {
        var bytes = File.ReadAllBytes(SampleModel);
        File.WriteAllBytes(folder["cut.gguf"], bytes[..^1000]);
        File.WriteAllBytes(folder["house.gguf"], bytes);

        Assert.Equal((2, 2), (Tune(folder["cut.gguf"]), Tune(SampleModel)));

        Assert.Matches("(?s)the file ends before.*is a model, and would be lost", log.ToString());
        Assert.Equal(bytes, File.ReadAllBytes(folder["house.gguf"]));
    }

    [Fact]
    public void The_sample_models_command_writes_a_model_that_llama_cpp_loads()
    {
        Assert.Equal(0, Commands.Run(["sample-model", "--out", folder["new.gguf"], "--steps", "2", "--threads", "1"], log));

        using var client = new GgufChatClient(folder["new.gguf"], adapterPath: null);
        Assert.InRange(new FileInfo(folder["new.gguf"]).Length, 1_000_000, 10_000_000);
    }

    [Fact]
    public void The_sample_models_template_gives_the_tokens_that_it_was_trained_on()
    {
        using var evaluated = new Llama.Vocabulary(SampleModel);
        using var guessed = new Llama.Vocabulary(SampleModel, guessesFrame: true);
        var lessons = new Lessons(new Random(1));

        Assert.Null(evaluated.TemplateWarning);
        foreach (var pair in Enumerable.Range(0, 300).Select(_ => lessons.Next().Pair))
        {
            var (ours, theirs) = (evaluated.Tokenize(pair), guessed.Tokenize(pair));
            Assert.Equal([.. theirs.Prompt, .. theirs.Reply], ours.Prompt.Concat(ours.Reply));
        }
    }

    [Fact]
    public async Task A_long_prompt_does_not_change_how_Phi_3_reads_the_next_short_one()
    {
        using var client = new GgufChatClient(RandomModel.Write(folder["model.gguf"], "phi3"), adapterPath: null);
        async Task<string> ReplyAsync(int room)
        {
            var options = RequestTerms.Standard.OptionsFor(Placing with { ReplyTokens = room });
            return (await client.GetResponseAsync([new(ChatRole.User, Placing.User)], options)).Text;
        }

        var first = await ReplyAsync(room: 100);

        Assert.NotEqual(first, await ReplyAsync(room: 3000));
        Assert.Equal(first, await ReplyAsync(room: 100));
    }

    private string[] Arguments(string model, string[] options) =>
        ["adapter", folder.Path, "--base", model, "--out", folder["house.gguf"], "--threads", "1", .. options];

    private int Tune(string model, params string[] options) => Commands.Run(Arguments(model, options), log);

    /// <summary>Shops are named to the lower left of their dot, and cafés below it.</summary>
    private Dataset WriteDataset(int maps, int landmarks = 16)
    {
        var words = new Wording(new Random(7));
        DatasetLandmark Landmark(int index)
        {
            var (name, x, y) = (words.Name(), 70.0 * (index % 4), 45.0 * (index / 4));
            var width = Math.Min(5.5 * name.Length, 80);
            var label = index % 2 == 0
                ? new PictureBox(x - 8 - width, y + 8, x - 8, y + 20)
                : new PictureBox(x - width / 2, y + 14, x + width / 2, y + 26);
            return new($"{index}", name, index % 2 == 0 ? "shop" : "amenity", index % 2 == 0 ? "books" : "cafe", null, $"POINT ({x} {y})",
                label, null);
        }

        static Split SplitOf(int map) => map switch { 0 => Split.Validation, 1 => Split.Test, _ => Split.Train };
        var dataset = new Dataset(Dataset.Version, "made up", 18, TruthSource.Reference, [], [.. Enumerable.Range(0, maps).Select(
            map => new DatasetMap($"{map}", SplitOf(map), 400, 400, [],
                [.. Enumerable.Range(0, landmarks).Select(Landmark)]))]);
        folder.Write(Dataset.FileName, JsonSerializer.Serialize(dataset, Dataset.Json));
        return dataset;
    }

    private static async Task<Dictionary<string, double>> ErrorsAsync(Dataset dataset, string adapter)
    {
        using var advisor = new GuidelineAdvisor(new(), new() { Endpoint = SampleModel, Adapter = adapter }, new NoAdvice());
        var result = await Evaluation.RunAsync(
            dataset.Examples(Split.Test), learnt: null, advisor, [new Way(CoordinateFormat.List, false)], default);
        Assert.Equal(StageStatus.Ran, result.Model.Status);
        return result.Scores.ToDictionary(score => score.Method, score => score.Rmse);
    }

    private sealed class NoAdvice : IAdviceStore
    {
        public Task<string> FindAsync(string hash, CancellationToken cancellation) => Task.FromResult<string>(null);

        public Task<string> AddAsync(string hash, string advice, CancellationToken cancellation) => Task.FromResult(advice);
    }

    private sealed class BreakingLog(string at) : StringWriter
    {
        public override void WriteLine(string value)
        {
            if (value.StartsWith(at, StringComparison.Ordinal))
                throw new IOException("Broken off.");
        }
    }
}
