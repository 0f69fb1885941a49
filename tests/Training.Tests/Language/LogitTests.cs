using LLama;
using LLama.Common;
using LLama.Native;
using MapLabel.Advisors.Tuning;
using MapLabel.Training.Gguf;
using MapLabel.Training.Llama;
using MapLabel.Workflow.Tests.Support;
using static TorchSharp.torch;

namespace MapLabel.Training.Tests.Language;

/// <summary>Holds the tuner's arithmetic to llama.cpp's own.</summary>
[Collection("libtorch")]
public sealed class LogitTests : IDisposable
{
    private static readonly InstructionPair Pair = new("Place labels.", "Where does Żółw go?", """{"x": 12, "y": 7}""");

    private readonly TempFolder folder = new();

    public LogitTests() => LibTorch.Start(threads: 1);

    public void Dispose() => folder.Dispose();

    // For quantised weights llama.cpp also rounds its states to eight bits, which the tuner does not.
    [Theory]
    [InlineData("llama", "F32", 0, 0.004)]
    [InlineData("llama", "F16", 1, 0.004)]
    [InlineData("llama", "BF16", 30, 0.02)]
    [InlineData("llama", "Q8_0", 8, 0.04)]
    [InlineData("llama", "Q4_0", 2, 0.04)]
    [InlineData("llama", "Q4_K", 12, 0.04)]
    [InlineData("llama", "Q5_K", 13, 0.04)]
    [InlineData("llama", "Q6_K", 14, 0.04)]
    [InlineData("qwen2", "F32", 0, 0.004)]
    [InlineData("qwen3", "F32", 0, 0.004)]
    [InlineData("qwen3", "Q4_K", 12, 0.04)]
    [InlineData("phi3", "F32", 0, 0.004)]
    [InlineData("phi3", "Q4_K", 12, 0.04)]
    [InlineData("gemma2", "F32", 0, 0.004)]
    [InlineData("gemma2", "Q4_K", 12, 0.04)]
    public void The_logits_are_llama_cpps_with_and_without_an_adapter(
        string architecture, string name, int type, double tolerance) =>
        HoldToLlamaCpp(RandomModel.Write(folder[$"{name}.gguf"], architecture, type), tolerance);

    [Theory]
    [InlineData("phi3", "rope.dimension_count", 32)]
    [InlineData("phi3", "rope.scaling.original_context_length", 1024)]
    [InlineData("gemma2", "block_count", 46)]
    public void So_are_those_of_Phi_4_of_a_long_context_and_of_the_largest_Gemma(
        string architecture, string key, int value) =>
        HoldToLlamaCpp(
            RandomModel.Write(folder["model.gguf"], architecture, changes: ($"{architecture}.{key}", value)), 0.004);

    [Theory]
    [InlineData("llama")]
    [InlineData("phi3")]
    [InlineData("gemma2")]
    public void Going_layer_by_layer_gives_the_gradients_of_one_pass_and_padding_changes_nothing(string architecture)
    {
        using var scope = NewDisposeScope();
        using var file = new GgufFile(RandomModel.Write(folder["model.gguf"], architecture, type: 12));
        var (shape, pair) = (ModelShape.Of(file), Tokenize(file));
        var shorter = pair with { Prompt = pair.Prompt[9..] };
        Tensor Gradients(long residentBytes, params TokenBatch[] batches)
        {
            using var adapter = RandomAdapter(shape);
            using var model = new FrozenModel(file, shape, adapter, CPU, residentBytes);
            Array.ForEach(batches, batch => model.Learn(batch, weight: 1));
            return cat([.. adapter.Weights.Values.Select(weight => weight.grad.flatten())]);
        }

        var whole = Gradients(long.MaxValue, new([pair]), new([shorter]));

        Assert.InRange(Difference(Gradients(residentBytes: 0, new TokenBatch([pair, shorter])), whole), 0, 1e-4);
    }

    [Fact]
    public void The_loss_is_on_the_reply_as_its_grammar_would_have_it_and_on_the_end_of_the_turn()
    {
        using var file = new GgufFile(RandomModel.Write(folder["model.gguf"]));
        var pair = Tokenize(file);
        const int End = 2, Space = 3, FirstByte = 4;

        var batch = new TokenBatch([pair]);

        Assert.Equal(
            [.. Pair.Reply.Select(letter => letter == ' ' ? Space : FirstByte + letter), End], batch.Answers.Select(token => (int)token));
        Assert.Equal(pair.Prompt.Length - 1, batch.AskedRows[0]);
    }

    private void HoldToLlamaCpp(string path, double tolerance)
    {
        using var scope = NewDisposeScope();
        using var file = new GgufFile(path);
        var (shape, pair) = (ModelShape.Of(file), Tokenize(file));
        using var adapter = RandomAdapter(shape);
        GgufWriter.Write(folder["adapter.gguf"], adapter.Settings(), adapter.Weights);
        using var plain = new FrozenModel(file, shape, adapter: null, CPU);
        using var adapted = new FrozenModel(file, shape, adapter, CPU, residentBytes: 0);

        var (theirPlain, theirAdapted) = (LogitsOfLlamaCpp(file.Path, null, pair),
            LogitsOfLlamaCpp(file.Path, folder["adapter.gguf"], pair));

        Assert.InRange(Difference(plain.Logits(new([pair])), theirPlain), 0, tolerance);
        Assert.InRange(Difference(adapted.Logits(new([pair])), theirAdapted), 0, tolerance);
        Assert.InRange(Difference(theirPlain, theirAdapted), 0.3, 2);
    }

    private static TokenPair Tokenize(GgufFile file)
    {
        using var vocabulary = new Vocabulary(file.Path);
        return vocabulary.Tokenize(Pair);
    }

    private static Lora RandomAdapter(ModelShape shape)
    {
        var adapter = new Lora(shape, rank: 4, seed: 1, CPU);
        using var gradients = no_grad();
        using var random = new Generator(2);
        foreach (var weight in adapter.Weights.Values)
            weight.normal_(0, 0.07, random);
        return adapter;
    }

    private static double Difference(Tensor ours, Tensor theirs) => ((ours - theirs).norm() / theirs.norm()).item<float>();

    private static Tensor LogitsOfLlamaCpp(string path, string adapter, TokenPair pair)
    {
        var (ours, theirs) = (new TokenBatch([pair]), new LLamaBatch());
        var settings = new ModelParams(path)
        {
            ContextSize = (uint)ours.Context,
            GpuLayerCount = 0,
            Threads = 1,
            BatchThreads = 1,
        };
        using var weights = LLamaWeights.LoadFromFile(settings);
        using var context = weights.CreateContext(settings);
        if (adapter is not null)
            context.NativeHandle.SetLoraAdapters([(weights.NativeHandle.LoadLoraFromFile(adapter), 1f)]);

        foreach (var (position, token) in ours.Tokens.Index())
            theirs.Add((int)token, position, LLamaSeqId.Zero, logits: true);
        Assert.Equal(DecodeResult.Ok, context.Decode(theirs));
        return stack(ours.AskedRows.Select(row => tensor(context.NativeHandle.GetLogitsIth((int)row).ToArray())));
    }
}
