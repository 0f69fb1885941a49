using System.Runtime.CompilerServices;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// Green's reversible-jump sampler. At temperature T a layout's density is exp(−energy / T),
/// against a measure in which each slot has no label, with mass 1, or one from its reference
/// distribution, with mass 1 in all.
/// </summary>
internal sealed class Chain(LabelField field, DensityEnergy? density, ulong seed)
{
    /// <summary>
    /// A slot with a label proposes its death this often, and otherwise a move. One without always
    /// proposes a birth.
    /// </summary>
    private const double DeathOdds = 0.2;

    /// <summary>
    /// The share of a labelled slot's steps that draw a new position anywhere. The rest nudge the
    /// one that it has.
    /// </summary>
    private const double JumpOdds = 0.4;

    /// <summary>
    /// A birth draws from the reference distribution, so its Jacobian is 1, and only the odds of
    /// the two jumps are left in the ratio.
    /// </summary>
    private static readonly double LogBirthRatio = Math.Log(DeathOdds);

    private SplitMix random = new(seed);

    /// <summary>
    /// Takes some steps for one slot. Each leaves the distribution as it is, so the slots may be
    /// visited in any fixed order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int slot, int steps, double temperature, bool mayDie = true)
    {
        var alive = field.Has(slot);
        var energy = alive ? field.Energy(slot) : 0;
        for (; steps > 0; steps--)
        {
            // A step is accepted if u < ratio · exp(−rise / T). Solving that for the rise lets a
            // hopeless proposal be dropped early.
            var dice = random.Fraction();
            var slack = -temperature * Math.Log(1 - random.Fraction());
            if (!alive)
            {
                field.Draw(slot, ref random);
                var limit = slack + temperature * LogBirthRatio - DensityChange(slot, 1);
                alive = TryProposal(slot, limit, ref energy);
                if (alive)
                    density?.Add(slot, 1);
            }
            else if (dice >= DeathOdds)
            {
                if (dice < DeathOdds + JumpOdds)
                    field.Draw(slot, ref random);
                else
                    field.Nudge(slot, ref random);
                TryProposal(slot, energy + slack, ref energy);
            }
            else if (mayDie)
            {
                var rise = DensityChange(slot, -1) - energy;
                if (rise <= slack - temperature * LogBirthRatio)
                {
                    Kill(slot);
                    alive = false;
                }
            }
        }
    }

    public void Kill(int slot)
    {
        field.Remove(slot);
        density?.Add(slot, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DensityChange(int slot, int by) => density?.Change(slot, by) ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryProposal(int slot, double limit, ref double energy)
    {
        var proposed = field.ProposedEnergy(slot, limit);
        if (proposed > limit)
            return false;
        field.Accept(slot);
        energy = proposed;
        return true;
    }
}
