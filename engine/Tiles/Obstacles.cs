using System.Runtime.InteropServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>Symbols and barriers, from which each work area takes those that its labels can come near.</summary>
internal sealed class Obstacles
{
    private readonly List<Symbol> symbols;
    private readonly List<BarrierSegment> barriers;
    private readonly RectIndex symbolIndex;
    private readonly RectIndex barrierIndex;

    public Obstacles(List<Symbol> symbols, List<BarrierSegment> barriers)
    {
        this.symbols = symbols;
        this.barriers = barriers;
        symbolIndex = RectIndex.Of<Symbol>(CollectionsMarshal.AsSpan(symbols), symbol => symbol.Bounds());
        barrierIndex = RectIndex.Of<BarrierSegment>(CollectionsMarshal.AsSpan(barriers), barrier => barrier.Bounds());
    }

    /// <summary>Its obstacles are ordered by content, so it depends on neither the rows' order nor the cells.</summary>
    public WorkArea AreaOf(string name, IReadOnlyList<Slot> slots, Rect frame, SolveOptions options)
    {
        var nearSymbols = Near(slots, symbols, symbolIndex);
        var nearBarriers = Near(slots, barriers, barrierIndex);
        SortByContent(nearSymbols, symbol => symbol.X, Compare);
        SortByContent(nearBarriers, barrier => barrier.X0, Compare);
        return new WorkArea
        {
            Name = name,
            Frame = frame,
            Options = options,
            Slots = slots,
            Symbols = nearSymbols,
            Barriers = nearBarriers,
        };
    }

    private static T[] Near<T>(IReadOnlyList<Slot> slots, List<T> all, RectIndex index)
    {
        var isTaken = new bool[all.Count];
        List<T> near = [];
        List<int> found = [];
        foreach (var slot in slots)
        {
            index.Find(Surroundings.ViewOf(slot), found);
            foreach (var entry in found)
            {
                if (!isTaken[entry])
                    near.Add(all[entry]);
                isTaken[entry] = true;
            }
        }

        return [.. near];
    }

    /// <summary>Sorts by one number, which is several times quicker than comparing, and then settles the few ties.</summary>
    private static void SortByContent<T>(T[] items, Converter<T, double> firstKey, Comparison<T> compareTies)
    {
        var keys = Array.ConvertAll(items, firstKey);
        Array.Sort(keys, items);
        var start = 0;
        for (var end = 1; end <= keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[start])
                continue;
            if (end - start > 1)
                items.AsSpan(start..end).Sort(compareTies);
            start = end;
        }
    }

    private static int Compare(Symbol a, Symbol b) => (a.Y, a.Radius, a.Named).CompareTo((b.Y, b.Radius, b.Named));

    private static int Compare(BarrierSegment a, BarrierSegment b) =>
        (a.Y0, a.X1, a.Y1, a.Weight, a.Divides, a.Name).CompareTo((b.Y0, b.X1, b.Y1, b.Weight, b.Divides, b.Name));
}
