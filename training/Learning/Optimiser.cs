using static TorchSharp.torch;

namespace MapLabel.Training.Learning;

/// <summary>
/// Muon for matrices, and Adam for the other weights. Muon steps along the momentum with all its singular values set
/// near one, so that rare directions are learned as fast as common ones. TorchSharp does not have it.
/// </summary>
internal sealed class Optimiser : IDisposable
{
    private const double Momentum = 0.9, SquareMomentum = 0.99, Decay = 0.03;

    private readonly List<KeyValuePair<string, Tensor>> _weights;
    private readonly double _adamShare;

    /// <param name="usesMuon">Which matrices do, by name. Null is all.</param>
    /// <param name="adamShare">Adam's rate as a share of a step's.</param>
    public Optimiser(IEnumerable<KeyValuePair<string, Tensor>> weights, Func<string, bool>? usesMuon = null, double adamShare = 0.25)
    {
        _adamShare = adamShare;
        _weights = [.. weights.Where(weight => weight.Value.requires_grad)];
        foreach (var (name, weight) in _weights)
        {
            State[name + ".momentum"] = zeros_like(weight);
            if (!IsMatrix(weight) || usesMuon?.Invoke(name) == false)
                State[name + ".square"] = zeros_like(weight);
        }
    }

    /// <summary>What a checkpoint must keep.</summary>
    public OrderedDictionary<string, Tensor> State { get; } = [];

    /// <summary>Shortens the gradients, taken as one vector, to at most this length.</summary>
    public void Clip(double longest)
    {
        var gradients = _weights.ConvertAll(weight => weight.Value.grad!);
        var length = stack(gradients.Select(gradient => gradient.norm())).norm().item<float>();
        if (length > longest)
            gradients.ForEach(gradient => gradient.mul_(longest / length));
    }

    /// <summary>Follows the gradients, and clears them.</summary>
    /// <param name="step">Counted from 1.</param>
    public void Step(int step, double rate)
    {
        using var gradients = no_grad();
        foreach (var (name, weight) in _weights)
        {
            var gradient = weight.grad!;
            var momentum = State[name + ".momentum"].mul_(Momentum).add_(gradient, 1 - Momentum);
            if (!State.TryGetValue(name + ".square", out var square))
            {
                var ahead = gradient.mul(1 - Momentum).add_(momentum, Momentum);
                weight.mul_(1 - rate * Decay).add_(Orthogonalise(ahead.flatten(1)).reshape(weight.shape), -rate);
            }
            else
            {
                square.mul_(SquareMomentum).add_(gradient.square(), 1 - SquareMomentum);
                var spread = square.div(1 - Math.Pow(SquareMomentum, step)).sqrt_().add_(1e-8);
                weight.add_(momentum / spread, -rate * _adamShare / (1 - Math.Pow(Momentum, step)));
            }

            gradient.zero_();
        }
    }

    public void Dispose()
    {
        foreach (var tensor in State.Values)
            tensor.Dispose();
    }

    private static bool IsMatrix(Tensor weight) => weight.dim() > 1 && weight.shape[0] > 1;

    /// <summary>Five Newton–Schulz steps, with Muon's published coefficients.</summary>
    private static Tensor Orthogonalise(Tensor matrix)
    {
        if (matrix.shape[0] > matrix.shape[1])
            return Orthogonalise(matrix.t()).t();

        var result = matrix / (matrix.norm() + 1e-7);
        for (var i = 0; i < 5; i++)
        {
            var gram = result.mm(result.t());
            result = result.addmm(gram.addmm(gram, gram, beta: -4.775f, alpha: 2.0315f), result, beta: 3.4445f, alpha: 1);
        }

        return result;
    }
}
