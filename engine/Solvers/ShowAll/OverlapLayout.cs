using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Search;

namespace MapLabel.Engine.Solvers.ShowAll;

/// <summary>
/// A slot's candidates by the labels in conflict that they would add, itself included: any, two or
/// more, and so on.
/// </summary>
internal readonly record struct Harm(ulong One, ulong Two, ulong Three, ulong Four)
{
    public int Of(int candidate) => (int)((One >> candidate & 1) + (Two >> candidate & 1)
        + (Three >> candidate & 1) + (Four >> candidate & 1));

    /// <summary>
    /// The candidates that add no more than this many. Four stands for any number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AtMost(int labels) => labels switch
    {
        0 => ~One,
        1 => ~Two,
        2 => ~Three,
        3 => ~Four,
        _ => ulong.MaxValue,
    };
}

/// <summary>
/// A layout whose cost is the number of labels in conflict, plus a share of the positions' costs.
/// </summary>
internal sealed class OverlapLayout(LabelProblem problem, float costShare = 0)
    : ScoredLayout(problem.Graph)
{
    private readonly int[] firstEdge = problem.Graph.FirstEdge;
    private readonly int[] neighbour = problem.Graph.Neighbour;
    private readonly int[] hits = new int[problem.Graph.SlotCount];

    public int InConflict => hits.Length - hits.AsSpan().Count(0);

    /// <summary>How many labels overlap the slot's.</summary>
    public int HitsOn(int slot) => hits[slot];

    /// <summary>
    /// Rates all of a slot's candidates in one scan. Only a label that no other overlaps can be
    /// spoilt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Harm HarmOf(int slot)
    {
        var words = Layout.BlockedByEdge(slot);
        var neighbours = neighbour.AsSpan(firstEdge[slot], words.Length);
        var now = BitOf(Layout[slot]);
        ulong one = 0, two = 0, three = 0, four = 0;
        for (var i = 0; i < words.Length; i++)
        {
            // The shift gives all ones if no other label hits the neighbour, without a branch.
            var others = hits[neighbours[i]] - ((words[i] & now) != 0 ? 1 : 0);
            var spoils = words[i] & (ulong)((long)(others - 1) >> 63);
            four |= three & spoils;
            three |= two & spoils;
            two |= spoils;
            one |= words[i];
        }

        return new(one, two, three, four);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Change(int slot, int candidate)
    {
        var words = Layout.BlockedByEdge(slot);
        var now = BitOf(Layout[slot]);
        var then = BitOf(candidate);
        var change = hits[slot] > 0 ? -1 : 0;
        var own = 0;
        for (var i = 0; i < words.Length; i++)
        {
            var before = (words[i] & now) != 0 ? 1 : 0;
            var after = (words[i] & then) != 0 ? 1 : 0;
            own |= after;

            // A neighbour enters or leaves conflict only if no other label hits it.
            if (before != after && hits[neighbour[firstEdge[slot] + i]] == before)
                change += after - before;
        }

        if (costShare == 0)
            return change + own;
        var costRise = (double)CostOf(slot, candidate) - CostOf(slot, Layout[slot]);
        return change + own + costShare * costRise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Set(int slot, int candidate)
    {
        var words = Layout.BlockedByEdge(slot);
        var neighbours = neighbour.AsSpan(firstEdge[slot], words.Length);
        var now = BitOf(Layout[slot]);
        var then = BitOf(candidate);
        var own = 0;
        for (var i = 0; i < words.Length; i++)
        {
            var after = (words[i] & then) != 0 ? 1 : 0;
            hits[neighbours[i]] += after - ((words[i] & now) != 0 ? 1 : 0);
            own += after;
        }

        hits[slot] = own;
        Layout.Set(slot, candidate);
    }

    private float CostOf(int slot, int candidate) =>
        candidate == Layout.None ? 0 : problem.Cost(slot, candidate);
}
