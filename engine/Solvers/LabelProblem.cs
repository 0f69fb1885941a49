using System.Numerics;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// What a solver sees. A label is worth its slot's weight, less a share for its cost. Tiers
/// are strict: of two layouts, the better is worth more at the highest tier where they differ.
/// </summary>
/// <param name="Costs">By candidate, from 0 to 1.</param>
/// <param name="Tiers">By slot, a number that near equals share, and that is higher for a higher rank.</param>
/// <param name="CostShare">
/// The share of a label's worth that a cost of 1 takes. With 0, costs only break ties.
/// </param>
internal sealed record LabelProblem(
    ConflictGraph Graph, float[] Costs, double[] Tiers, float[] Weights, float CostShare)
{
    /// <summary>
    /// The cost share for a search that needs some, where position only breaks ties.
    /// </summary>
    public const float LeastCostShare = 0.02f;

    /// <summary>The tier of the labels that stand already. They may step aside, but none is ever given up.</summary>
    public const double Kept = double.PositiveInfinity;

    /// <summary>The slots by falling tier, then by falling weight.</summary>
    public int[] ByRank { get; } = Ranked(Tiers, Weights);

    /// <summary>By candidate, how much of its size, spelling or closeness it gives up. Null if none gives up any.</summary>
    public byte[]? Concessions { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Concession(int slot, int candidate) => Concessions is null ? 0 : Concessions[Graph.FirstCandidate[slot] + candidate];

    /// <summary>Those of a set of the slot's candidates that give up the least.</summary>
    public ulong Gentlest(int slot, ulong among)
    {
        var (gentlest, least) = (0UL, int.MaxValue);
        for (; among != 0; among &= among - 1)
        {
            var candidate = BitOperations.TrailingZeroCount(among);
            if (Concession(slot, candidate) < least)
                (gentlest, least) = (0, Concession(slot, candidate));
            gentlest |= Concession(slot, candidate) == least ? 1UL << candidate : 0;
        }

        return gentlest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cost(int slot, int candidate) => Costs[Graph.FirstCandidate[slot] + candidate];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Worth(int slot, int candidate) =>
        candidate == Layout.None ? 0 : CostShare == 0 ? Weights[slot] : Weights[slot] * (1 - CostShare * Cost(slot, candidate));

    /// <summary>
    /// The cheapest of a set of the slot's candidates, or <see cref="Layout.None"/> if it is empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cheapest(int slot, ulong among)
    {
        var cheapest = Layout.None;
        var least = float.MaxValue;
        var first = Graph.FirstCandidate[slot];
        for (; among != 0; among &= among - 1)
        {
            var candidate = BitOperations.TrailingZeroCount(among);
            if (Costs[first + candidate] < least)
            {
                cheapest = candidate;
                least = Costs[first + candidate];
            }
        }

        return cheapest;
    }

    /// <summary>The slots of each tier, highest first.</summary>
    public IEnumerable<int[]> Levels()
    {
        for (int from = 0, to = 1; to <= ByRank.Length; to++)
        {
            if (to < ByRank.Length && Tiers[ByRank[to]] == Tiers[ByRank[from]])
                continue;
            yield return ByRank[from..to];
            from = to;
        }
    }

    private static int[] Ranked(double[] tiers, float[] weights)
    {
        int[] slots = [.. Enumerable.Range(0, tiers.Length)];
        Array.Sort(slots, (a, b) =>
        {
            if (tiers[a] != tiers[b])
                return tiers[b].CompareTo(tiers[a]);
            return weights[a] != weights[b] ? weights[b].CompareTo(weights[a]) : a - b;
        });
        return slots;
    }
}
