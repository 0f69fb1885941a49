using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>So many labels will lie in a tile of the last level, and may be shown from a level on.</summary>
internal sealed record ZoomDemand(int Level, long Tile, int Labels);

/// <summary>What the plan of a web map needs to know of one source.</summary>
/// <param name="Radius">The most px that any label reaches from its anchor.</param>
/// <param name="Gap">The most clear space that any asks for.</param>
internal sealed record ZoomSummary(IReadOnlyList<ZoomDemand> Demands, double Radius, double Gap);

/// <summary>Deals each slot to the level at which it comes in. From there it is handed down, so no slot is made twice.</summary>
internal static class WebDealer
{
    public static (Shelf<OwnedSlot> Slots, ZoomSummary Summary) Deal(WebWork work, IEnumerable<OwnedSlot> made)
    {
        var tiles = work.Tiles;
        var range = tiles.Range;
        var comingAt = new List<OwnedSlot>[range.Last + 1];
        Dictionary<(int Level, long Tile), int> demands = [];
        var (radius, gap) = (0.0, 0.0);
        foreach (var owned in made)
        {
            var level = ZoomSlots.FirstLevelOf(owned.Slot, range, work.Options.Objective);
            (comingAt[level] ??= []).AddRange(Repeats.Cut(owned, anchor: null, range.ScaleOfLevel(level)));
            radius = Math.Max(radius, ZoomSlots.RadiusOf(owned.Slot));
            gap = Math.Max(gap, ZoomSlots.GapOf(owned.Slot));

            // Points that a crowd holds back count all the same, so that the plan does not depend on the cells.
            foreach (var (from, x, y) in LabelsToCome(owned.Slot, level, range))
            {
                var key = (from, WebTiles.TileOf(tiles.KeyAt(range.Last, x, y)));
                demands[key] = demands.GetValueOrDefault(key) + 1;
            }
        }

        var summary = new ZoomSummary([.. demands.Select(each => new ZoomDemand(each.Key.Level, each.Key.Tile, each.Value))], radius, gap);
        return (Shelved(comingAt, tiles, work.Options.TileSize), summary);
    }

    private static Shelf<OwnedSlot> Shelved(List<OwnedSlot>?[] comingAt, WebTiles tiles, int tileSize)
    {
        var shelf = new Shelf<OwnedSlot>();
        List<Slot> present = [];
        List<OwnedSlot> outside = [];
        for (var level = 0; level < comingAt.Length; level++)
        {
            outside.AddRange(comingAt[level] ?? []);
            present.AddRange((comingAt[level] ?? []).Select(owned => owned.Slot));
            var held = outside.Count > 0 ? Crowds.HeldBack(present, tiles.Range, level, tileSize) : [];
            foreach (var owned in outside.Where(owned => !held.Contains(owned.Slot.Key)))
                shelf.Add(tiles.KeyAt(level, owned.Slot), owned);
            outside.RemoveAll(owned => !held.Contains(owned.Slot.Key));
        }

        return shelf;
    }

    /// <summary>With each level, a line gets about as many repeats again as it has.</summary>
    private static IEnumerable<(int Level, double X, double Y)> LabelsToCome(Slot slot, int level, ZoomRange range)
    {
        yield return (level, slot.X, slot.Y);
        var repeat = ZoomSlots.RepeatOf(slot);
        if (repeat == 0 || slot.Life is not null || slot.Geometry.Length < 2 * repeat)
            yield break;

        var line = Polyline.Of(slot.Geometry);
        for (var i = 1; i * repeat < line.Length; i++)
        {
            var (x, y) = line.At(i * repeat);
            yield return (Math.Max(level, range.Last - int.TrailingZeroCount(i)), x, y);
        }
    }
}
