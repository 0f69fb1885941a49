using System.Numerics;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// The learner of one set of slots, which it numbers from 0. An action moves one label, and its
/// reward is the fall in cost.
/// </summary>
/// <param name="allowed">For each of the slots, the candidates that it may take.</param>
internal sealed class Agent(
    LabelProblem problem,
    ScoredLayout state,
    int[] slots,
    ulong[] allowed,
    bool mayOmit,
    bool screens,
    ulong seed)
{
    /// <summary>
    /// At full exploration, the share of an iteration's moves that are mutations.
    /// </summary>
    private const double MutationRate = 0.005;

    /// <summary>
    /// At full exploration, the loss that a move may cause and still stand, as a share of the
    /// label's weight.
    /// </summary>
    private const double Tolerance = 0.3;

    /// <summary>
    /// Heavy neighbours would otherwise teach a light label lessons that it could never unlearn.
    /// </summary>
    private const float WorstReward = -4;

    /// <summary>Lets a move that changes nothing stand, whatever its rounding.</summary>
    private const double Rounding = 1e-6;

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
            {
                Mutate(screens ? screening.Active(ref random) : random.Below(slots.Length));
                continue;
            }
            var i = screens ? screening.Draw(global, ref random) : random.Below(slots.Length);
            Act(i, exploration);
        }
    }

    private void Mutate(int i) => state.Set(slots[i], random.Among(allowed[i]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Act(int i, double exploration)
    {
        var slot = slots[i];
        var situation = SituationOf(slot);
        var (others, mayLeave) = ActionsOf(i);
        if (others == 0 && !mayLeave)
            return;
        var candidate = random.Fraction() < exploration
            ? Explore(others, mayLeave)
            : table.Best(i, situation, others, mayLeave).Candidate;

        var reward = (float)(-state.Change(slot, candidate) / problem.Weights[slot]);
        var next = situation;
        if (reward >= -Tolerance * exploration - Rounding)
        {
            state.Set(slot, candidate);
            next = SituationOf(slot);
            (others, mayLeave) = ActionsOf(i);
        }

        reward = float.MaxNative(reward, WorstReward);
        screening.Record(i, reward);
        table.Learn(i, situation, candidate, reward, table.Best(i, next, others, mayLeave).Value);
    }

    /// <summary>Being left out is as likely as each of the other candidates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Explore(ulong others, bool mayLeave)
    {
        if (mayLeave && random.Below(BitOperations.PopCount(others) + 1) == 0)
            return Layout.None;
        return random.Among(others);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (ulong Others, bool MayLeave) ActionsOf(int i)
    {
        var now = state.Layout[slots[i]];
        return now == Layout.None ? (allowed[i], false) : (allowed[i] & ~(1UL << now), mayOmit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Situation SituationOf(int slot)
    {
        var now = state.Layout[slot];
        if (now == Layout.None)
            return Situation.LeftOut;
        var isOverlapped = (state.Layout.Blocked(slot) >> now & 1) != 0;
        return isOverlapped ? Situation.Overlapped : Situation.Clear;
    }
}
