using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Promises;

public class HierarchyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory, MemberData(nameof(Seeds))]
    public void No_name_is_shrunk_shortened_or_sent_away_for_lower_priorities(int seed)
    {
        var style = new LabelStyle
        {
            Positions = [Styles.Position.R],
            Fitting = [Fitting.Abbreviate, Fitting.Shrink, Fitting.Callout],
            Padding = 0,
            SymbolRadius = 0,
            DuplicateDistance = 0,
        };
        var scene = RandomMaps.Towns(seed, 350, style, priorities: 4);
        var map = Labelled(scene, OptionsFor(seed) with { Objective = Objective.MostLabels });

        var conceded = map.Labels.Where(label => label.Placement.Fitting != Fitting.None).ToList();
        Assert.True(conceded.Count > 10);
        foreach (var (town, _, _) in conceded)
        {
            var alone = Labelled(scene with { Features = [(MapFeature)town with { Style = style with { Fitting = [] } }] }, SmallTiles);
            if (alone.Labels is not [var plain])
                continue;

            var room = plain.Placement.Footprint();
            bool IsInTheWay(Placement other) => other.Footprint().Intersects(room)
                || (other.Leader is { } leader
                && new LineString([new(leader.FromX, leader.FromY), new(leader.ToX, leader.ToY)]).Intersects(room));
            Assert.Contains(
                map.Labels, other => other.Feature != town && other.Feature.Priority >= town.Priority && IsInTheWay(other.Placement));
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_label_covers_only_lower_symbols_that_yield_and_those_are_not_named(int seed)
    {
        var style = Plain with { SymbolYields = Yielding.True, SymbolRadius = 3, Distance = 5, DuplicateDistance = 0 };
        var scene = RandomMaps.Towns(seed, 700, style, priorities: 3);

        var map = Labelled(scene, OptionsFor(seed));

        var footprints = map.Labels.Select(label => (label.Feature, Shape: label.Placement.Footprint())).ToList();
        var covered = 0;
        foreach (var town in map.Scene.Features)
        {
            foreach (var (coverer, _) in footprints.Where(label => label.Shape.IsWithinDistance(town.Geometry, 3 - 1e-4)))
            {
                covered++;
                Assert.True(coverer.Priority > town.Priority);
                Assert.Contains(map.Omissions, left => left.Feature == town && left.Reason == OmissionReason.SymbolYields);
            }
        }

        Assert.True(covered > 20);
    }

    [Fact]
    public void A_town_keeps_its_size_among_minor_points_only_if_they_yield()
    {
        MapFeature[] Crowd(bool yields) =>
        [
            Town("Vaduz", 400, 300, new LabelStyle { Priority = 8, Positions = [Styles.Position.R], Fitting = [Fitting.Shrink] }),
            Town("Museum", 437, 300, Plain with { SymbolYields = yields ? Yielding.True : Yielding.False }),
        ];

        Assert.Equal(Fitting.Shrink, Labelled(Crowd(yields: false)).Of("Vaduz").Fitting);
        Assert.Equal(Fitting.None, Labelled(Crowd(yields: true)).Of("Vaduz").Fitting);
    }

    [Fact]
    public void A_point_s_name_keeps_off_a_street_that_it_would_seem_to_name()
    {
        MapFeature[] Scene(bool keepsOff) =>
        [
            Town("Corner Shop", 400, 300, Plain with { Positions = [Styles.Position.R], OffStreets = keepsOff }),
            Line(null, [(0, 301), (800, 303)]) with { Class = "highway" },
        ];

        Assert.Single(Labelled(Scene(keepsOff: false)).Labels);
        Assert.Equal(OmissionReason.AlongStreet, Assert.Single(Labelled(Scene(keepsOff: true)).Omissions).Reason);
    }

    [Fact]
    public void The_name_of_a_large_area_grows_with_it()
    {
        var style = Plain with { MaxFontSize = 18 };
        MapFeature Square(string name, int left, int side) =>
            Feature(name, GeometryFactory.Default.ToGeometry(new Rect(left, 10, left + side, 10 + side).ToEnvelope()), style);

        var map = Labelled(Square("Small", 0, 80), Square("Middle", 90, 200), Square("Large", 300, 490));

        Assert.Equal([12, 15, 18], "Small Middle Large".Split(' ').Select(name => map.Of(name).FontSize));
    }

    private static SolveOptions OptionsFor(int seed) => new()
    {
        Seed = seed,
        TileSize = new[] { 256, 128, 2048 }[seed % 3],
        BlockSize = seed % 2 == 0 ? 1 : 6000,
        Solver = new[] { SolverKind.Sa, SolverKind.Sa, SolverKind.Greedy, SolverKind.Rjmcmc }[seed % 4],
        Effort = seed < 3 ? Effort.Normal : Effort.Fast,
    };
}
