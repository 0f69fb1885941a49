using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Conflicts;

/// <summary>
/// Conflicts at one scale. Bounds are compared four at a time, which settles level boxes. Other shapes are then tested
/// exactly.
/// </summary>
internal sealed class FootprintConflicts : ConflictModel
{
    private const int Lanes = 4;

    private readonly Shapes shapes;
    private readonly double[] gapByEdge;

    /// <summary>
    /// By edge, the neighbour's candidates that bury the slot's symbol, and so bar all of its own. Empty if no symbol yields.
    /// </summary>
    private readonly ulong[] buriersByEdge = [];

    private FootprintConflicts(IReadOnlyList<Slot> slots, Shapes shapes, double air)
        : base(slots, Array.ConvertAll(shapes.Candidates, set => set.Length), Pairs(slots, shapes.Extents, air))
    {
        this.shapes = shapes;
        gapByEdge = new double[Neighbour.Length];
        for (var slot = 0; slot < slots.Count; slot++)
        {
            for (var edge = FirstEdge[slot]; edge < FirstEdge[slot + 1]; edge++)
                gapByEdge[edge] = Spacing.Between(slots[slot], slots[Neighbour[edge]]) + air;
        }

        if (air > 0 || !slots.Any(slot => slot.SymbolYields))
            return;
        buriersByEdge = new ulong[Neighbour.Length];
        for (var slot = 0; slot < slots.Count; slot++)
        {
            for (var edge = FirstEdge[slot]; edge < FirstEdge[slot + 1]; edge++)
                buriersByEdge[edge] = Buriers(slots[slot], slots[Neighbour[edge]], Neighbour[edge]);
        }
    }

    public static FootprintConflicts Of(IReadOnlyList<Slot> slots, Candidate[][] candidates) => new(slots, new(slots, candidates), 0);

    /// <summary>The same labels, if they wanted <paramref name="air"/> px more between them. The two end together.</summary>
    public FootprintConflicts WithAir(double air) => new(Slots, shapes, air);

    public override Price PriceOf(int slot, int candidate)
    {
        ref readonly var priced = ref shapes.Candidates[slot][candidate];
        return new Price(priced.Cost, priced.Concession);
    }

    public override void Dispose()
    {
        shapes.Dispose();
        base.Dispose();
    }

    protected override void FillRow(int slot, int candidate, Span<ulong> row)
    {
        var bounds = shapes.BoundsAt(FirstCandidate[slot] + candidate);
        for (int i = 0, edge = FirstEdge[slot]; i < row.Length; i++, edge++)
        {
            var wide = bounds.Grow(gapByEdge[edge] - BoxGeometry.Tolerance);
            var blocked = wide.Meets(shapes.Extents[Neighbour[edge]]) ? Blocked(slot, candidate, edge, wide) : 0;
            if (buriersByEdge.Length > 0)
                blocked |= (buriersByEdge[Reverse[edge]] >> candidate & 1) != 0 ? AllCandidates(Neighbour[edge]) : buriersByEdge[edge];
            row[i] = blocked;
        }
    }

    /// <summary>Edge by edge, since few of a slot's candidates come near any one neighbour.</summary>
    protected override void FillRows(int slot, ulong candidates, Span<ulong> block)
    {
        if (buriersByEdge.Length > 0)
        {
            base.FillRows(slot, candidates, block);
            return;
        }

        block.Clear();
        var edges = FirstEdge[slot + 1] - FirstEdge[slot];
        for (int i = 0, edge = FirstEdge[slot]; i < edges; i++, edge++)
        {
            var near = candidates & Overlapped(shapes.Extents[Neighbour[edge]].Grow(gapByEdge[edge]), slot);
            for (; near != 0; near &= near - 1)
            {
                var candidate = BitOperations.TrailingZeroCount(near);
                var rowsBefore = BitOperations.PopCount(candidates & ((1UL << candidate) - 1));
                var wide = shapes.BoundsAt(FirstCandidate[slot] + candidate).Grow(gapByEdge[edge] - BoxGeometry.Tolerance);
                block[rowsBefore * edges + i] = Blocked(slot, candidate, edge, wide);
            }
        }
    }

    private static List<(int, int)> Pairs(IReadOnlyList<Slot> slots, Rect[] extents, double air)
    {
        var asked = Spacing.MostAskedBy(slots);
        Rect[] claims = [.. extents.Select((extent, slot) => extent.Grow(asked[slot] + air / 2))];
        return PairsOf(claims, (a, b) => extents[a].Grow(Spacing.Between(slots[a], slots[b]) + air).Meets(extents[b]));
    }

