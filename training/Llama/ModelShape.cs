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
    public const string ShortTurnFactors = "rope_factors_short.weight";
    public const string LongTurnFactors = "rope_factors_long.weight";

    /// <summary>
    /// llama.cpp knows Gemma 2's largest model by its layers, and scales its attention in another way.
    /// </summary>
    private const int LayersOfGemma27B = 46;

    private static readonly string[] Architectures = ["llama", "qwen2", "qwen3", "phi3", "gemma2"];

    private static readonly string[] Vectors =
    [
        "attn_q_norm.weight", "attn_k_norm.weight",
        "attn_q.bias", "attn_k.bias", "attn_v.bias", "attn_output.bias",
    ];

    public double Epsilon { get; init; } = 1e-5;

    /// <summary>The base of the rotary position code.</summary>
    public double TurnBase { get; init; } = 10_000;

    /// <summary>How many channels of each head are turned. The others do not code positions.</summary>
    public int TurnedWidth { get; init; } = HeadWidth;

    /// <summary>Turned channels are multiplied by it.</summary>
    public double TurnGain { get; init; } = 1;

    /// <summary>In a longer context, the long factors take the place of the short ones.</summary>
    public int OriginalContext { get; init; } = int.MaxValue;

    /// <summary>
    /// Llama turns neighbouring channels together, and the others one of the first half with one of the second.
    /// </summary>
    public bool TurnsHalves => Architecture != "llama";

    /// <summary>Queries, keys and values come from one matrix.</summary>
    public bool FusesAttention { get; init; } = Architecture == "phi3";

    /// <summary>The gate is the first half of the matrix that goes up.</summary>
    public bool FusesGate => Architecture == "phi3";

    /// <summary>Gemma scales its embeddings, gates by GELU, and norms what each block adds.</summary>
    public bool IsGemma => Architecture == "gemma2";

    /// <summary>
    /// How many positions every second layer sees, from the first layer on. llama.cpp ignores Phi-3's.
    /// </summary>
    public int? Window { get; init; }

    /// <summary>The soft bound on attention's scores.</summary>
    public double? ScoreCap { get; init; }

    public double? LogitCap { get; init; }

    public double ScoreScale => 1 / Math.Sqrt(IsGemma && Layers == LayersOfGemma27B ? Width / Heads : HeadWidth);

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
            TurnGain = Setting("rope.scaling.attn_factor") ?? 1,
            OriginalContext = (int)(Setting("rope.scaling.original_context_length") ?? Size("context_length")),
            FusesAttention = file.Tensors.ContainsKey(NameOf(0, "attn_qkv.weight")),
        };
        shape = shape with { TurnedWidth = (int)(Setting("rope.dimension_count") ?? shape.HeadWidth) };
        if (shape.IsGemma)
        {
            // The defaults are llama.cpp's.
            shape = shape with
            {
                Window = (int)(Setting("attention.sliding_window") ?? 4096),
                ScoreCap = Setting("attn_logit_softcapping") ?? 50,
                LogitCap = Setting("final_logit_softcapping") ?? 30,
            };
        }

        if (shape.TurnedWidth < 2 || shape.TurnedWidth > shape.HeadWidth || int.IsOddInteger(shape.TurnedWidth))
            throw Unsupported($"it turns {shape.TurnedWidth} of a head's {shape.HeadWidth} channels");
        if (Setting("attention.sliding_window_pattern") is not (null or 2) || Setting("rope.freq_base_swa") is not null)
            throw Unsupported("its sliding windows are of another kind than Gemma 2's");
        return shape.FaultIn(file) is { } fault ? throw Unsupported(fault) : shape;
    }

    public static string NameOf(int layer, string part) => $"blk.{layer}.{part}";

    public IEnumerable<(string Name, int Rows, int Columns)> MatricesOf(int layer)
    {
        var (queries, keys) = (Heads * HeadWidth, KeyHeads * HeadWidth);
        (string Part, int Rows, int Columns)[] attention = FusesAttention
            ? [("attn_qkv", queries + 2 * keys, Width)]
            : [("attn_q", queries, Width), ("attn_k", keys, Width), ("attn_v", keys, Width)];
        (string Part, int Rows, int Columns)[] feed = FusesGate
            ? [("ffn_up", 2 * FeedWidth, Width)]
            : [("ffn_gate", FeedWidth, Width), ("ffn_up", FeedWidth, Width)];
        (string Part, int Rows, int Columns)[] all =
            [.. attention, ("attn_output", Width, queries), .. feed, ("ffn_down", Width, FeedWidth)];
        return all.Select(matrix => (NameOf(layer, $"{matrix.Part}.weight"), matrix.Rows, matrix.Columns));
    }

    public IEnumerable<(string Name, int Rows, int Columns)> Matrices() => Enumerable.Range(0, Layers).SelectMany(MatricesOf);

    public IEnumerable<string> Norms()
    {
        string[] parts = IsGemma
            ? ["attn_norm", "ffn_norm", "post_attention_norm", "post_ffw_norm"]
            : ["attn_norm", "ffn_norm"];
        return Enumerable.Range(0, Layers)
            .SelectMany(layer => parts.Select(part => NameOf(layer, $"{part}.weight")))
            .Append(OutputNorm);
    }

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
            .Concat(Norms())
            .Concat([Embeddings, TurnFactors, ShortTurnFactors, LongTurnFactors])
            .Concat(IsGemma ? [] : [Output]);
        return file.Tensors.Keys.Except(known).FirstOrDefault() is { } unknown ? $"it has the unknown tensor {unknown}" : null;
    }
}
