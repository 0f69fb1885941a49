using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace MapLabel.Engine.Tests.Placing;

public class SimplifyingTests
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_line_keeps_the_vertices_that_the_library_keeps(int seed)
    {
        var random = new Random(seed);
        var spots = new (double X, double Y)[500];
        for (var i = 1; i < spots.Length; i++)
            spots[i] = (spots[i - 1].X + random.NextDouble() - 0.4, spots[i - 1].Y + random.NextDouble() - 0.5);
        var line = new LineString(Array.ConvertAll(spots, spot => new Coordinate(spot.X, spot.Y)));

        var wanted = DouglasPeuckerSimplifier.Simplify(line, distanceTolerance: 0.7).Coordinates;

        Assert.Equal(wanted.Select(vertex => (vertex.X, vertex.Y)), DouglasPeucker.Simplify(spots, tolerance: 0.7));
    }
}
