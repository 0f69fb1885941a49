using MapLabel.Engine;
using MapLabel.Training.Gguf;

namespace MapLabel.Training.Llama;

/// <summary>The sizes of a decoder of the Llama family, and the names that GGUF gives its tensors.</summary>
internal sealed record ModelShape(string Architecture, int Layers, int Width, int FeedWidth, int Heads, int KeyHeads, int HeadWidth)
{
    public const string Embeddings = "token_embd.weight";
    public const string OutputNorm = "output_norm.weight";
    public const string Output = "output.weight";
    public const string TurnFactors = "rope_freqs.weight";

    private static readonly string[] Architectures = ["llama", "qwen2", "qwen3"];

    private static readonly string[] Vectors =
    [
        "attn_norm.weight", "ffn_norm.weight", "attn_q_norm.weight", "attn_k_norm.weight",
        "attn_q.bias", "attn_k.bias", "attn_v.bias", "attn_output.bias",
    ];

    public double Epsilon { get; init; } = 1e-5;

    /// <summary>The base of the rotary position code.</summary>
    public double TurnBase { get; init; } = 10_000;

    /// <summary>Llama turns neighbouring channels together, and Qwen a channel of the first half with one of the second.</summary>
    public bool TurnsHalves => Architecture != "llama";

    /// <exception cref="InputException">The tuner cannot compute this model exactly as llama.cpp does.</exception>
    public static ModelShape Of(GgufFile file)
    {
        var architecture = file.Text("general.architecture") ?? "";
        InputException Unsupported(string what) =>
            new($"{file.Path}: {what}. The tuner takes dense models of {string.Join(", ", Architectures)}.");
        double? Setting(string key) => file.Number($"{architecture}.{key}");
        int Size(string key) =>
            Setting(key) is >= 1 and <= int.MaxValue and var size ? (int)size : throw Unsupported($"it has no {architecture}.{key}");

        if (file.Text("general.type") == "adapter")
            throw Unsupported("this is an adapter, not a model");
        if (!Architectures.Contains(architecture))
            throw Unsupported($"its architecture is '{architecture}'");
        if (Setting("expert_count") > 0)
            throw Unsupported("it is a mixture of experts");
        if (file.Text($"{architecture}.rope.scaling.type") != "none"
            && (Setting("rope.scaling.factor") ?? Setting("rope.scale_linear")) is not (null or 0 or 1))
            throw Unsupported($"it scales positions ({file.Text($"{architecture}.rope.scaling.type") ?? "linear"})");

        var (width, heads) = (Size("embedding_length"), Size("attention.head_count"));
        var shape = new ModelShape(
            architecture, Size("block_count"), width, Size("feed_forward_length"), heads,
            KeyHeads: (int)(Setting("attention.head_count_kv") ?? heads),
            HeadWidth: (int)(Setting("attention.key_length") ?? width / heads))
        {
            Epsilon = Setting("attention.layer_norm_rms_epsilon") ?? throw Unsupported("it has no RMS norm"),
            TurnBase = Setting("rope.freq_base") ?? 10_000,
        };
        if (Setting("rope.dimension_count") is { } turned && turned != shape.HeadWidth)
            throw Unsupported("it turns only a part of each head");
        return shape.FaultIn(file) is { } fault ? throw Unsupported(fault) : shape;
    }

    public static string NameOf(int layer, string part) => $"blk.{layer}.{part}";

    public IEnumerable<(string Name, int Rows, int Columns)> MatricesOf(int layer) =>
    [
        (NameOf(layer, "attn_q.weight"), Heads * HeadWidth, Width),
        (NameOf(layer, "attn_k.weight"), KeyHeads * HeadWidth, Width),
        (NameOf(layer, "attn_v.weight"), KeyHeads * HeadWidth, Width),
        (NameOf(layer, "attn_output.weight"), Width, Heads * HeadWidth),
        (NameOf(layer, "ffn_gate.weight"), FeedWidth, Width),
        (NameOf(layer, "ffn_up.weight"), FeedWidth, Width),
        (NameOf(layer, "ffn_down.weight"), Width, FeedWidth),
    ];

    public IEnumerable<(string Name, int Rows, int Columns)> Matrices() => Enumerable.Range(0, Layers).SelectMany(MatricesOf);

    public IEnumerable<string> Norms() =>
        Enumerable.Range(0, Layers).SelectMany(layer => Vectors[..2].Select(part => NameOf(layer, part))).Append(OutputNorm);

    public Dictionary<string, object> Settings(int context) => new()
    {
        ["general.architecture"] = Architecture,
        [$"{Architecture}.context_length"] = context,
        [$"{Architecture}.block_count"] = Layers,
        [$"{Architecture}.embedding_length"] = Width,
        [$"{Architecture}.feed_forward_length"] = FeedWidth,
        [$"{Architecture}.attention.head_count"] = Heads,
        [$"{Architecture}.attention.head_count_kv"] = KeyHeads,
        [$"{Architecture}.attention.key_length"] = HeadWidth,
        [$"{Architecture}.attention.value_length"] = HeadWidth,
        [$"{Architecture}.attention.layer_norm_rms_epsilon"] = Epsilon,
        [$"{Architecture}.rope.freq_base"] = TurnBase,
    };

    /// <summary>A tensor that the tuner would leave out is refused too, since the model would then be another.</summary>
    private string? FaultIn(GgufFile file)
    {
        if (Layers > file.Tensors.Count)
            return "it lacks layers. Join a model that comes in parts with llama-gguf-split";
        if (Matrices().Select(matrix => matrix.Name).Concat(Norms()).Append(Embeddings)
            .FirstOrDefault(name => !file.Tensors.ContainsKey(name)) is { } missing)
            return $"it lacks the tensor {missing}";
        if (Matrices().FirstOrDefault(
            each => (file.Tensors[each.Name].Rows, file.Tensors[each.Name].Columns) != (each.Rows, each.Columns)).Name is { } odd)
            return $"its tensor {odd} has another size than its settings say";

        var known = Enumerable.Range(0, Layers).SelectMany(layer => Vectors.Select(part => NameOf(layer, part)))
            .Concat(Matrices().Select(matrix => matrix.Name))
            .Concat([Embeddings, OutputNorm, Output, TurnFactors]);
        return file.Tensors.Keys.Except(known).FirstOrDefault() is { } unknown ? $"it has the unknown tensor {unknown}" : null;
    }
}
