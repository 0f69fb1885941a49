using MapLabel.Training.Gguf;
using MapLabel.Training.Llama;
using static TorchSharp.torch;

namespace MapLabel.Training.Tests.Language;

/// <summary>
/// A small model with random weights, grouped-query attention and a vocabulary of bytes. It is wide enough for every quantisation.
/// </summary>
internal static class RandomModel
{
    private const int TurnedByPhi = 24;

    /// <summary>Makes Phi-3 like Phi-4, which turns whole heads and has no factors.</summary>
    public static readonly (string Key, object Value) WholeHeads = ("phi3.rope.dimension_count", 32);

    private static readonly string[] Tokens = ["<unk>", "<s>", "</s>", "▁", .. Enumerable.Range(0, 256).Select(value => $"<0x{value:X2}>")];

    public static ModelShape ShapeOf(string architecture)
    {
        var headWidth = architecture is "qwen3" or "gemma2" ? 64 : 32;
        return new(architecture, Layers: 2, Width: 256, FeedWidth: 512, Heads: 8, KeyHeads: 2, headWidth) { TurnBase = 50_000 };
    }

    /// <summary>
    /// Llama has its factors for long contexts, Qwen 2 its biases, and Qwen 3 its norms of heads and no output matrix.
    /// Phi-3 is like Phi-4-mini, and Gemma 2 has caps and a window that are small enough to matter.
    /// </summary>
    public static string Write(string path, string architecture = "llama", int type = Ggml.F32, params (string Key, object Value)[] changes)
    {
        using var scope = NewDisposeScope();
        using var random = new Generator(1);
        Tensor Noise(double spread, params long[] sizes) => randn(sizes, generator: random) * spread;

        var shape = ShapeOf(architecture);
        if (changes is [("gemma2.block_count", int layers)])
            shape = shape with { Layers = layers, FeedWidth = 32, Heads = 2, KeyHeads = 1 };
        var tensors = shape.Matrices()
            .ToDictionary(matrix => matrix.Name, matrix => Noise(1 / Math.Sqrt(matrix.Columns), matrix.Rows, matrix.Columns));
        tensors[ModelShape.Embeddings] = Noise(0.1, Tokens.Length, shape.Width);
        foreach (var name in shape.Norms())
            tensors[name] = 1 + Noise(0.2, shape.Width);
        if (architecture is not ("qwen3" or "gemma2"))
            tensors[ModelShape.Output] = Noise(0.1, Tokens.Length, shape.Width);
        if (architecture == "llama")
            tensors[ModelShape.TurnFactors] = linspace(1, 8, shape.HeadWidth / 2);
        if (architecture == "phi3" && !changes.Contains(WholeHeads))
        {
            tensors[ModelShape.ShortTurnFactors] = linspace(1, 2, TurnedByPhi / 2);
            tensors[ModelShape.LongTurnFactors] = linspace(2, 30, TurnedByPhi / 2);
        }

        foreach (var (layer, part) in Enumerable.Range(0, shape.Layers).SelectMany(layer => "qkv".Select(part => (layer, part))))
        {
            var name = ModelShape.NameOf(layer, $"attn_{part}");
            if (architecture == "qwen2")
                tensors[$"{name}.bias"] = Noise(0.5, tensors[$"{name}.weight"].shape[0]);
            if (architecture == "qwen3" && part != 'v')
                tensors[$"{name}_norm.weight"] = 1 + Noise(0.2, shape.HeadWidth);
        }

        Dictionary<string, object> settings = new(shape.Settings(context: 4096))
        {
            ["tokenizer.ggml.model"] = "llama",
            ["tokenizer.ggml.tokens"] = Tokens,
            ["tokenizer.ggml.token_type"] = Tokens.Select((_, index) => index switch { 0 => 2, < 3 => 3, 3 => 1, _ => 6 }).ToArray(),
        };
        foreach (var (key, value) in SettingsOf(architecture).Concat(changes))
            settings[key] = value;
        GgufWriter.Write(path, settings, tensors, type);
        return path;
    }

    private static (string Key, object Value)[] SettingsOf(string architecture) => architecture switch
    {
        "phi3" =>
        [
            ("phi3.rope.dimension_count", TurnedByPhi), ("phi3.rope.scaling.attn_factor", 1.19),
            ("phi3.rope.scaling.original_context_length", 2048), ("phi3.attention.sliding_window", 16),
        ],
        "gemma2" =>
        [
            ("gemma2.attention.sliding_window", 16),
            ("gemma2.attn_logit_softcapping", 2.0), ("gemma2.final_logit_softcapping", 3.0),
        ],
        _ => [],
    };
}
