using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;

namespace MapLabel.Training.Examples;

/// <summary>Random shapes of the kinds that maps have and a cadastre may lack: lakes and countries, buildings, bends and holes.</summary>
internal static class InventedShapes
{
    public static Polygon Next(Random random)
    {
        var shape = random.Next(10) switch
        {
            0 or 1 => Plot(random),
            2 or 3 => Shore(random),
            4 => Shore(random).Union(Scatter(Shore(random), random, 1)),
            5 => Shore(random).Difference(Scatter(random.Next(2) == 0 ? Shore(random) : Block(random), random, 0.6)),
            6 => Bend(random),
            _ => Building(random),
        };
        var largest = PolygonExtracter.GetPolygons(shape).MaxBy(part => part.Area);
        return largest is Polygon { Area: > 0.02 } polygon ? polygon : Next(random);
    }

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    private static Geometry Plot(Random random)
    {
        var height = random.Between(0.15, 1);
        var corners = Enumerable.Range(0, random.Next(3, 9))
            .Select(_ => new Coordinate(random.Between(-1, 1), random.Between(-height, height)));
        return new LineString([.. corners]).ConvexHull();
    }

    /// <summary>A closed curve whose radius is noise that fades with its frequency, as a coast's does.</summary>
    private static Polygon Shore(Random random)
    {
        const int Vertices = 48;
        var (roughness, height) = (random.Between(0.1, 0.8), random.Between(0.3, 1));
        var waves = Enumerable.Range(1, 14)
            .Select(n => (Count: n, Size: random.Between(0, roughness) / n, Phase: random.Between(0, Math.Tau))).ToList();
        var ring = Enumerable.Range(0, Vertices + 1).Select(i =>
        {
            var angle = Math.Tau * (i % Vertices) / Vertices;
            var radius = Math.Exp(waves.Sum(wave => wave.Size * Math.Sin(wave.Count * angle + wave.Phase)));
            return new Coordinate(radius * Math.Cos(angle), height * radius * Math.Sin(angle));
        });
        return new Polygon(new LinearRing([.. ring]));
    }

    private static Geometry Bend(Random random)
    {
        var path = new List<Coordinate> { new(0, 0) };
        var heading = 0.0;
        for (var legs = random.Next(2, 5); legs > 0; legs--)
        {
            var length = random.Between(0.4, 1.2);
            path.Add(new(path[^1].X + length * Math.Cos(heading), path[^1].Y + length * Math.Sin(heading)));
            heading += random.Between(-1, 1.8);
        }

        return VariableBuffer.Buffer(new LineString([.. path]), random.Between(0.05, 0.35), random.Between(0.05, 0.35));
    }

    private static Geometry Building(Random random)
    {
        var shape = Block(random);
        for (var wings = random.Next(4); wings > 0; wings--)
        {
            var wing = Scatter(Block(random), random, 0.9);
            var changed = random.Next(2) == 0 ? shape.Union(wing) : shape.Difference(wing);
            shape = changed is IPolygonal ? changed : shape;
        }

        return shape;
    }

    private static Geometry Block(Random random)
    {
        var (width, height) = (random.Between(0.4, 1), random.Between(0.15, 1));
        return GeometryFactory.Default.ToGeometry(new Envelope(-width, width, -height, height));
    }

    private static Geometry Scatter(Geometry shape, Random random, double distance)
    {
        var scale = random.Between(0.3, 0.9);
        return AffineTransformation.ScaleInstance(scale, scale)
            .Translate(random.Between(-distance, distance), random.Between(-distance, distance))
            .Transform(shape);
    }
}
