using MapLabel.Advisors.Areas.Images;
using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace MapLabel.Training.Learning;

/// <summary>
/// Holds a heat map to a Gaussian at the label. Cross-entropy keeps its slope where the paper's square error goes flat, and a
/// second term is the distance that counts in the end: from the label to the sub-pixel peak, found as <see cref="PeakFinder"/> does.
/// </summary>
internal static class HeatLoss
{
    /// <param name="logits">Heat before its sigmoid: examples × 1 × rows × columns.</param>
    /// <param name="labels">Examples × (column, row).</param>
    public static Tensor Of(Tensor logits, Tensor labels, TrainingPlan plan)
    {
        var side = arange(plan.HeatSize, ScalarType.Float32);
        var pixels = stack([side.repeat(plan.HeatSize), side.repeat_interleave(plan.HeatSize)], dim: 1);
        var scores = logits.flatten(1);
        var gaussian = ((pixels - labels.unsqueeze(1)).square().sum(2) / (-2 * plan.Sigma * plan.Sigma)).clamp_min(-30).exp();
        var perPeak = plan.HeatSize * plan.HeatSize / (Math.Tau * plan.Sigma * plan.Sigma);
        if (plan.SquareError)
            return mse_loss(scores.sigmoid(), gaussian) * perPeak;

        var hottest = pixels.index_select(0, scores.argmax(1)).unsqueeze(1);
        var beyondReach = (pixels - hottest).abs().amax([2]) > PeakFinder.Reach(plan.Sigma, plan.CellSize);
        var peaks = (2 * logsigmoid(scores).clamp_min(-20)).masked_fill(beyondReach, float.NegativeInfinity).softmax(1).matmul(pixels);
        var distances = ((peaks - labels).square().sum(1) + 1e-3).sqrt();

        // The logarithm lets go of an area whose peak is at another good spot, which a small shift cannot mend.
        return binary_cross_entropy_with_logits(scores, gaussian) * perPeak + (2 * distances).log1p().mean();
    }
}
