using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Seams;

/// <summary>Two labels from different tiles that stand too close, as indexes of their slots.</summary>
/// <param name="Place">Where they meet.</param>
internal sealed record SeamConflict(int First, int Second, Rect Place);

/// <summary>
/// Each tile is solved as if no other had labels. Where their labels keep clear of each other all the same, no joint search
/// could do better, so a seam needs work only at its conflicts.
/// </summary>
internal static class SeamConflicts
{
    /// <param name="counts">Whether a pair of slots from different tiles is the caller's concern.</param>
    public static List<SeamConflict> Find(
        IReadOnlyList<SolvedSlot> slots, TileGrid grid, Objective objective, Func<int, int, bool> counts)
    {
        var air = objective == Objective.Readable ? Spacing.Air : 0;
        int[] labelled = [.. Enumerable.Range(0, slots.Count).Where(slot => slots[slot].Answer.Placement is not null)];
        var footprints = Array.ConvertAll(labelled, slot => Footprint.Of(slots[slot].Answer.Placement!));
        var tiles = Array.ConvertAll(labelled, slot => grid.TileOf(slots[slot].Slot));
        var claims = new Rect[labelled.Length];
        var leavesTile = new bool[labelled.Length];
        for (var i = 0; i < labelled.Length; i++)
        {
            var slot = slots[labelled[i]].Slot;
            claims[i] = footprints[i].Bounds().Grow(Spacing.MostAskedBy(slot) + air);
            if (slot.SymbolYields)
                claims[i] = claims[i].Union(Symbol.Of(slot).Claim());
            leavesTile[i] = !grid.Holds(tiles[i], claims[i]);
        }

        var index = new RectIndex(claims);
        List<SeamConflict> conflicts = [];
        List<int> found = [];
        for (var a = 0; a < labelled.Length; a++)
        {
            // Two labels can only meet if one of them leaves its tile. If both do, the first reports it.
            if (!leavesTile[a])
                continue;

            index.Find(claims[a], found);
            foreach (var b in found)
            {
                if (tiles[a] == tiles[b] || (leavesTile[b] && b < a) || !counts(labelled[a], labelled[b]))
                    continue;

                var (first, second) = (slots[labelled[a]].Slot, slots[labelled[b]].Slot);
                var canMove = first.Pin is null || second.Pin is null;
                var oneBuries = Symbol.IsBuried(first, second, footprints[b]) || Symbol.IsBuried(second, first, footprints[a]);
                if (canMove && (oneBuries || footprints[a].IsWithin(Spacing.Between(first, second) + air, footprints[b])))
                    conflicts.Add(
                        new SeamConflict(
                            labelled[a], labelled[b], footprints[a].Bounds().Union(footprints[b].Bounds())));
            }
        }

        return conflicts;
    }
}
