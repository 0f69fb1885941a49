using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tests.Solvers;

/// <summary>Problems small enough to try every layout.</summary>
public class AnnealingTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 10)];

    [Theory, MemberData(nameof(Seeds))]
    public void The_graph_agrees_with_independent_geometry(int seed)
    {
        var (problem, candidates) = SmallProblem(seed);
        var layout = new Layout(problem.Graph);

        for (var candidate = 0; candidate < 4; candidate++)
        {
            layout.Set(0, candidate);
            var rivals = Enumerable.Range(1, candidates.Length - 1)
                .SelectMany(slot => Enumerable.Range(0, 4).Select(other => (slot, other)));
            var hull = candidates[0][candidate].Footprint.Hull.ToPolygon();
            foreach (var (slot, other) in rivals)
            {
                var overlaps = hull.Intersects(candidates[slot][other].Footprint.Hull.ToPolygon());
                Assert.Equal(overlaps, (layout.Blocked(slot) >> other & 1) != 0);
            }
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Rows_are_the_same_whether_they_are_filled_together_or_one_by_one(int seed)
    {
        using var together = SmallProblem(seed).Problem.Graph;
        using var oneByOne = SmallProblem(seed).Problem.Graph;
        var random = new Random(seed);
        var slots = Enumerable.Range(0, together.SlotCount).ToArray();

        together.FillRows(Array.ConvertAll(slots, _ => (ulong)random.Next(16)));
        together.FillRows(Array.ConvertAll(slots, together.AllCandidates));

        ulong[] WordsOf(ConflictGraph graph) =>
            [.. slots.SelectMany(slot => Enumerable.Range(0, 4).SelectMany(candidate => graph.Row(slot, candidate).ToArray()))];
        Assert.Contains(WordsOf(oneByOne), word => word != 0);
        Assert.Equal(WordsOf(oneByOne), WordsOf(together));
    }

    [Fact]
    public void Trouble_reaches_two_labels_beyond_a_slot_that_has_none()
    {
        // Each slot of a row may stand on its own ground, or on that of the next.
        static Candidate At(int x) => new(new(new Box(50 * x, 0, 40, 15)), null);
        int[] row = [0, 1, 2, 3, 4];
        using var graph = FootprintConflicts.Of(SlotsOf(row.Length), Array.ConvertAll(row, x => new[] { At(x), At(x + 1) }));
        var layout = new Layout(graph);
        var trouble = new Trouble(layout, Array.ConvertAll(row, graph.AllCandidates));

        layout.SetAll([Layout.None, 0, 0, 0, 0]);
        Assert.Equal([0, 1, 2], trouble.Among(row));

        layout.Set(0, 0);
        Assert.Empty(trouble.Among(row));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Reductions_remove_candidates_and_keep_the_optimum(int seed)
    {
        var (problem, _) = SmallProblem(seed);

        var left = Reductions.Apply(problem, rounds: 8);

        Assert.Contains(left, mask => mask != 0b1111);
        Assert.Equal(
            Optimum(problem, problem.Graph.AllCandidates), Optimum(problem, slot => left[slot]), 4);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Annealing_finds_the_optimum(int seed)
    {
        var (problem, _) = SmallProblem(seed);

        var start = Layout.Unplaced(problem.Graph.SlotCount);
        var choices = SimulatedAnnealing.Solve(
            problem, start, Schedule.Of(Effort.Best), (ulong)seed, default);

        Assert.Equal(choices, Finishing.Legalise(problem, choices).Choices.ToArray());
        var worth =
            choices.Select((candidate, slot) => (double)problem.Worth(slot, candidate)).Sum();
        Assert.Equal(Optimum(problem, problem.Graph.AllCandidates), worth, 4);
    }

    private static Slot[] SlotsOf(int count)
    {
        var style = new LabelStyle { Padding = 0, DuplicateDistance = 0 };
        return [.. Enumerable.Range(0, count)
            .Select(i => new Slot { Key = (ulong)i, Kind = default, Geometry = Point.Empty, Text = $"{i}", Style = style })];
    }

    private static (LabelProblem Problem, Candidate[][] Candidates) SmallProblem(int seed)
    {
        const int Count = 10;
        var random = new Random(seed);
        var slots = SlotsOf(Count);
        Candidate Anywhere()
        {
            var (sin, cos) = Math.SinCos(random.Next(2) * random.NextDouble());
            return new(
                new(new Box(120 * random.NextDouble(), 50 * random.NextDouble(), 40, 15, cos, sin)),
                null);
        }

        var candidates =
            Array.ConvertAll(slots, _ => new[] { Anywhere(), Anywhere(), Anywhere(), Anywhere() });
        float[] costs = [.. Enumerable.Range(0, 4 * Count).Select(_ => random.Next(2) * 0.4f)];
        var graph = FootprintConflicts.Of(slots, candidates);
        float[] weights = [.. slots.Select(_ => 1f + random.Next(2))];
        return (new(graph, costs, new double[Count], weights, seed % 2 * 0.5f), candidates);
    }

    private static double Optimum(LabelProblem problem, Func<int, ulong> allowed)
    {
        var layout = new Layout(problem.Graph);
        double From(int slot)
        {
            if (slot == problem.Graph.SlotCount)
                return 0;
            var best = From(slot + 1);
            bool IsOpen(int candidate) =>
                ((allowed(slot) & layout.Free(slot)) >> candidate & 1) != 0;
            foreach (var candidate in Enumerable.Range(0, 4).Where(IsOpen))
            {
                layout.Set(slot, candidate);
                best = Math.Max(best, problem.Worth(slot, candidate) + From(slot + 1));
                layout.Set(slot, Layout.None);
            }

            return best;
        }

        return From(0);
    }
}
