using MapLabel.Training.Gguf;
using MapLabel.Training.Llama;
using static TorchSharp.torch;

namespace MapLabel.Training.Sample;

/// <summary>
/// The sample model's weights as they learn. It is written as a plain Llama, but a number's embedding and output row are learned as
/// smooth functions of the number. What the model learns of 130 so holds for 131 too, and so does what an adapter learns later.
/// </summary>
internal sealed class SampleNetwork : IDisposable
{
    private const string OwnIn = "embeddings", FeaturesIn = "features in", OwnOut = "outputs", FeaturesOut = "features out",
        WorkingsOut = "workings";
    private const int Context = 8192;

    /// <summary>In px. The shortest sets how sharp an answer can be.</summary>
    private static readonly double[] Periods = [2400, 1600, 1000, 640, 400, 280, 200, 140, 100, 70, 50, 36, 24];

    private readonly SampleTokens tokens;
    private readonly Tensor inputFeatures;
    private readonly Tensor outputFeatures;

    /// <summary>Zero for numbers, which have no weights of their own.</summary>
    private readonly Tensor isOther;

    public SampleNetwork(SampleTokens tokens, int seed)
    {
        this.tokens = tokens;
        var numbers = Enumerable.Range(-tokens.FirstNumber, tokens.Count)
            .Select(value => value is >= 0 and < SampleTokens.Numbers ? value : (int?)null).ToList();
        inputFeatures = Table(
            numbers.Select((number, token) => (float[])[.. ReadAs(number), .. tokens.CountsOf(token).Select(count => count / 4)]));
        outputFeatures = Table(numbers.Select(number => WavesOf(number, Periods)));
        isOther = Table(numbers.Select(number => new[] { number is null ? 1f : 0f }));

        using var random = new Generator((uint)seed);
        void Add(string name, long rows, long columns, double spread) =>
            Weights[name] = empty(rows, columns).normal_(0, spread, random).requires_grad_();
        foreach (var (name, rows, columns) in Shape.Matrices())
            Add(name, rows, columns, (name.Contains("output") || name.Contains("down") ? 0.2 : 1) / Math.Sqrt(columns));
        foreach (var name in Shape.Norms())
            Weights[name] = ones(Shape.Width, requires_grad: true);

        // Most beginnings of words are seldom seen, so they start too small to disturb.
        Add(OwnIn, tokens.Count, Shape.Width, 0.1);
        Add(FeaturesIn, inputFeatures.shape[1], Shape.Width, 0.25);
        Add(OwnOut, tokens.Count, Shape.Width, 0.01);
        Add(FeaturesOut, outputFeatures.shape[1], Shape.Width, 0.01);
        Add(WorkingsOut, Lesson.WorkingsCount, Shape.Width, 0.01);
    }

    public static ModelShape Shape { get; } = new("llama", Layers: 4, Width: 128, FeedWidth: 256, Heads: 4, KeyHeads: 4, HeadWidth: 32)
    {
        TurnBase = 500_000,
    };

    public OrderedDictionary<string, Tensor> Weights { get; } = [];

    public static bool IsInLayer(string name) => name.StartsWith("blk.", StringComparison.Ordinal);

    /// <summary>The two tables of a plain Llama, as the weights now give them.</summary>
    public Dictionary<string, Tensor> Tables() => new()
    {
        [ModelShape.Embeddings] = (Weights[OwnIn] * isOther).addmm(inputFeatures, Weights[FeaturesIn]),
        [ModelShape.Output] = (Weights[OwnOut] * isOther).addmm(outputFeatures, Weights[FeaturesOut]),
    };

    /// <summary>For each token of the replies.</summary>
    public (Tensor Logits, Tensor Workings) Apply(TokenBatch batch, Dictionary<string, Tensor> tables)
    {
        var decoder = new Decoder(Shape, name => tables.GetValueOrDefault(name) ?? Weights.GetValueOrDefault(name));
        var embedded = tables[ModelShape.Embeddings].index_select(0, tensor(batch.Tokens)).reshape(batch.Count, batch.Length, -1);
        var states = decoder.Layers(embedded, tensor(batch.AskedRows), batch.Context);
        var normed = states * states.square().mean([-1], keepdim: true).rsqrt();
        return (decoder.Logits(states), nn.functional.linear(normed, Weights[WorkingsOut]));
    }

    public void Write(string path, string recipe)
    {
        using var scope = NewDisposeScope();
        Dictionary<string, object> settings = new([.. Shape.Settings(Context), .. tokens.Settings()])
        {
            ["general.name"] = "MapLabel tiny cartographer",
            ["general.license"] = "mit",
            ["maplabel.training"] = recipe,
        };
        var layers = Weights.Where(weight => IsInLayer(weight.Key) || weight.Key == ModelShape.OutputNorm);
        GgufWriter.Write(path, settings, Tables().Concat(layers), Ggml.F16);
    }

    public void Dispose()
    {
        foreach (var tensor in Weights.Values.Concat([inputFeatures, outputFeatures, isOther]))
            tensor.Dispose();
    }

    private static Tensor Table(IEnumerable<float[]> rows)
    {
        var all = rows.ToList();
        return tensor(all.SelectMany(row => row).ToArray(), [all.Count, all[0].Length]);
    }

    /// <summary>Reading needs a number's size more than its last digit.</summary>
    private static float[] ReadAs(int? number) =>
        [(number - 200) / 100f ?? 0, .. WavesOf(number, [1600, 640, 200, 70]).Select(wave => wave / 2)];

    private static float[] WavesOf(int? number, double[] periods) => number is not { } value
        ? new float[1 + 2 * periods.Length]
        : [1, .. periods.Select(period => Math.SinCos(2 * Math.PI * value / period))
        .SelectMany(wave => new[] { (float)wave.Sin, (float)wave.Cos })];
}
