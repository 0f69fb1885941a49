using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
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
        Effort = seed % 3 == 0 ? Effort.Normal : Effort.Fast,
        Solver = seed % 5 == 0 ? SolverKind.Greedy : SolverKind.Sa,
        Objective = seed % 2 == 0 ? Objective.Readable : Objective.MostLabels,
    };
}
