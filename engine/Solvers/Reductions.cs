using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// Removes candidates that no best layout needs. A candidate is dominated by another of its slot that is worth as much and blocks
/// nothing more, since a layout can always swap the two. Each removal may uncover more round it. A slot whose best candidate
/// blocks nothing ends with that one alone, and drops out of the search.
/// </summary>
internal static class Reductions
{
    /// <summary>By slot, the candidates that are left.</summary>
    /// <param name="greedyStart">
    /// If it is given, the labels that a greedy pass from it leaves content, and near none that is not, are not
    /// searched.
    /// </param>
    public static ulong[] Apply(LabelProblem problem, int rounds, int[]? greedyStart = null)
    {
        var graph = problem.Graph;
        var left = new ulong[graph.SlotCount];
        var stale = new bool[graph.SlotCount];
        for (var slot = 0; slot < left.Length; slot++)
            (left[slot], stale[slot]) = (graph.AllCandidates(slot), true);

        if (greedyStart is not null)
            FixTheContent(problem, greedyStart, left);
        if (rounds > 0)
            graph.FillRows(left);
        var scratch = Array.Empty<ulong>();
        for (var round = 0; round < rounds; round++)
        {
            for (var slot = 0; slot < left.Length; slot++)
            {
                if (!stale[slot] || BitOperations.PopCount(left[slot]) < 2)
                    continue;
                stale[slot] = false;
                var neighbours = graph.Neighbour.AsSpan(graph.FirstEdge[slot]..graph.FirstEdge[slot + 1]);
                if (scratch.Length < 64 * neighbours.Length)
                    scratch = new ulong[128 * neighbours.Length];
                var undominated = Undominated(problem, slot, left, neighbours, scratch);
                if (undominated == left[slot])
                    continue;
                left[slot] = undominated;
                foreach (var neighbour in neighbours)
                    stale[neighbour] = true;
            }
        }

        return left;
    }

    /// <summary>
    /// A label is content if a greedy pass gives it its cheapest candidate. In open country nearly all are, and no search could
    /// do better. Only one that stands in the way of a discontented label's better candidates may gain by moving.
    /// </summary>
    private static void FixTheContent(LabelProblem problem, int[] start, ulong[] left)
    {
        var graph = problem.Graph;
        var greedy = new Layout(graph);
        greedy.SetAll(start);
        Finishing.Fill(problem, greedy);

        var isSearched = new bool[left.Length];
        for (var slot = 0; slot < left.Length; slot++)
        {
            if (greedy[slot] == problem.Cheapest(slot, left[slot]))
                continue;
            isSearched[slot] = true;
            var blocked = greedy.BlockedByEdge(slot);
            for (var i = 0; i < blocked.Length; i++)
                isSearched[graph.Neighbour[graph.FirstEdge[slot] + i]] |= blocked[i] != 0;
        }

        for (var slot = 0; slot < left.Length; slot++)
        {
            if (!isSearched[slot] && greedy[slot] != Layout.None)
                left[slot] = 1UL << greedy[slot];
        }
    }

    private static ulong Undominated(LabelProblem problem, int slot, ulong[] left, ReadOnlySpan<int> neighbours, ulong[] rows)
    {
        // A row folded into one word is a subset of another's whenever the row is, which rules out most pairs at once.
        Span<ulong> folded = stackalloc ulong[64];
        var width = neighbours.Length;
        for (var rest = left[slot]; rest != 0; rest &= rest - 1)
        {
            var candidate = BitOperations.TrailingZeroCount(rest);
            var row = problem.Graph.Row(slot, candidate);
            var live = rows.AsSpan(candidate * width, width);
            ulong fold = 0;
            for (var i = 0; i < live.Length; i++)
            {
                live[i] = row[i] & left[neighbours[i]];
                fold = BitOperations.RotateLeft(fold, 23) | live[i];
            }

            folded[candidate] = fold;
        }

        var kept = left[slot];
        var vectors = MemoryMarshal.Cast<ulong, Vector256<ulong>>(folded)[..(BitOperations.Log2(kept) / Vector256<ulong>.Count + 1)];
        for (var rest = kept; rest != 0; rest &= rest - 1)
        {
            var weak = BitOperations.TrailingZeroCount(rest);
            var others = kept & ~(1UL << weak) & SubsetsOf(folded[weak], vectors);
            for (; others != 0; others &= others - 1)
            {
                var strong = BitOperations.TrailingZeroCount(others);
                if (problem.Worth(slot, strong) >= problem.Worth(slot, weak)
                    && IsSubset(rows.AsSpan(strong * width, width), rows.AsSpan(weak * width, width)))
                {
                    kept &= ~(1UL << weak);
                    break;
                }
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SubsetsOf(ulong whole, ReadOnlySpan<Vector256<ulong>> words)
    {
        var outside = Vector256.Create(~whole);
        ulong subsets = 0;
        for (var i = words.Length - 1; i >= 0; i--)
        {
            var areWithin = Vector256.Equals(words[i] & outside, Vector256<ulong>.Zero);
            subsets = subsets << Vector256<ulong>.Count | areWithin.ExtractMostSignificantBits();
        }

        return subsets;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSubset(ReadOnlySpan<ulong> part, ReadOnlySpan<ulong> whole)
    {
        for (var i = 0; i < part.Length; i++)
        {
            if ((part[i] & ~whole[i]) != 0)
                return false;
        }

        return true;
    }
}
