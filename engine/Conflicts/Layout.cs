using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MapLabel.Engine.Conflicts;

/// <summary>A slot's candidates that are blocked by at least one, two and three labels.</summary>
internal readonly record struct Pressure(ulong Once, ulong Twice, ulong Thrice)
{
    /// <summary>That of two groups of labels together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pressure operator +(Pressure a, Pressure b) => new(
        Once: a.Once | b.Once,
        Twice: a.Twice | b.Twice | (a.Once & b.Once),
        Thrice: a.Thrice | b.Thrice | (a.Twice & b.Once) | (a.Once & b.Twice));
}

/// <summary>
/// One choice per slot. Each edge holds what the neighbour's label now blocks, so a slot sees all its candidates in one scan.
/// </summary>
internal sealed class Layout
{
    public const int None = -1;

    /// <summary>Words are scanned four at a time, so each slot's are padded to a multiple of that.</summary>
    private const int Lanes = 4;

    private readonly ConflictGraph graph;
    private readonly int[] firstEdge;
    private readonly int[] firstWord;

    /// <summary>By edge, the word of the edge that leads back.</summary>
    private readonly int[] wordBack;
    private readonly ulong[] blocked;
    private readonly int[] choices;

    public Layout(ConflictGraph graph)
    {
        this.graph = graph;
        firstEdge = graph.FirstEdge;
        choices = Unplaced(graph.SlotCount);
        firstWord = new int[graph.SlotCount + 1];
        wordBack = new int[graph.Neighbour.Length];
        for (var slot = 0; slot < graph.SlotCount; slot++)
        {
            var edges = firstEdge[slot + 1] - firstEdge[slot];
            firstWord[slot + 1] = firstWord[slot] + (edges + Lanes - 1) / Lanes * Lanes;
            for (var i = 0; i < edges; i++)
                wordBack[graph.Reverse[firstEdge[slot] + i]] = firstWord[slot] + i;
        }

        blocked = new ulong[firstWord[^1]];
    }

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
    public ReadOnlySpan<ulong> BlockedByEdge(int slot) => blocked.AsSpan(firstWord[slot], firstEdge[slot + 1] - firstEdge[slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Blocked(int slot)
    {
        var any = Vector256<ulong>.Zero;
        foreach (var words in WordsOf(slot))
            any |= words;

        var half = any.GetLower() | any.GetUpper();
        return half[0] | half[1];
    }

    public ulong Free(int slot) => graph.AllCandidates(slot) & ~Blocked(slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pressure PressureOn(int slot)
    {
        Vector256<ulong> once = default, twice = default, thrice = default;
        foreach (var words in WordsOf(slot))
        {
            thrice |= twice & words;
            twice |= once & words;
            once |= words;
        }

        // The lanes are added up in pairs, as Pressure adds two.
        var halfOnce = once.GetLower() | once.GetUpper();
        var halfTwice = twice.GetLower() | twice.GetUpper() | (once.GetLower() & once.GetUpper());
        var halfThrice = thrice.GetLower() | thrice.GetUpper()
            | (twice.GetLower() & once.GetUpper()) | (once.GetLower() & twice.GetUpper());
        return new Pressure(halfOnce[0], halfTwice[0], halfThrice[0]) + new Pressure(halfOnce[1], halfTwice[1], halfThrice[1]);
    }

    /// <summary>The edges to the last two labels that block a candidate, each -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Last, int Before) BlockersOf(int slot, int candidate)
    {
        var (last, before) = (-1, -1);
        var all = WordsOf(slot);
        const int VectorsPerMask = 64 / Lanes;
        for (var from = 0; from < all.Length; from += VectorsPerMask)
        {
            ulong edges = 0;
            for (var i = Math.Min(from + VectorsPerMask, all.Length) - 1; i >= from; i--)
                edges = edges << Lanes | (all[i] << (63 - candidate)).ExtractMostSignificantBits();

            for (; edges != 0; edges &= edges - 1)
                (before, last) = (last, firstEdge[slot] + Lanes * from + BitOperations.TrailingZeroCount(edges));
        }

        return (last, before);
    }

    /// <summary>
    /// The candidates of the neighbour along <paramref name="edge"/> that stay blocked if the slot takes <paramref name="candidate"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BlockedAfter(int slot, int candidate, int edge)
    {
        // The slot's own word is masked out, since storing into it would stall the load that follows.
        var other = graph.Neighbour[edge];
        var own = Vector256.Create((ulong)(wordBack[edge] - firstWord[other]));
        var places = Vector256<ulong>.Indices;
        var any = Vector256<ulong>.Zero;
        foreach (var words in WordsOf(other))
        {
            any |= Vector256.AndNot(words, Vector256.Equals(places, own));
            places += Vector256.Create((ulong)Lanes);
        }

        var half = any.GetLower() | any.GetUpper();
        return half[0] | half[1] | graph.Row(slot, candidate)[edge - firstEdge[slot]];
    }

    /// <summary>Sets a slot's label, or removes it, whether or not that conflicts.</summary>
    public void Set(int slot, int candidate)
    {
        if (choices[slot] == candidate)
            return;
        choices[slot] = candidate;
        var edges = wordBack.AsSpan(firstEdge[slot], firstEdge[slot + 1] - firstEdge[slot]);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vector256<ulong>> WordsOf(int slot) =>
        MemoryMarshal.Cast<ulong, Vector256<ulong>>(blocked.AsSpan(firstWord[slot]..firstWord[slot + 1]));
}
