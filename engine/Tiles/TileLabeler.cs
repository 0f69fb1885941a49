using MapLabel.Engine.Labels;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

internal static class TileLabeler
{
    /// <summary>Answers each of the tile's slots, as if no other tile had labels.</summary>
    public static Answer[] Label(WorkArea tile, IReadOnlyList<Hint> hints, FontLibrary fonts, CancellationToken cancellation)
    {
        var advice = hints.ToLookup(hint => hint.Slot);
        Hint[] HintsFor(Slot slot) => hints.Count == 0 ? [] : [.. advice[slot.Key].OrderBy(hint => hint.Source)];
        var states = tile.Slots.Select(slot => new SlotState(slot, null, HintsFor(slot)));
        return new ConflictResolver(tile, fonts).Resolve([.. states], [], cancellation);
    }
}
