using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Prl;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Solvers;

public class ProgressiveLearningTests
{
    [Fact]
    public void Screening_sorts_by_decline_then_by_support_and_a_reset_forgets()
    {
        var (screening, random) = (new Screening(4), new SplitMix(1));
        foreach (var (slot, reward) in new[] { (0, -0.1f), (0, -0.1f), (1, -1.5f), (2, -0.3f), (3, 1f), (3, 0f) })
            screening.Record(slot, reward);

        screening.Sort(ref random);
        Assert.Equal([3, 2, 1, 0], screening.Order.ToArray());

        screening.Reset();
        screening.Record(3, -0.1f);
        screening.Sort(ref random);
        Assert.Equal(3, screening.Order[^1]);
    }

    [Fact]
    public void Active_slots_are_drawn_most_and_the_global_mode_leaves_them_alone()
    {
        var (screening, random) = (new Screening(3), new SplitMix(1));
        Array.ForEach([1, 2, 2], slot => screening.Record(slot, -1));
        screening.Sort(ref random);

        var standard = Enumerable.Range(0, 3000).CountBy(_ => screening.Draw(global: false, ref random)).ToDictionary();
        var global = Enumerable.Range(0, 3000).CountBy(_ => screening.Draw(global: true, ref random)).ToDictionary();

        Assert.True(standard[0] > standard[1] && standard[1] > standard[2]);
        Assert.Equal([1, 2], global.Keys.Order());
    }

    [Fact]
    public void Exploration_steps_down_within_a_cycle_and_rises_again_at_the_next()
    {
        var settings = new PrlSettings(300);
        var stairs = Enumerable.Range(0, 100).Select(percent => settings.StairAt(percent / 100.0)).Distinct().ToList();

        Assert.Equal(15, stairs.Count);
        Assert.All(stairs.Skip(1), stair =>
            Assert.Equal(PrlSettings.CycleOf(stair) > PrlSettings.CycleOf(stair - 1),
                settings.ExplorationAt(stair) > settings.ExplorationAt(stair - 1)));
        Assert.All(stairs, stair =>
            Assert.Equal(stairs.Average(settings.ExplorationAt), (settings with { Staircase = false }).ExplorationAt(stair), 9));
    }

    [Fact]
    public void A_value_moves_towards_its_reward_and_only_in_the_situation_where_it_was_earned()
    {
        var table = new QTable(new SmallGraph(1, 3, 1, 0).Problem(), [0]);
        var (favourite, before) = table.Best(0, Situation.Clear, 0b111, mayLeave: true);

        table.Learn(0, Situation.Clear, favourite, reward: -1, bestNext: 0.5f);

        Assert.Equal(before + QTable.LearningRate * (-1 + QTable.Discount * 0.5f - before),
            table.Best(0, Situation.Clear, 1UL << favourite, false).Value, 5);
        Assert.NotEqual(favourite, table.Best(0, Situation.Clear, 0b111, true).Candidate);
        Assert.Equal(favourite, table.Best(0, Situation.Overlapped, 0b111, true).Candidate);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void It_finds_the_most_labels_of_a_small_problem(int seed)
    {
        var graph = new SmallGraph(7, 3, seed, odds: 0.45);

        var choices = ProgressiveLearning.Solve(graph.Problem(), PrlSettings.Of(Effort.Normal), (ulong)seed, default);

        Assert.Equal(0, graph.InConflict(choices));
        var fewestLeftOut =
            graph.Layouts(mayOmit: true).Where(layout => graph.InConflict(layout) == 0).Min(layout => layout.AsSpan().Count(Layout.None));
        Assert.Equal(fewestLeftOut, choices.AsSpan().Count(Layout.None));
    }

    [Fact]
    public void Labels_go_to_an_outer_level_when_the_inner_is_full()
    {
        var style = Plain with { Fitting = [Fitting.Callout], CalloutDistance = 60 };
        var names = "Ash Elm Oak Yew Fir Bay Box".Split(' ');
        var scene = new Maps.Scene(800, 600, null, [.. names.Select(name => Town(name, 400, 300, style))]);

        var map = Labelled(scene, new() { Solver = SolverKind.Prl });

        Judge.AssertSound(map);
        Assert.Contains(map.Labels, label => label.Placement.Leader is null);
        Assert.Contains(map.Labels, label => label.Placement.Leader is not null);
    }
}
