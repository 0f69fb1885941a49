using MapLabel.Engine.Seams;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>Settles some conflicts, and then whatever follows from the labels that had to give way.</summary>
internal static class SeamWork
{
    /// <summary>
    /// A label gives way only to a higher rank, so a chain of them is short. This bounds it whatever the input.
    /// </summary>
    private const int MostPasses = 12;

    /// <param name="slots">Their answers are replaced in place.</param>
    /// <param name="obstacles">Those of all the slots, if the caller has them. Otherwise only the bands' are read.</param>
    /// <param name="zone">Beyond it stand labels that cannot be seen from here, so no new label may go there.</param>
    public static async Task<SolveWork> SettleAsync(
        MapWork work, SolvedSlot[] slots, List<SeamConflict> conflicts,
        Obstacles? obstacles, Rect zone, CancellationToken cancellation)
    {
        List<Band> bands = [];
        for (var pass = 0; conflicts.Count > 0 && pass < MostPasses; pass++)
        {
            var next = SeamPlanner.Plan(slots, conflicts, work.Options, isAftermath: pass > 0);
            var solvable = next.SelectMany(band => band.Solvable).Select(slot => slots[slot].Slot);
            using var gathered = obstacles is null ? await work.GatherObstaclesAsync(solvable, cancellation) : null;
            var near = obstacles ?? gathered!;

            WorkArea AreaOf(string name, IEnumerable<Slot> members) =>
                near.AreaOf(name, [.. members.Select(slot => KeptWithin(zone, slot))], work.Features.Frame.Bounds(), work.Options);

            conflicts = new SeamStitcher(slots, AreaOf, work.Fonts).Stitch(next, cancellation);
            bands.AddRange(next);
        }

        return new SolveWork(bands.Count, bands.Sum(band => band.Members.Count));
    }

    private static Slot KeptWithin(in Rect zone, Slot slot)
    {
        var room = zone.Grow(-Spacing.MostAskedBy(slot));
        return room.Contains(slot.Reach) ? slot : slot with { Reach = slot.Reach.Intersection(room) };
    }
}
