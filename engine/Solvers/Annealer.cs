using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// The moves of simulated annealing, over layouts that are always free of conflict. A slot takes a
/// candidate that at most two labels block. Each of those steps aside if it has room, and is
/// otherwise evicted; one of a higher rank may only step aside.
/// </summary>
/// <param name="allowed">By slot, the candidates that the search may use.</param>
internal sealed class Annealer(LabelProblem problem, Layout layout, ulong[] allowed, ulong seed)
{
    /// <summary>A move's dice gives this many of its top bits to the draw of a loss.</summary>
    private const int LossBits = 12;
    private const int LossCount = 1 << LossBits;

    /// <summary>
    /// Quantiles of the exponential distribution. Drawing the tolerated loss first is Metropolis's
    /// rule without a logarithm per move.
    /// </summary>
    private static readonly float[] Losses =
        [.. Enumerable.Range(0, LossCount).Select(i => -(float)Math.Log((i + 0.5f) / LossCount))];

    private readonly int[] neighbour = problem.Graph.Neighbour;
    private SplitMix random = new(seed);

    /// <summary>
    /// Tries as many moves as there are slots. In a fixed order, two rivals would evict each other
    /// before a third saw the gap.
    /// </summary>
    /// <param name="temperature">In units of the moving label's weight.</param>
    public void Sweep(ReadOnlySpan<int> slots, float temperature)
    {
        var losses = Losses;
        for (var move = 0; move < slots.Length; move++)
        {
            var slot = slots[random.Below(slots.Length)];
            var now = layout[slot];
            var others = now == Layout.None ? allowed[slot] : allowed[slot] & ~(1UL << now);
            if (others == 0)
                continue;

            var pressure = layout.PressureOn(slot);
            var dice = random.Next();
            var options = OptionsAmong(others, pressure, isPlaced: now != Layout.None, dice);
            if (options == 0)
                continue;
            var tolerated = temperature * problem.Weights[slot] * losses[dice >> (64 - LossBits)];
            Try(slot, random.Among(options), pressure.Once, tolerated);
        }
    }

    /// <summary>Moves labels to any free place, which opens gaps that no single push would.</summary>
    public void Wander(ReadOnlySpan<int> placed)
    {
        foreach (var slot in placed)
            layout.Set(slot, random.Among((layout.Free(slot) & allowed[slot]) | (1UL << layout[slot])));
    }

    /// <summary>
    /// A slot without a label takes free room if there is any. Otherwise it pushes one label, or
    /// two if it must and one time in four. A placed label takes free room half the time, or pushes
    /// one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OptionsAmong(ulong others, Pressure pressure, bool isPlaced, ulong dice)
    {
        var free = others & ~pressure.Once;
        if (free != 0 && (!isPlaced || (dice & 0b001) == 0))
            return free;
        var pushingOne = others & ~pressure.Twice;
        if (!isPlaced && ((dice & 0b110) == 0 || pushingOne == 0))
            return others & ~pressure.Thrice;
        return pushingOne;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(int slot, int candidate, ulong blocked, float tolerated)
    {
        var gain = problem.Worth(slot, candidate) - problem.Worth(slot, layout[slot]) + tolerated;

        // The edges to the labels in the way. The options admit no third.
        int first = -1, second = -1;
        int firstRefuge = Layout.None, secondRefuge = Layout.None;
        if ((blocked >> candidate & 1) != 0)
        {
            (first, second) = layout.BlockersOf(slot, candidate);

            gain += Displace(slot, candidate, first, second < 0, out firstRefuge);
            if (second >= 0)
                gain += Displace(slot, candidate, second, alone: false, out secondRefuge);
        }

        if (gain < 0)
            return;
        layout.Set(slot, candidate);
        if (first >= 0)
            layout.Set(neighbour[first], firstRefuge);
        if (second >= 0)
        {
            var isStillFree = secondRefuge != Layout.None
                && (layout.Blocked(neighbour[second]) >> secondRefuge & 1) == 0;
            layout.Set(neighbour[second], isStillFree ? secondRefuge : Layout.None);
        }
    }

    /// <summary>The change in worth if the label along <paramref name="edge"/> makes way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Displace(int slot, int candidate, int edge, bool alone, out int refuge)
    {
        var other = neighbour[edge];
        var room = allowed[other] & ~layout.BlockedAfter(slot, candidate, edge);
        if (room == 0)
            refuge = Layout.None;
        else
            refuge = problem.CostShare > 0 ? problem.Cheapest(other, room) : random.Among(room);

        // Two labels may be after the same refuge, so it is only certain for one alone.
        var isHigher = problem.Tiers[other] > problem.Tiers[slot];
        if (isHigher && (room == 0 || !alone || problem.Concession(other, refuge) > problem.Concession(other, layout[other])))
            return float.NegativeInfinity;
        return problem.Worth(other, refuge) - problem.Worth(other, layout[other]);
    }
}
