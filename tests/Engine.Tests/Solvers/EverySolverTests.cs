using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Solvers;

/// <summary>The promises, for each solver under each objective.</summary>
public class EverySolverTests
{
    private static readonly string[] Solvers = Enum.GetNames<SolverKind>();

    public static MatrixTheoryData<string, string> AllChoices => new(Solvers, Enum.GetNames<Objective>());

    public static MatrixTheoryData<string, string> WithoutOverlaps =>
        new(Solvers, [nameof(Objective.Readable), nameof(Objective.MostLabels)]);

    [Theory, MemberData(nameof(WithoutOverlaps))]
    public void Points_lines_and_areas_are_labelled_soundly_across_seams(string solver, string objective)
    {
        foreach (var seed in Enumerable.Range(20 + solver.Length + objective.Length, 2))
        {
            var map = Labelled(RandomMaps.Mixed(seed), Options(solver, objective) with { Seed = seed, TileSize = 128 << seed % 3 });

            Assert.Empty(Faults(map, solver));
            Assert.All(Enum.GetValues<FeatureKind>(), kind => Assert.Contains(map.Labels, label => label.Feature.Kind == kind));
        }
    }

    [Theory, MemberData(nameof(AllChoices))]
    public void Row_order_and_threads_change_nothing(string solver, string objective)
    {
        var (scene, options) = (RandomMaps.Mixed(objective.Length), Options(solver, objective));

        var backwards = Labelled(scene with { Features = [.. scene.Features.Reverse()] }, options, threads: 2);

        Assert.Equal(Labelled(scene, options).Described(), backwards.Described());
    }

    [Theory, MemberData(nameof(WithoutOverlaps))]
    public void Given_positions_are_kept_and_no_label_is_left_out_for_lower_priorities(string solver, string objective)
    {
        var style = Plain with { Positions = [Position.R], Padding = 0, SymbolRadius = 0, Distance = 0, DuplicateDistance = 0 };
        var towns = RandomMaps.Towns(solver.Length, 400, style, priorities: 4);

        var map = Labelled(towns with { Features = [.. towns.Features.Select(town => town with { LabelWidth = 50, LabelHeight = 14 })] },
            Options(solver, objective));

        Assert.All(map.Labels, label => Assert.Equal(label.Feature.Geometry.Coordinate.Y, label.Placement.Y, 6));
        var beaten =
            map.Omissions.Where(omission => omission.Reason == OmissionReason.Conflict).Select(omission => omission.Feature).ToList();
        Assert.NotEmpty(beaten);
        Assert.All(beaten, town => Assert.Contains(map.Labels, label => label.Feature.Priority >= town.Priority
            && Math.Abs(label.Placement.X - town.Geometry.Coordinate.X - 25) < 50
            && Math.Abs(label.Placement.Y - town.Geometry.Coordinate.Y) < 14));
    }

    [Theory, MemberData(nameof(WithoutOverlaps))]
    public void The_more_important_of_two_rivals_is_labelled(string solver, string objective)
    {
        var style = Plain with { Positions = [Position.R], SymbolRadius = 0 };
        var scene = new Scene(
            800, 600, null,
            [Town("Aston", 100, 100, style), Town("Barton", 100, 110, style) with { Importance = 2, Weight = 2 }]);

        Assert.Equal("Barton", Assert.Single(Labelled(scene, Options(solver, objective)).Labels).Feature.Text);
    }

    [Theory, MemberData(nameof(AllChoices))]
    public void A_readers_profile_is_the_cost_of_position(string solver, string objective)
    {
        var preferred = new[] { 0.0, 17, 27 }.SelectMany(gap => Enum.GetValues<Position>()[..8].Select(position =>
            new PreferredPosition(position, gap, (position == Position.BL ? 0 : 0.6) + (gap == 17 ? 0 : 0.4), Leader: gap > 0)));
        var style = Plain with { Preferred = [.. preferred] };

        var label = Labelled(new Scene(800, 600, null, [Town("Aston", 256, 256, style)]), Options(solver, objective)).Of("Aston");
        var crowded = Labelled(RandomMaps.Towns(1, 200, style), Options(solver, objective));

        Assert.Equal((Position.BL, 21, true),
            (label.Position, Math.Round(label.Footprint().Distance(Town("", 256, 256).Geometry), 6), label.Leader is not null));
        Assert.Equal(Position.BL, crowded.Labels.CountBy(each => each.Placement.Position ?? Position.C).MaxBy(count => count.Value).Key);
        if (objective != nameof(Objective.ShowAll))
            Assert.DoesNotContain(Judge.Faults(crowded), fault => !fault.EndsWith("is not at its distance"));
    }

    [Theory, InlineData("Sa"), InlineData("Prl"), InlineData("Rjmcmc")]
    public void A_search_beats_greedy_and_never_spoils_a_good_start(string solver)
    {
        var options = new SolveOptions { Objective = Objective.MostLabels };
        var tile = InProcess.AsOneTile(RandomMaps.Towns(7, 500, Plain), options, FontLibrary.Bundled);
        var maker = new CandidateMaker(tile, new(tile), new([]), FontLibrary.Bundled);
        int[] Decide(SolveOptions with, int[] start) =>
            new SheetSearch(
                tile.Slots, [.. tile.Slots.Select(slot => maker.For(slot, null, null).Items)], start, with, 1)
                .Decide(new(new(tile), new([])), default);
        static int LeftOut(int[] choices) => choices.AsSpan().Count(Layout.None);
        var (empty, quick) = (Layout.Unplaced(tile.Slots.Count), Options(solver, nameof(Objective.MostLabels)));

        var good = Decide(options, empty);

        Assert.InRange(LeftOut(Decide(quick, good)), 0, LeftOut(good));
        var greedy = Decide(options with { Solver = SolverKind.Greedy }, empty);
        Assert.True(LeftOut(Decide(quick with { Effort = Effort.Normal }, empty)) < 0.9 * LeftOut(greedy));
    }

    /// <summary>The reversible-jump solver may bring a label nearer than its distance, but never farther.</summary>
    private static IEnumerable<string> Faults(LabeledMap map, string solver) => Judge.Faults(map).Except(map.Labels
        .Where(label => solver == nameof(SolverKind.Rjmcmc) && label.Feature.Style.Positions.Count == 0
            && label.Placement.Footprint().Distance(label.Feature.Geometry) < label.Feature.Style.Distance)
        .Select(label => $"{label.Feature.Id} is not at its distance"));

    private static SolveOptions Options(string solver, string objective) =>
        SmallTiles with { Solver = Enum.Parse<SolverKind>(solver), Objective = Enum.Parse<Objective>(objective), Effort = Effort.Fast };
}
