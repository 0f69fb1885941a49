using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace MapLabel.Training.Llama;

/// <summary>
/// A low-rank change to every matrix of a model's layers (Hu et al., 2021), under the names that llama.cpp gives its halves.
/// </summary>
internal sealed class Lora : IDisposable
{
    private const string Down = ".lora_a";
    private const string Up = ".lora_b";

    /// <summary>Alpha over rank. llama.cpp multiplies the change by it.</summary>
    private const double Scale = 2;

    private readonly ModelShape shape;
    private readonly int rank;

    /// <summary>The upper halves start at zero, so a new adapter changes nothing.</summary>
    public Lora(ModelShape shape, int rank, int seed, Device device)
    {
        (this.shape, this.rank) = (shape, rank);
        using var scope = NewDisposeScope();
        using var random = new Generator((uint)seed);
        foreach (var (name, rows, columns) in shape.Matrices())
        {
            var down = randn([rank, columns], generator: random) / Math.Sqrt(columns);
            Weights[name + Down] = down.to(device).requires_grad_().DetachFromDisposeScope();
            Weights[name + Up] = zeros([rows, rank], device: device, requires_grad: true).DetachFromDisposeScope();
        }
    }

    public OrderedDictionary<string, Tensor> Weights { get; } = [];

    public static long CountFor(ModelShape shape, int rank) => shape.Matrices().Sum(matrix => (long)rank * (matrix.Rows + matrix.Columns));

    public Dictionary<string, object> Settings() => new()
    {
        ["general.architecture"] = shape.Architecture,
        ["general.type"] = "adapter",
        ["adapter.type"] = "lora",
        ["adapter.lora.alpha"] = Scale * rank,
    };

    public Tensor Project(Tensor states, string name, Tensor matrix, Tensor? bias) =>
        linear(states, matrix, bias) + linear(linear(states, Weights[name + Down]) * Scale, Weights[name + Up]);

    public void Dispose()
    {
        foreach (var weight in Weights.Values)
            weight.Dispose();
    }
}
