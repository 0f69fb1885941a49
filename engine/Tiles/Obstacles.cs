using MapLabel.Engine.Candidates;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>Symbols and barriers, from which each work area takes those that its labels can come near.</summary>
internal sealed class Obstacles(List<Symbol> symbols, List<BarrierSegment> barriers, KeepOut[] keepOuts) : IDisposable
{
    private readonly ObstacleList<Symbol> symbols = new(symbols);
    private readonly ObstacleList<BarrierSegment> barriers = new(barriers);

    /// <summary>The features that the slots' relations speak of.</summary>
    public IReadOnlyList<RelatedFeatures> Related { get; set; } = [];

    /// <summary>Its obstacles are ordered by content, so it depends on neither the rows' order nor the cells.</summary>
    public WorkArea AreaOf(string name, IReadOnlyList<Slot> slots, Rect frame, SolveOptions options)
    {
        var views = RectIndex.Of<Slot>([.. slots.Where(slot => !slot.IsDeepInHeap)], Surroundings.ViewOf);
        return new WorkArea
        {
            Name = name,
            Frame = frame,
            Options = options,
            Slots = slots,
            Symbols = symbols.Within(views),
            Barriers = BarrierSample.Of(barriers.Within(views), views, slots.Count),
            Related = RelatedGatherer.Near(Related, slots),
            KeepOuts = Array.FindAll(keepOuts, zone => slots.Any(slot => slot.Reach.Meets(Rect.Of(zone.Area)))),
        };
    }

    public void Dispose()
    {
        symbols.Dispose();
        barriers.Dispose();
    }
}
