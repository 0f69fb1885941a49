using System.Numerics;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// The learner of one set of slots, which it numbers from 0. An action moves one label, and its reward is the fall in cost.
/// </summary>
/// <param name="allowed">For each of the slots, the candidates that it may take.</param>
internal sealed class Agent(LabelProblem problem, ScoredLayout state, int[] slots, ulong[] allowed, bool mayOmit, bool screens, ulong seed)
{
    /// <summary>At full exploration, the share of an iteration's moves that are mutations.</summary>
    private const double MutationRate = 0.005;

    /// <summary>At full exploration, the loss that a move may cause and still stand, as a share of the label's weight.</summary>
    private const double Tolerance = 0.3;

    private readonly QTable table = new(problem, slots);
    private readonly Screening screening = new(slots.Length);
    private SplitMix random = new(seed);

    /// <summary>The moves of one iteration, between two screenings.</summary>
    public int MovesPerIteration => Math.Max(slots.Length / 4, 4);

    public void StartAtRandom()
    {
        for (var i = 0; i < slots.Length; i++)
            state.Set(slots[i], random.Among(allowed[i]));
    }

    /// <summary>The history is forgotten, and the Q-table kept.</summary>
    public void StartCycle() => screening.Reset();

    public void Iterate(double exploration)
    {
        if (screens)
            screening.Sort(ref random);
        var global = random.Fraction() < Screening.GlobalOdds;
        for (var move = MovesPerIteration; move > 0; move--)
        {
            if (random.Fraction() < MutationRate * exploration)
                Mutate(screens ? screening.Active(ref random) : random.Below(slots.Length));
            else
                Act(screens ? screening.Draw(global, ref random) : random.Below(slots.Length), exploration);
        }
    }

    private void Mutate(int i) => state.Set(slots[i], random.Among(allowed[i]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Act(int i, double exploration)
    {
        var (slot, situation) = (slots[i], SituationOf(slots[i]));
        var (others, mayLeave) = ActionsOf(i);
        if (others == 0 && !mayLeave)
            return;
        var candidate = random.Fraction() >= exploration ? table.Best(i, situation, others, mayLeave).Candidate
            : mayLeave && random.Below(BitOperations.PopCount(others) + 1) == 0 ? Layout.None
            : random.Among(others);

        var reward = (float)(-state.Change(slot, candidate) / problem.Weights[slot]);
        var next = situation;
        if (reward >= -Tolerance * exploration - 1e-6)
        {
            state.Set(slot, candidate);
            (next, (others, mayLeave)) = (SituationOf(slot), ActionsOf(i));
        }

        // Heavy neighbours would otherwise teach a light label lessons that it could never unlearn.
        reward = float.MaxNative(reward, -4);
        screening.Record(i, reward);
        table.Learn(i, situation, candidate, reward, table.Best(i, next, others, mayLeave).Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (ulong Others, bool MayLeave) ActionsOf(int i) =>
        state.Layout[slots[i]] is not Layout.None and var now ? (allowed[i] & ~(1UL << now), mayOmit) : (allowed[i], false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Situation SituationOf(int slot) => state.Layout[slot] == Layout.None ? Situation.LeftOut
        : (state.Layout.Blocked(slot) >> state.Layout[slot] & 1) != 0 ? Situation.Overlapped : Situation.Clear;
}
