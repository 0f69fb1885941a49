using MapLabel.Engine.Maps;
using MapLabel.Engine.Seams;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

internal static class TilePlanner
{
    /// <summary>Cuts a styled scene into tiles and bands. Everything is ordered by content, so the rows' order changes nothing.</summary>
    public static MapPlan Plan(Scene scene, SolveOptions options, FontLibrary fonts, int threads = 1)
    {
        var (slots, index) = SlotMaker.Make(scene, fonts, threads);
        var obstacles = new Obstacles(scene, options.Objective);
        var grid = new TileGrid(scene.Width, scene.Height, options.TileSize);

        WorkArea AreaOf(string name, Slot[] own, IEnumerable<Slot> alsoSolved)
        {
            var (symbols, barriers) = obstacles.Near(own.Concat(alsoSolved));
            return new()
            {
                Name = name,
                FrameWidth = scene.Width,
                FrameHeight = scene.Height,
                Options = options,
                Slots = own,
                Symbols = symbols,
                Barriers = barriers,
            };
        }

        WorkArea BandOf(Band band)
        {
            Slot[] neighbours = [.. band.Neighbours.Select(slot => slots[slot])];
            return AreaOf(band.Name, [.. band.Slots.Select(slot => slots[slot])], neighbours.Take(band.Adjoining))
                with
            { Neighbours = neighbours, Adjoining = band.Adjoining, After = band.After };
        }

        // The fullest tiles go first, so that no core is left to finish a large one alone.
        var tiles = slots.GroupBy(grid.TileOf).OrderByDescending(tile => tile.Count())
            .Select(tile => AreaOf(grid.NameOf(tile.Key), [.. tile], []));
        var rounds = new SeamPlanner(slots, grid, options.Effort).Plan().GroupBy(band => band.Round);
        return new([.. tiles], [.. rounds.Select(round => round.Select(BandOf).ToArray())], index);
    }
}
