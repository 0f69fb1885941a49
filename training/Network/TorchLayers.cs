using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace MapLabel.Training.Network;

/// <summary>Computes the network on a batch of cells, and holds its weights, which it makes as the network first asks for them.</summary>
internal sealed class TorchLayers : ILayers<Tensor>, IDisposable
{
    /// <summary>For smaller batches libtorch tries NNPACK, and warns at every layer on processors that it does not know.</summary>
    private const int QuietBatch = 16;

    private readonly Hourglass _network;
    private readonly Random _random;
    private bool _learning;

    public TorchLayers(Hourglass network, int planes, int seed)
    {
        (_network, _random) = (network, new Random(seed));
        using var scope = NewDisposeScope();
        Apply(zeros(1, planes, network.CellSize, network.CellSize), learning: false);
    }

    /// <summary>Every weight and running statistic, by the name that it has in the ONNX file.</summary>
    public OrderedDictionary<string, Tensor> Weights { get; } = [];

    public List<Tensor> Apply(Tensor cells, bool learning)
    {
        _learning = learning;
        using var gradients = set_grad_enabled(learning);
        var count = cells.shape[0];
        if (!learning && count < QuietBatch)
            return [.. Apply(cells.repeat(QuietBatch, 1, 1, 1), learning).Select(heat => heat.narrow(0, 0, count))];

        // With the channels last in memory, libtorch's CPU kernels need not reorder their data at every layer. Flattening gives
        // even a single plane that layout: in the other, libtorch's gradients can pick up NaNs from memory that it never cleared.
        var channelsLast = cells.permute(0, 2, 3, 1);
        return _network.Apply(this, channelsLast.flatten().view(channelsLast.shape).permute(0, 3, 1, 2));
    }

    public Tensor Convolve(string name, Tensor input, int channels, int kernel, int stride = 1)
    {
        var padding = (kernel - stride) / 2;
        var filters = Weight(name + ".filters", () => RandomFilters([channels, input.shape[1], kernel, kernel], 1));
        return batch_norm(
            conv2d(input, filters, strides: [stride, stride], padding: [padding, padding]),
            Weight(name + ".mean", () => zeros(channels), learned: false),
            Weight(name + ".variance", () => ones(channels), learned: false),
            Weight(name + ".scale", () => ones(channels) * 0.5),
            Weight(name + ".shift", () => zeros(channels)),
            _learning,
            momentum: 0.02);
    }

    // Nearly all of a heat map is cold, so the head starts out saying so.
    public Tensor Head(string name, Tensor input) => conv2d(
        input,
        Weight(name + ".filters", () => RandomFilters([1, input.shape[1], 1, 1], 0.3)),
        Weight(name + ".shift", () => ones(1) * -4));

    public Tensor Relu(Tensor input) => input.relu_();

    public Tensor Add(Tensor left, Tensor right) => left + right;

    public Tensor Spread(Tensor input) => pixel_shuffle(input, 2);

    public void Dispose()
    {
        foreach (var weight in Weights.Values)
            weight.Dispose();
    }

    private Tensor Weight(string name, Func<Tensor> create, bool learned = true)
    {
        if (!Weights.TryGetValue(name, out var weight))
            Weights[name] = weight = create().requires_grad_(learned).DetachFromDisposeScope();
        return weight;
    }

    /// <summary>Uniform noise that gives each filter about this <paramref name="length"/>.</summary>
    private Tensor RandomFilters(long[] shape, double length)
    {
        var inputs = shape[1] * shape[2] * shape[3];
        var values = new float[shape[0] * inputs];
        for (var i = 0; i < values.Length; i++)
            values[i] = (float)((2 * _random.NextDouble() - 1) * length * Math.Sqrt(3.0 / inputs));
        return tensor(values, shape).clone();
    }
}
