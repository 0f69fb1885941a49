using MapLabel.Engine.Shapes;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tests.Placing;

public class BarrierStackTests
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void The_same_few_of_a_stack_stay_whatever_the_order_and_however_often_it_is_thinned(int seed)
    {
        var random = new Random(seed);
        BarrierSegment Route(int number) => new(10 + random.NextDouble(), 20, 90, 20 + random.NextDouble(), 1, false, (uint)number);
        BarrierSegment[] roads = [.. Enumerable.Range(0, 300).Select(row => new BarrierSegment(0, row, 50, row, 1, false, 0))];
        var border = Route(0) with { Divides = true };
        BarrierSegment[] all = [.. roads, border, .. Enumerable.Range(1, 5000).Select(Route)];

        List<BarrierSegment> atOnce = [.. all];
        BarrierStacks.Thin(atOnce);

        random.Shuffle(all);
        List<BarrierSegment> inSteps = [];
        foreach (var some in all.Chunk(700))
        {
            inSteps.AddRange(some);
            BarrierStacks.Thin(inSteps);
        }

        Assert.Equal(atOnce.Order(), inSteps.Order());
        Assert.Subset(atOnce.ToHashSet(), roads.Append(border).ToHashSet());
        Assert.InRange(atOnce.Count(barrier => barrier.Name != 0), 10, 50);
    }

    [Fact]
    public void A_sample_of_the_same_weight_stands_for_barriers_only_where_thousands_of_slots_see_them_all()
    {
        BarrierSegment[] barriers = [.. Enumerable.Range(0, 100_000).Select(x => new BarrierSegment(x, 0, x, 50, 1, false, 0))];
        BarrierSegment[] SampleFor(double width) => BarrierSample.Of(
            barriers, new RectIndex([.. Enumerable.Range(0, 2000).Select(slot => Rect.Around(50 * slot, 0, width, 50))]), slots: 2000);

        Assert.Same(barriers, SampleFor(width: 200));
        var sample = SampleFor(width: 100_000);
        Assert.InRange(2000L * sample.Length, BarrierSample.MostPairs / 2, BarrierSample.MostPairs);
        Assert.Equal(barriers.Length, sample.Sum(barrier => barrier.Weight), tolerance: 20.0);
    }
}
