using MapLabel.Engine.Candidates;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tests.Placing;

public class BarrierTests
{
    /// <summary>The list is used again, as it is for one slot after another. Some barriers are level, upright or weightless.</summary>
    [Fact]
    public void The_length_under_a_label_agrees_with_independent_geometry()
    {
        var random = new Random(1);
        var near = new NearBarriers();
        double Anywhere() => 200 * random.NextDouble();
        double Beside(double start) => start + random.Next(4) * (Anywhere() - 100) / 3;
        BarrierSegment From(double x, double y) => new(x, y, Beside(x), Beside(y), Weight: random.Next(3), Divides: false, Name: 0);
        var crossed = 0;

        foreach (var count in new[] { 70, 1, 25, 0, 4, 49, 3 })
        {
            List<BarrierSegment> barriers = [.. Enumerable.Range(0, count).Select(_ => From(Anywhere(), Anywhere()))];
            near.Clear();
            barriers.ForEach(barrier => near.Add(barrier, barrier.Bounds()));
            for (var i = 0; i < 20; i++)
            {
                var (sin, cos) = Math.SinCos(random.Next(2) * Anywhere());
                var label = new Box(Anywhere(), Anywhere(), 80, 20, cos, sin);
                var expected = barriers.Sum(barrier => barrier.Weight * LengthIn(label, barrier));

                Assert.Equal(expected, near.WeightedLengthIn(label), tolerance: 1e-6);
                crossed += expected > 0 ? 1 : 0;
            }
        }

        Assert.InRange(crossed, 30, 120);
    }

    private static double LengthIn(Box label, BarrierSegment barrier)
    {
        var line = new LineString([new(barrier.X0, barrier.Y0), new(barrier.X1, barrier.Y1)]);
        return line.Length == 0 ? 0 : line.Intersection(label.ToPolygon()).Length;
    }
}
