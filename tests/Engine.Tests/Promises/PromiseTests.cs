using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Promises;

public class PromiseTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void No_label_overlaps_or_is_cut_and_every_name_is_accounted_for(int seed)
    {
        var map = Labelled(RandomMaps.Mixed(seed), OptionsFor(seed));

        Judge.AssertSound(map);
        Assert.Empty(map.Overlaps);
        Assert.All(Enum.GetValues<FeatureKind>(), kind => Assert.Contains(map.Labels, label => label.Feature.Kind == kind));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void Row_order_and_threads_change_nothing(int seed)
    {
        var scene = RandomMaps.Mixed(seed);
        var shuffled = scene.Features.ToArray();
        new Random(seed).Shuffle(shuffled);

        Assert.Equal(
            Labelled(scene, OptionsFor(seed)).Described(),
            Labelled(scene with { Features = shuffled }, OptionsFor(seed), threads: 2).Described());
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Streets_a_river_and_a_lake_across_many_cells_are_labelled_as_in_one_cell(int seed)
    {
        var scene = RandomMaps.Valley(seed);
        var cells = new SceneStore(scene, featuresPerCell: 1 + seed % 5);
        var lake = Rect.Of(scene.Features.Single(feature => feature.Text == "Long Lake").Geometry);

        var inOne = Labelled(scene, OptionsFor(seed));
        var inMany = InProcess.Label(WorkOn(cells, OptionsFor(seed)), advise: null, threads: 2, default);

        Assert.True(cells.Cells.Count(cell => cell.Meets(lake)) > 5 && cells.LineGroups > 5);
        Assert.Equal(inOne.Described(), inMany.Described());
        Assert.Single(inMany.Labels, label => label.Feature.Text == "Long Lake");
        Assert.InRange(inMany.Labels.Count(label => label.Feature.Text == "Silver River"), 2, 5);
        Assert.InRange(inMany.Labels.Count(label => label.Feature.Text == "High Street"), 2, 5);
        Judge.AssertSound(inMany);
    }

    [Theory, InlineData(1, 40), InlineData(2, 40), InlineData(3, int.MaxValue), InlineData(4, int.MaxValue)]
    public void Symbols_that_are_known_for_some_cells_or_for_all_change_nothing(int seed, int most)
    {
        var scene = RandomMaps.Mixed(seed);
        var cells = new SceneStore(scene, featuresPerCell: 30);
        var work = new SheetWork(cells, StyleResolver.None, OptionsFor(seed), FontLibrary.Bundled, new MemoryWorkStore())
        {
            Symbols = new KnownSymbols(most),
        };

        var map = InProcess.Label(work, advise: null, threads: 1, default);

        Assert.Equal(Labelled(scene, OptionsFor(seed)).Described(), map.Described());
        Assert.NotNull(work.Symbols.Find(0));
        Assert.Equal(most == int.MaxValue, work.Symbols.Find(cells.Cells.Count - 1) is not null);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void No_label_is_given_up_for_labels_of_lower_priority(int seed)
    {
        var style = Plain with { Positions = [Position.R, Position.T], Padding = 0, SymbolRadius = 0, DuplicateDistance = 0 };
        var towns = RandomMaps.Towns(seed, 400, style, priorities: 4);
        var scene = towns with { Features = [.. towns.Features.Select(town => town with { LabelWidth = 50, LabelHeight = 14 })] };

        var map = Labelled(scene, OptionsFor(seed) with { Objective = Objective.MostLabels });

        Assert.NotEmpty(map.Omissions);
        foreach (var town in map.Omissions.Select(omission => omission.Feature))
        {
            var (x, y) = (town.Geometry.Coordinate.X, town.Geometry.Coordinate.Y);
            Box[] rightAndAbove = [new(x + 29, y, 50, 14), new(x, y + 11, 50, 14)];
            var positions = rightAndAbove.Where(box => box.X is >= 25 and <= 875 && box.Y is >= 7 and <= 893);
            Assert.All(positions, box => Assert.Contains(map.Labels, label =>
                label.Feature.Priority >= town.Priority
                && Math.Abs(label.Placement.X - box.X) < 50
                && Math.Abs(label.Placement.Y - box.Y) < 14));
        }
    }

    [Fact]
    public void Thousands_of_names_on_one_spot_give_a_sound_map_with_the_highest_labelled()
    {
        var crowd = RandomMaps.Towns(1, 6000, Plain with { SymbolRadius = 0 }, side: 200);
        var capital = Town("Capital", 60, 60, Plain with { SymbolRadius = 0 }) with { Priority = 10 };

        var map = Labelled(crowd with { Features = [.. crowd.Features, capital] }, SmallTiles with { Objective = Objective.MostLabels });

        Judge.AssertSound(map);
        Assert.NotNull(map.Of("Capital"));
    }

    [Fact]
    public async Task The_leaders_are_the_most_important_free_labels_of_the_whole_map()
    {
        MapFeature[] towns =
        [
            Town("Plain", 50, 50), Town("Pinned", 60, 200) with { Priority = 9, Pin = new Pin(90, 200) },
            Town("High", 350, 50) with { Priority = 8 }, Town("Plain too", 360, 200),
            Town("Weighty", 650, 50) with { Importance = 2, Weight = 2 },
        ];
        var cells = new SceneStore(new Scene(800, 250, null, towns), featuresPerCell: 2);
        var options = SmallTiles with { BlockSize = 1 };
        var work = new SheetWork(
            cells, StyleResolver.None, options, FontLibrary.Bundled, new MemoryWorkStore())
        { Leaders = 2 };

        InProcess.Label(work, advise: null, threads: 1, default);

        var plan = await work.GetPlanAsync(default);
        Assert.Equal([0, 1, 1], plan.Blocks.Select(block => block.Leaders));
        Assert.Equal(4, plan.FreeSlots);
    }

    [Fact]
    public void Small_tiles_lose_hardly_any_labels()
    {
        var scene = RandomMaps.Towns(5, 1200, Plain with { DuplicateDistance = 0 }, side: 1500);
        var options = new SolveOptions { Objective = Objective.MostLabels };

        Assert.True(Labelled(scene, options with { TileSize = 512 }).Placed >= 0.99 * Labelled(scene, options).Placed);
    }

    [Fact]
    public void The_judge_sees_a_label_that_was_moved_onto_another()
    {
        var map = Labelled(Town("Aston", 100, 100), Town("Barton", 300, 100));
        var moved = map.Labels[0] with { Placement = map.Labels[1].Placement };

        Assert.Contains(Judge.Faults(map with { Labels = [moved, map.Labels[1]] }), fault => fault.Contains("is within"));
    }

    private static SolveOptions OptionsFor(int seed) => new()
    {
        Seed = seed,
        TileSize = new[] { 256, 400, 128, 2048 }[seed % 4],
        BlockSize = new[] { 1, 400, 6000 }[seed / 2 % 3],
        Effort = seed % 3 == 0 ? Effort.Normal : Effort.Fast,
        Solver = seed % 5 == 0 ? SolverKind.Greedy : SolverKind.Sa,
        Objective = seed % 2 == 0 ? Objective.Readable : Objective.MostLabels,
    };
}
