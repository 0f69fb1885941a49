using System.Numerics;
using System.Runtime.CompilerServices;

namespace MapLabel.Engine.Conflicts;

/// <summary>
/// Which candidates exclude each other. Edges join slots, not candidates: a candidate has a row with one word per edge of its
/// slot, whose bits are the neighbour's candidates that it blocks. A row is worked out when it is first needed.
/// </summary>
internal abstract class ConflictGraph : IDisposable
{
    private const int SlotsPerTask = 32;

    private readonly int[] rowStart;
    private readonly Loans<ulong> loans = new();
    private ulong[] rows = [0];
    private int rowsUsed = 1;

    /// <param name="pairs">The slots that may conflict, each pair once.</param>
    protected ConflictGraph(int[] candidateCounts, List<(int A, int B)> pairs)
    {
        FirstCandidate = new int[candidateCounts.Length + 1];
        FirstEdge = new int[candidateCounts.Length + 1];
        foreach (var (a, b) in pairs)
        {
            FirstEdge[a + 1]++;
            FirstEdge[b + 1]++;
        }

        for (var slot = 0; slot < candidateCounts.Length; slot++)
        {
            FirstCandidate[slot + 1] = FirstCandidate[slot] + candidateCounts[slot];
            FirstEdge[slot + 1] += FirstEdge[slot];
        }

        (Neighbour, Reverse, rowStart) = (new int[2 * pairs.Count], new int[2 * pairs.Count], new int[FirstCandidate[^1]]);
        var next = (int[])FirstEdge.Clone();
        foreach (var (a, b) in pairs)
        {
            int there = next[a]++, back = next[b]++;
            (Neighbour[there], Neighbour[back], Reverse[there], Reverse[back]) = (b, a, back, there);
        }
    }

    public int SlotCount => FirstEdge.Length - 1;

    /// <summary>Where each slot's candidates start in arrays over all candidates, and one more entry for the end.</summary>
    public int[] FirstCandidate { get; }

    /// <summary>Where each slot's edges start, and one more entry for the end.</summary>
    public int[] FirstEdge { get; }

    /// <summary>By edge, the slot that it leads to.</summary>
    public int[] Neighbour { get; }

    /// <summary>By edge, the edge that leads back.</summary>
    public int[] Reverse { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CandidateCount(int slot) => FirstCandidate[slot + 1] - FirstCandidate[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AllCandidates(int slot) => CandidateCount(slot) == 64 ? ulong.MaxValue : (1UL << CandidateCount(slot)) - 1;

    /// <summary>For each of the slot's edges in turn, the neighbour's candidates that this candidate blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Row(int slot, int candidate)
    {
        var start = rowStart[FirstCandidate[slot] + candidate];
        if (start == 0)
            start = AddRow(slot, candidate);
        return rows.AsSpan(start, EdgeCount(slot));
    }

    /// <summary>Works out the rows of some candidates of each slot, on all cores, for a caller that will ask for them all.</summary>
    public void FillRows(ulong[] wanted)
    {
        var missing = new ulong[SlotCount];
        var end = rowsUsed;
        for (var slot = 0; slot < SlotCount; slot++)
        {
            for (var rest = wanted[slot]; rest != 0; rest &= rest - 1)
            {
                var candidate = BitOperations.TrailingZeroCount(rest);
                if (rowStart[FirstCandidate[slot] + candidate] != 0)
                    continue;
                missing[slot] |= 1UL << candidate;
                rowStart[FirstCandidate[slot] + candidate] = end;
                end += EdgeCount(slot);
            }
        }

        if (end > rows.Length)
            Grow(end);
        rowsUsed = end;
        Cores.Share(SlotCount, SlotsPerTask, (from, to) =>
        {
            for (var slot = from; slot < to; slot++)
            {
                if (missing[slot] == 0)
                    continue;
                var start = rowStart[FirstCandidate[slot] + BitOperations.TrailingZeroCount(missing[slot])];
                FillRows(slot, missing[slot], rows.AsSpan(start, BitOperations.PopCount(missing[slot]) * EdgeCount(slot)));
            }
        });
    }

    /// <summary>Lets the next graph use its memory.</summary>
    public virtual void Dispose()
    {
        rows = [];
        loans.Dispose();
    }

    protected abstract void FillRow(int slot, int candidate, Span<ulong> row);

    /// <param name="block">The rows of those candidates, one after another.</param>
    protected virtual void FillRows(int slot, ulong candidates, Span<ulong> block)
    {
        for (var rest = candidates; rest != 0; rest &= rest - 1)
        {
            FillRow(slot, BitOperations.TrailingZeroCount(rest), block[..EdgeCount(slot)]);
            block = block[EdgeCount(slot)..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EdgeCount(int slot) => FirstEdge[slot + 1] - FirstEdge[slot];

    // Rows never change, so a span into the old array stays right.
    private void Grow(int words)
    {
        var larger = loans.Borrow(words);
        rows.AsSpan(0, rowsUsed).CopyTo(larger);
        rows = larger;
    }

    private int AddRow(int slot, int candidate)
    {
        var (start, length) = (rowsUsed, EdgeCount(slot));
        if (start + length > rows.Length)
            Grow(Math.Max(2 * (start + length), 4 * Neighbour.Length));
        rowsUsed += length;
        FillRow(slot, candidate, rows.AsSpan(start, length));
        return rowStart[FirstCandidate[slot] + candidate] = start;
    }
}
