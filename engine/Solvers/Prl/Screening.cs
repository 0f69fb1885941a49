using System.Runtime.CompilerServices;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// Sorts slots by their history in this cycle: first by how often moving one made the layout worse
/// (contribution decline), then by how much on average (contribution support). The first third is
/// active, the next stable and the last stubborn.
/// </summary>
internal sealed class Screening(int count)
{
    /// <summary>
    /// The odds that an iteration runs in the global mode, which leaves the active slots alone.
    /// </summary>
    public const double GlobalOdds = 0.1;

    private const int SupportLevels = 16;
    private const int DeclineLevels = 256;
    private const float LevelsPerLabel = 8;

    /// <summary>
    /// The shares of an iteration's moves that go to active, stable and stubborn slots.
    /// </summary>
    private static readonly double[] StandardShares = [0.6, 0.3, 0.1];
    private static readonly double[] GlobalShares = [0, 0.75, 0.25];

    private readonly int[] declines = new int[count];
    private readonly float[] losses = new float[count];
    private readonly int[] keys = new int[count];
    private readonly int[] order = new int[count];
    private int[] starts = [];

    /// <summary>The slots, most promising first, as of the last <see cref="Sort"/>.</summary>
    public ReadOnlySpan<int> Order => order;

    public void Record(int slot, float reward)
    {
        if (reward < 0)
        {
            declines[slot]++;
            losses[slot] -= reward;
        }
    }

    public void Reset()
    {
        Array.Clear(declines);
        Array.Clear(losses);
    }

    /// <summary>
    /// A counting sort, since this runs every iteration. Ties start at a random slot, so that none
    /// is always last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ref SplitMix random)
    {
        var fewest = declines.Min();
        var highest = 0;
        for (var slot = 0; slot < count; slot++)
        {
            var decline = Math.Min(declines[slot] - fewest, DeclineLevels - 1);
            keys[slot] = decline * SupportLevels + SupportOf(slot);
            highest = Math.Max(highest, keys[slot]);
        }

        if (starts.Length < highest + 2)
            starts = new int[2 * highest + 2];
        Array.Clear(starts);
        foreach (var key in keys)
            starts[key + 1]++;
        for (var key = 0; key < highest; key++)
            starts[key + 1] += starts[key];
        var next = random.Below(count);
        for (var i = 0; i < count; i++)
        {
            order[starts[keys[next]]++] = next;
            next = next + 1 == count ? 0 : next + 1;
        }
    }

    public int Active(ref SplitMix random) => From(0, ref random);

    /// <summary>Draws a slot from one of the three classes, by the mode's shares.</summary>
    public int Draw(bool global, ref SplitMix random)
    {
        var shares = global ? GlobalShares : StandardShares;
        var dice = random.Fraction();
        if (dice < shares[0])
            return From(0, ref random);
        return From(dice < shares[0] + shares[1] ? 1 : 2, ref random);
    }

    /// <summary>The slot's mean loss, as a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SupportOf(int slot)
    {
        if (declines[slot] == 0)
            return 0;
        var level = LevelsPerLabel * losses[slot] / declines[slot];
        return (int)float.MinNative(level, SupportLevels - 1);
    }

    private int From(int third, ref SplitMix random) =>
        order[(third * count + random.Below(count)) / 3];
}
