using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Solvers.Search;
using MapLabel.Engine.Solvers.ShowAll;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Solvers;

public class ShowAllTests
{
    private static readonly SolveOptions ShowAll = SmallTiles with { Objective = Objective.ShowAll };

    public static TheoryData<string> Solvers => [.. Enum.GetNames<SolverKind>()];

    [Theory, MemberData(nameof(Solvers))]
    public void Every_feature_in_the_frame_is_labelled_and_every_overlap_is_listed(string solver)
    {
        var map = Labelled(RandomMaps.Mixed(solver.Length), ShowAll with { Solver = Enum.Parse<SolverKind>(solver), Effort = Effort.Fast });

        Assert.All(map.Omissions, omission =>
            Assert.True(omission.Reason is OmissionReason.Merged or OmissionReason.OutsideFrame, $"{omission.Reason}"));
        Assert.DoesNotContain(Judge.Faults(map), fault => fault.Contains("frame") || fault.Contains("once") || fault.Contains("upside"));
        var shapes = map.Labels.Select(label => label.Placement.Footprint()).ToArray();
        var overlapping = shapes.SelectMany((one, a) => Enumerable.Range(0, a)
            .Where(b => one.Intersects(shapes[b]) && one.Intersection(shapes[b]).Area > 0.1)
            .Select(b => Pair(map.Labels[b], map.Labels[a]))).ToHashSet();
        Assert.NotEmpty(overlapping);
        Assert.Subset(map.Overlaps.Select(overlap => Pair(overlap.First, overlap.Second)).ToHashSet(), overlapping);

        static string Pair(params Label[] labels) =>
            string.Join(' ', labels.Select(label => $"{label.Feature.Id}@{label.Placement.X}").Order());
    }

    [Fact]
    public void Small_areas_and_short_lines_at_the_edge_of_the_frame_are_labelled()
    {
        MapFeature[] features =
        [
            Shape("A very small pond", "POLYGON((1 1,6 1,6 6,1 6,1 1))"), Line("A very short lane", [(792, 300), (798, 303)]),
                Town("Corner", 0, 600),
        ];

        Assert.Equal(3, Labelled(new Scene(800, 600, null, features), ShowAll).Placed);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void Annealing_and_learning_find_the_fewest_labels_in_conflict(int seed)
    {
        var graph = new SmallGraph(8, 3, seed, odds: 0.3);
        var fewest = graph.Layouts(mayOmit: false).Min(graph.InConflict);

        Assert.All([SolverKind.Sa, SolverKind.Prl], solver => Assert.Equal(fewest, graph.InConflict(
            FewestConflicts.Solve(
                graph.Problem(), null, Layout.Unplaced(8), ShowAll with { Solver = solver, Effort = Effort.Best }, 1, default))));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_move_is_priced_as_a_recount_would_and_a_child_is_as_good_as_both_parents(int seed)
    {
        var (graph, random) = (new SmallGraph(40, 4, seed, odds: 0.02), new Random(seed));
        var (layout, slots) = (new OverlapLayout(graph.Problem()), Enumerable.Range(0, 40).ToArray());
        for (var round = 0; round < 20; round++)
        {
            foreach (var (slot, candidate) in slots.Select(slot => (slot, random.Next(4))))
            {
                var expected = layout.InConflict + layout.Change(slot, candidate);
                layout.Set(slot, candidate);
                Assert.Equal(expected, graph.InConflict(layout.Layout.Choices.ToArray()));
            }

            var donor = Array.ConvertAll(slots, _ => random.Next(4));
            var better = Math.Min(layout.InConflict, graph.InConflict(donor));
            new Crossover(graph).Cross(layout, donor, slots, donorWinsTies: round % 2 == 0);
            Assert.InRange(graph.InConflict(layout.Layout.Choices.ToArray()), 0, better);
        }
    }

    [Fact]
    public void Seams_add_hardly_any_labels_in_conflict()
    {
        var scene = RandomMaps.Towns(2, 450, Plain with { DuplicateDistance = 0 });

        Assert.InRange(InConflict(Labelled(scene, ShowAll)), 1, 1.04 * InConflict(Labelled(scene, ShowAll with { TileSize = 2048 })));
    }

    [Theory, MemberData(nameof(Solvers))]
    public void A_label_avoids_a_pinned_one(string solver)
    {
        var wanted = LabelOf(Town("Aston", 100, 100));
        var pinned = Town("Barton", 200, 200) with { Pin = new(wanted.X, wanted.Y) };

        var map = Labelled(
            new Scene(800, 600, null, [Town("Aston", 100, 100), pinned]), ShowAll with { Solver = Enum.Parse<SolverKind>(solver) });

        Assert.Equal((2, 0), (map.Placed, map.Overlaps.Count));
    }

    [Fact]
    public void Padding_is_kept_where_there_is_room_and_given_up_to_save_an_overlap()
    {
        var style = Plain with { Padding = 10, Positions = [Position.R, Position.L] };
        Scene Pair(LabelStyle both) => new(800, 600, null, [Town("Aston", 100, 100, both), Town("Barton", 100, 116, both)]);

        Judge.AssertSound(Labelled(Pair(style with { Distance = 8 }), ShowAll));
        Assert.Empty(Labelled(Pair(style with { Padding = 300 }), ShowAll).Overlaps);
    }

    [Fact]
    public void Labels_of_an_earlier_result_stay_when_a_town_is_added()
    {
        var scene = RandomMaps.Towns(4, 150, Plain with { SymbolRadius = 0 });
        var before = Labelled(scene, ShowAll);
        var known = before.Labels.Select(label =>
            (MapFeature)label.Feature with { Earlier = [new(label.Placement.X, label.Placement.Y, 0, 12, Fitting.None, 1)] });

        var after = Labelled(
            scene with { Features = [.. known, Town("Newton", 270, 270, Plain with { SymbolRadius = 0 })] }, ShowAll with { Seed = 9 });

        Assert.Equal(151, after.Placed);
        Assert.All(before.Labels, label =>
            Assert.Equal(label.Placement.X, after.Labels.Single(same => same.Feature.Id == label.Feature.Id).Placement.X, 0.1));
    }

    [Fact]
    public void A_thousand_names_on_one_spot_are_all_labelled()
    {
        var crowd = RandomMaps.Towns(1, 1000, Plain with { SymbolRadius = 0, DuplicateDistance = 0 }, side: 200);

        Assert.Equal(1000, Labelled(crowd, ShowAll with { Effort = Effort.Fast }).Placed);
    }

    private static int InConflict(LabeledMap map) =>
        map.Overlaps.SelectMany(overlap => overlap is var (one, other) ? new[] { one.Feature.Id, other.Feature.Id } : []).Distinct()
            .Count();
}
