using MapLabel.Engine.Labels;
using MapLabel.Engine.Seams;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>Labels one block as if no other had labels: its tiles side by side, and then the seams between them.</summary>
internal static class BlockSolver
{
    public static async Task<SolveWork> SolveAsync(MapWork work, int block, IEnumerable<Hint> hints, CancellationToken cancellation)
    {
        var owned = await BlockSlots.GetAsync(work, block, cancellation);
        if (work.Options.Objective != Objective.ShowAll)
            MarkHeaps(owned, work.Grid);
        using var obstacles = await work.GatherObstaclesAsync(owned.Select(each => each.Slot), cancellation);

        // The fullest tiles go first, so that no core is left to finish a large one alone.
        var tiles = Enumerable.Range(0, owned.Length)
            .GroupBy(index => work.Grid.TileOf(owned[index].Slot))
            .OrderByDescending(tile => tile.Count())
            .ToList();
        var advice = hints.ToLookup(hint => hint.Slot);
        var solved = new SolvedSlot[owned.Length];
        var reused = 0;

        async Task SolveTileAsync(IGrouping<long, int> tile)
        {
            Slot[] slots = [.. tile.Select(index => owned[index].Slot)];
            var area = obstacles.AreaOf(TileGrid.NameOf(tile.Key), slots, work.Features.Frame.Bounds(), work.Options);
            var answers = await AnswerAsync(work, area, advice, cancellation);
            var bySlot = answers.Value.ToDictionary(answer => answer.Slot);
            foreach (var index in tile)
                solved[index] = new SolvedSlot(owned[index].Slot, owned[index].Owners, bySlot[owned[index].Slot.Key]);
            if (answers.Reused)
                Interlocked.Increment(ref reused);
        }

        await Transfers.ForEachAsync(tiles.Count, tile => Transfers.Fork(() => SolveTileAsync(tiles[tile])));

        var conflicts = SeamConflicts.Find(solved, work.Grid, work.Options.Objective, (_, _) => true);
        var plan = await work.GetPlanAsync(cancellation);
        var seams =
            await SeamWork.SettleAsync(work, solved, conflicts, obstacles, plan.Blocks[block].Zone, cancellation);
        await work.Store.PutShelfAsync(WorkNames.Solved(block), ByViewer(solved, block, plan), cancellation);
        return seams with { ReusedTiles = reused };
    }

    private static void MarkHeaps(OwnedSlot[] slots, TileGrid grid)
    {
        var surplus = Heaps.Surplus(Array.ConvertAll(slots, owned => owned.Slot), grid.TileOf);
        foreach (ref var owned in slots.AsSpan())
        {
            if (surplus.Contains(owned.Slot.Key))
                owned = owned with { Slot = owned.Slot with { IsDeepInHeap = true } };
        }
    }

    private static Task<Made<Answer[]>> AnswerAsync(
        MapWork work, WorkArea tile, ILookup<ulong, Hint> advice, CancellationToken cancellation)
    {
        Hint[] hints = advice.Count == 0 ? [] : [.. tile.Slots.SelectMany(slot => advice[slot.Key])];
        return work.Store.ReuseAsync(
            () => [tile, hints],
            () => Task.FromResult(TileLabeler.Label(tile, hints, work.Fonts, cancellation)),
            keep: _ => true,
            cancellation);
    }

    private static Shelf<SolvedSlot> ByViewer(SolvedSlot[] solved, int block, MapPlan plan)
    {
        var shelf = new Shelf<SolvedSlot>();
        foreach (var each in solved)
        {
            shelf.Add(block, each);
            var claim = Spacing.ClaimOf(each.Slot);
            foreach (var neighbour in plan.Blocks[block].Neighbours)
            {
                if (plan.Blocks[neighbour].Zone.Meets(claim))
                    shelf.Add(neighbour, each);
            }
        }

        return shelf;
    }
}