    /// <param name="wide">The candidate's bounds, with the edge's gap round them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Blocked(int slot, int candidate, int edge, in Rect wide)
    {
        var neighbour = Neighbour[edge];
        var blocked = Overlapped(wide, neighbour);
        var isLevel = (shapes.NotLevel[slot] >> candidate & 1) == 0;
        var unsure = isLevel ? blocked & shapes.NotLevel[neighbour] : blocked;
        return unsure == 0 ? blocked : blocked & ~Clear(slot, candidate, edge, unsure);
    }

    /// <summary>Those of some of a neighbour's candidates that a candidate keeps clear of, by their true shapes.</summary>
    private ulong Clear(int slot, int candidate, int edge, ulong unsure)
    {
        var (neighbour, gap) = (Neighbour[edge], gapByEdge[edge]);
        ref readonly var footprint = ref shapes.Candidates[slot][candidate].Footprint;
        ulong clear = 0;
        for (; unsure != 0; unsure &= unsure - 1)
        {
            var other = BitOperations.TrailingZeroCount(unsure);
            // Always asked in one order, so that rounding cannot make the graph lopsided.
            ref readonly var theirs = ref shapes.Candidates[neighbour][other].Footprint;
            if (!(slot < neighbour ? footprint.IsWithin(gap, theirs) : theirs.IsWithin(gap, footprint)))
                clear |= 1UL << other;
        }

        return clear;
    }

    private ulong Buriers(Slot minor, Slot other, int otherIndex)
    {
        if (!Symbol.MayBury(minor, other))
            return 0;

        var symbol = Symbol.Of(minor);
        ulong buriers = 0;
        for (var near = Overlapped(symbol.Claim(), otherIndex); near != 0; near &= near - 1)
        {
            var candidate = BitOperations.TrailingZeroCount(near);
            buriers |= symbol.IsBuriedBy(other, shapes.Candidates[otherIndex][candidate].Footprint) ? 1UL << candidate : 0;
        }

        return buriers;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Overlapped(in Rect rect, int slot)
    {
        Vector256<double> minX = Vector256.Create(rect.MinX), minY = Vector256.Create(rect.MinY);
        Vector256<double> maxX = Vector256.Create(rect.MaxX), maxY = Vector256.Create(rect.MaxY);
        ref double left = ref shapes.MinX[FirstCandidate[slot]], bottom = ref shapes.MinY[FirstCandidate[slot]];
        ref double right = ref shapes.MaxX[FirstCandidate[slot]], top = ref shapes.MaxY[FirstCandidate[slot]];
        ulong found = 0;

        // The arrays are padded, so the last load stays inside them, and its extra lanes are masked off.
        for (nuint i = 0, count = (nuint)CandidateCount(slot); i < count; i += Lanes)
        {
            var meets = Vector256.LessThan(Vector256.LoadUnsafe(ref left, i), maxX)
                & Vector256.GreaterThan(Vector256.LoadUnsafe(ref right, i), minX)
                & Vector256.LessThan(Vector256.LoadUnsafe(ref bottom, i), maxY)
                & Vector256.GreaterThan(Vector256.LoadUnsafe(ref top, i), minY);
            found |= (ulong)meets.ExtractMostSignificantBits() << (int)i;
        }

        return found & AllCandidates(slot);
    }

    /// <summary>Every candidate's bounds in flat arrays.</summary>
    private sealed class Shapes : IDisposable
    {
        private readonly Loans<double> loans = new();

        public Shapes(IReadOnlyList<Slot> slots, Candidate[][] candidates)
        {
            var count = candidates.Sum(set => set.Length) + Lanes;
            (MinX, MinY, MaxX, MaxY) = (loans.Borrow(count), loans.Borrow(count), loans.Borrow(count), loans.Borrow(count));
            (Candidates, Extents, NotLevel) = (candidates, new Rect[candidates.Length], new ulong[candidates.Length]);
            for (int slot = 0, at = 0; slot < candidates.Length; slot++)
            {
                var extent = Rect.Empty;
                for (var i = 0; i < candidates[slot].Length; i++, at++)
                {
                    ref readonly var footprint = ref candidates[slot][i].Footprint;
                    var bounds = footprint.Bounds();
                    (MinX[at], MinY[at], MaxX[at], MaxY[at]) = bounds;
                    extent = extent.Union(bounds);
                    NotLevel[slot] |= footprint.IsLevelBox ? 0 : 1UL << i;
                }

                Extents[slot] = candidates[slot].Length > 0 && slots[slot].SymbolYields
                    ? extent.Union(Symbol.Of(slots[slot]).Claim())
                    : extent;
            }
        }

        public Candidate[][] Candidates { get; }

        public Rect[] Extents { get; }

        public ulong[] NotLevel { get; }

        public double[] MinX { get; }

        public double[] MinY { get; }

        public double[] MaxX { get; }

        public double[] MaxY { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Rect BoundsAt(int index) => new(MinX[index], MinY[index], MaxX[index], MaxY[index]);

        public void Dispose() => loans.Dispose();
    }
}
