using System.Runtime.InteropServices;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>
/// Thousands of routes may share one road, and each label would be measured against all of them. A few cost it as much,
/// so the rest are dropped. Which stay depends on their content alone, however often a list is thinned as it grows.
/// </summary>
internal static class BarrierStacks
{
    /// <summary>In px. The barriers of a stack have their ends in the same squares, and so lie less than this apart.</summary>
    public const double Side = 1;

    private const int MostInStack = 24;

    public static void Thin(List<BarrierSegment> barriers)
    {
        // Hardly any map has a stack, which counting by a hash is quick to tell.
        var counts = new byte[barriers.Count / 2 + 1];
        var hasStack = false;
        foreach (ref readonly var barrier in CollectionsMarshal.AsSpan(barriers))
        {
            ref var count = ref counts[CounterOf(barrier, counts.Length)];
            hasStack |= count > MostInStack || ++count > MostInStack;
        }
        if (!hasStack)
            return;

        bool MayBeStacked(BarrierSegment barrier) => counts[CounterOf(barrier, counts.Length)] > MostInStack;
        Dictionary<BarrierSegment, List<BarrierSegment>> stacks = [];
        foreach (var barrier in barriers.Where(MayBeStacked))
            KeepIfAmongFirst(barrier, CollectionsMarshal.GetValueRefOrAddDefault(stacks, StackOf(barrier), out _) ??= []);
        barriers.RemoveAll(MayBeStacked);
        barriers.AddRange(stacks.Values.SelectMany(stack => stack));
    }

    private static void KeepIfAmongFirst(BarrierSegment barrier, List<BarrierSegment> inOrder)
    {
        if (inOrder.Count == MostInStack && barrier.CompareTo(inOrder[^1]) >= 0)
            return;
        if (inOrder.Count == MostInStack)
            inOrder.RemoveAt(MostInStack - 1);
        var place = inOrder.BinarySearch(barrier);
        inOrder.Insert(place < 0 ? ~place : place, barrier);
    }

    private static BarrierSegment StackOf(BarrierSegment barrier) => barrier with
    {
        X0 = SquareOf(barrier.X0),
        Y0 = SquareOf(barrier.Y0),
        X1 = SquareOf(barrier.X1),
        Y1 = SquareOf(barrier.Y1),
        Name = 0,
    };

    private static long SquareOf(double place) => (long)Math.Floor(place / Side);

    private static int CounterOf(in BarrierSegment barrier, int counters)
    {
        var start = (SquareOf(barrier.X0) << 32) + SquareOf(barrier.Y0);
        var end = (SquareOf(barrier.X1) << 48) + (SquareOf(barrier.Y1) << 16);
        return (int)Math.BigMul(SplitMix.Mix((ulong)(start + end)), (ulong)counters, out _);
    }
}
