using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The space that the chain moves in: each slot has a label with a position, or none. It holds one
/// proposed position at a time, and knows the unary and binary energies. A label's unary energy is
/// its worth, negated, so that a well-placed and important one is the last to die.
/// </summary>
internal abstract class LabelField(LabelProblem problem)
{
    /// <summary>
    /// An overlap costs this many times the lesser worth of the two, so that it never pays to keep
    /// both.
    /// </summary>
    public const double OverlapEnergy = 1.05;

    private readonly float costShare = Math.Max(problem.CostShare, LabelProblem.LeastCostShare);

    public LabelProblem Problem => problem;

    /// <summary>
    /// Labels above this tier are settled: they may move, but nothing may overlap them.
    /// </summary>
    public double Level { get; set; } = double.MaxValue;

    public abstract bool Has(int slot);

    /// <summary>The energy that the slot's label adds to the layout.</summary>
    public abstract double Energy(int slot);

    /// <summary>
    /// Proposes a position from the reference distribution, whatever the slot has now.
    /// </summary>
    public abstract void Draw(int slot, ref SplitMix random);

    /// <summary>Proposes a position for a slot that has one, as likely as the way back.</summary>
    public virtual void Nudge(int slot, ref SplitMix random) => Draw(slot, ref random);

    /// <summary>
    /// The energy that the proposal would add without the slot's present label. Any value above the
    /// limit may stand for another.
    /// </summary>
    public abstract double ProposedEnergy(int slot, double limit);

    public abstract void Accept(int slot);

    public abstract void Remove(int slot);

    public abstract bool IsOverlapped(int slot);

    protected double Worth(int slot, float cost) =>
        problem.Weights[slot] * (1.0 - costShare * cost);

    protected double Overlap(int slot, double worth, int other, float otherCost) =>
        problem.Tiers[slot] > Level || problem.Tiers[other] > Level
            ? double.PositiveInfinity
            : OverlapEnergy * double.MinNative(worth, Worth(other, otherCost));
}
