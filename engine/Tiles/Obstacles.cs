using System.Runtime.InteropServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>Symbols and barriers, from which each work area takes those that its labels can come near.</summary>
internal sealed class Obstacles
{
    private readonly List<Symbol> symbols;
    private readonly List<BarrierSegment> barriers;
    private readonly KeepOut[] keepOuts;
    private readonly RectIndex symbolIndex;
    private readonly RectIndex barrierIndex;

    public Obstacles(List<Symbol> symbols, List<BarrierSegment> barriers, KeepOut[] keepOuts)
    {
        this.keepOuts = keepOuts;
        this.symbols = symbols;
        this.barriers = barriers;
        symbolIndex = RectIndex.Of<Symbol>(CollectionsMarshal.AsSpan(symbols), symbol => symbol.Bounds());
        barrierIndex = RectIndex.Of<BarrierSegment>(CollectionsMarshal.AsSpan(barriers), barrier => barrier.Bounds());
    }

    /// <summary>The features that the slots' relations speak of.</summary>
    public IReadOnlyList<RelatedFeatures> Related { get; set; } = [];

    /// <summary>Its obstacles are ordered by content, so it depends on neither the rows' order nor the cells.</summary>
    public WorkArea AreaOf(string name, IReadOnlyList<Slot> slots, Rect frame, SolveOptions options)
    {
        var nearSymbols = InOrder(symbols, Near(slots, symbols.Count, symbolIndex), symbol => symbol.X, Compare);
        var nearBarriers = InOrder(barriers, Near(slots, barriers.Count, barrierIndex), barrier => barrier.X0, Compare);
        return new WorkArea
        {
            Name = name,
            Frame = frame,
            Options = options,
            Slots = slots,
            Symbols = nearSymbols,
            Barriers = nearBarriers,
            Related = RelatedGatherer.Near(Related, slots),
            KeepOuts = Array.FindAll(keepOuts, zone => slots.Any(slot => slot.Reach.Meets(Rect.Of(zone.Area)))),
        };
    }

    private static int[] Near(IReadOnlyList<Slot> slots, int count, RectIndex index)
    {
        var isTaken = new bool[count];
        List<int> near = [];
        List<int> found = [];
        foreach (var slot in slots.Where(slot => !slot.IsDeepInHeap))
        {
            index.Find(Surroundings.ViewOf(slot), found);
            foreach (var entry in found)
            {
                if (!isTaken[entry])
                    near.Add(entry);
                isTaken[entry] = true;
            }
        }

        return [.. near];
    }

    /// <summary>Sorts by one number, which is several times quicker than comparing, and then settles the few ties.</summary>
    private static T[] InOrder<T>(List<T> all, int[] chosen, Converter<T, double> firstKey, Comparison<T> compareTies)
    {
        var keys = new double[chosen.Length];
        for (var i = 0; i < keys.Length; i++)
            keys[i] = firstKey(all[chosen[i]]);
        Array.Sort(keys, chosen);

        Comparison<int> compare = (a, b) => compareTies(all[a], all[b]);
        var start = 0;
        for (var end = 1; end <= keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[start])
                continue;
            if (end - start > 1)
                chosen.AsSpan(start..end).Sort(compare);
            start = end;
        }

        var items = new T[chosen.Length];
        for (var i = 0; i < items.Length; i++)
            items[i] = all[chosen[i]];
        return items;
    }

    private static int Compare(Symbol a, Symbol b) =>
        (a.Y, a.Radius, a.Named, a.Rank, a.Rule, a.Width).CompareTo((b.Y, b.Radius, b.Named, b.Rank, b.Rule, b.Width));

    private static int Compare(BarrierSegment a, BarrierSegment b) =>
        (a.Y0, a.X1, a.Y1, a.Weight, a.Divides, a.Name, a.IsStreet, a.Elevation)
            .CompareTo((b.Y0, b.X1, b.Y1, b.Weight, b.Divides, b.Name, b.IsStreet, b.Elevation));
}
