using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Conflicts;

/// <summary>A slot's candidates that are blocked by at least one, two and three labels.</summary>
internal readonly record struct Pressure(ulong Once, ulong Twice, ulong Thrice);

/// <summary>
/// One choice per slot. Each edge holds what the neighbour's label now blocks, so a slot sees all its candidates in one scan.
/// </summary>
internal sealed class Layout(ConflictGraph graph)
{
    public const int None = -1;

    private readonly int[] firstEdge = graph.FirstEdge;
    private readonly int[] reverse = graph.Reverse;
    private readonly ulong[] blocked = new ulong[graph.Neighbour.Length];
    private readonly int[] choices = Unplaced(graph.SlotCount);

    public ConflictGraph Graph => graph;

    public ReadOnlySpan<int> Choices => choices;

    public int this[int slot] => choices[slot];

    public static int[] Unplaced(int slots)
    {
        var choices = new int[slots];
        Array.Fill(choices, None);
        return choices;
    }

    /// <summary>For each of the slot's edges in turn, its candidates that the neighbour's label blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> BlockedByEdge(int slot) => blocked.AsSpan(firstEdge[slot], firstEdge[slot + 1] - firstEdge[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Blocked(int slot)
    {
        ulong any = 0;
        foreach (var word in BlockedByEdge(slot))
            any |= word;
        return any;
    }

    public ulong Free(int slot) => graph.AllCandidates(slot) & ~Blocked(slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pressure PressureOn(int slot)
    {
        ulong once = 0, twice = 0, thrice = 0;
        foreach (var word in BlockedByEdge(slot))
        {
            thrice |= twice & word;
            twice |= once & word;
            once |= word;
        }

        return new(once, twice, thrice);
    }

    /// <summary>
    /// The candidates of the neighbour along <paramref name="edge"/> that stay blocked if the slot takes <paramref name="candidate"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BlockedAfter(int slot, int candidate, int edge)
    {
        ref var word = ref blocked[reverse[edge]];
        var now = word;
        word = graph.Row(slot, candidate)[edge - firstEdge[slot]];
        var then = Blocked(graph.Neighbour[edge]);
        word = now;
        return then;
    }

    /// <summary>Sets a slot's label, or removes it, whether or not that conflicts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int slot, int candidate)
    {
        if (choices[slot] == candidate)
            return;
        choices[slot] = candidate;
        var edges = reverse.AsSpan(firstEdge[slot], firstEdge[slot + 1] - firstEdge[slot]);
        if (candidate == None)
        {
            foreach (var edge in edges)
                blocked[edge] = 0;
            return;
        }

        var row = graph.Row(slot, candidate);
        for (var i = 0; i < row.Length; i++)
            blocked[edges[i]] = row[i];
    }

    public void SetAll(ReadOnlySpan<int> all)
    {
        for (var slot = 0; slot < all.Length; slot++)
            Set(slot, all[slot]);
    }
}
