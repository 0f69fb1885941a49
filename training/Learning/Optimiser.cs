using static TorchSharp.torch;

namespace MapLabel.Training.Learning;

/// <summary>
/// Muon for the convolutions, and Adam for the few other weights. Muon steps along the momentum with all its singular values set
/// near one, so that rare directions are learned as fast as common ones. TorchSharp does not have it.
/// </summary>
internal sealed class Optimiser : IDisposable
{
    private const double Momentum = 0.9, SquareMomentum = 0.99, Decay = 0.03, AdamShare = 0.25;

    private readonly List<KeyValuePair<string, Tensor>> _weights;

    public Optimiser(IEnumerable<KeyValuePair<string, Tensor>> weights)
    {
        _weights = [.. weights.Where(weight => weight.Value.requires_grad)];
        foreach (var (name, weight) in _weights)
        {
            State[name + ".momentum"] = zeros(weight.shape);
            if (!IsMatrix(weight))
                State[name + ".square"] = zeros(weight.shape);
        }
    }

    /// <summary>What a checkpoint must keep.</summary>
    public OrderedDictionary<string, Tensor> State { get; } = [];

    /// <summary>Follows the gradients, and clears them.</summary>
    /// <param name="step">Counted from 1.</param>
    public void Step(int step, double rate)
    {
        using var gradients = no_grad();
        foreach (var (name, weight) in _weights)
        {
            var gradient = weight.grad!;
            var momentum = State[name + ".momentum"].mul_(Momentum).add_(gradient, 1 - Momentum);
            if (IsMatrix(weight))
            {
                var ahead = gradient.mul(1 - Momentum).add_(momentum, Momentum);
                weight.mul_(1 - rate * Decay).add_(Orthogonalise(ahead.flatten(1)).reshape(weight.shape), -rate);
            }
            else
            {
                var square = State[name + ".square"].mul_(SquareMomentum).add_(gradient.square(), 1 - SquareMomentum);
                var spread = square.div(1 - Math.Pow(SquareMomentum, step)).sqrt_().add_(1e-8);
                weight.add_(momentum / spread, -rate * AdamShare / (1 - Math.Pow(Momentum, step)));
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
