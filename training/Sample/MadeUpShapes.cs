using MapLabel.Advisors.Language;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Training.Sample;

/// <summary>Outlines and courses such as a city's map has, in pixels.</summary>
internal static class MadeUpShapes
{
    private const double SmallestSide = 15, LargestSide = PlacementPrompt.LargestSide;

    public static Geometry Area(Random random)
    {
        var outline = random.Next(4) switch { 0 => Block(random, notches: 0), 1 => Blob(random), _ => Block(random, random.Next(1, 5)) };
        return Placed(new Polygon(new LinearRing([.. outline, outline[0]])), random, thinnest: 0.25);
    }

    public static Geometry Line(Random random)
    {
        var count = random.Next(2, 7);
        var course = Enumerable.Range(0, count).Select(step => new Coordinate((double)step / (count - 1), 0.3 * random.NextDouble()));
        return Placed(new LineString([.. course]), random, thinnest: 0.1);
    }

    private static Geometry Placed(Geometry unit, Random random, double thinnest)
    {
        // Small shapes are the most common on a map, but a miss on a large one is a far one.
        var length = random.Next(3) == 0
            ? SmallestSide + (LargestSide - SmallestSide) * random.NextDouble()
            : SmallestSide * Math.Pow(LargestSide / SmallestSide, random.NextDouble());
        var breadth = length * (thinnest + (1 - thinnest) * random.NextDouble()) * (random.Next(2) * 2 - 1);
        var angle = random.Next(4) * Math.PI / 2 + (random.Next(3) == 0 ? 0.1 : Math.PI / 2) * random.NextDouble();
        return AffineTransformation.ScaleInstance(length, breadth).Rotate(angle).Transform(unit);
    }

    /// <summary>A square with some of its corners cut out.</summary>
    private static List<Coordinate> Block(Random random, int notches)
    {
        Coordinate[] corners = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        List<Coordinate> outline = [];
        foreach (var (index, corner) in corners.Index())
        {
            Coordinate Toward(Coordinate other) => new LineSegment(corner, other).PointAlong(0.05 + 0.4 * random.NextDouble());
            var (before, after) = (Toward(corners[(index + 3) % 4]), Toward(corners[(index + 1) % 4]));
            var inner = new Coordinate(before.X + after.X - corner.X, before.Y + after.Y - corner.Y);
            outline.AddRange(index >= notches ? [corner] : random.Next(3) == 0 ? [before, after] : [before, inner, after]);
        }

        return outline;
    }

    private static List<Coordinate> Blob(Random random)
    {
        var count = random.Next(3, 24);
        return [.. Enumerable.Range(0, count).Select(step =>
        {
            var (angle, radius) = (2 * Math.PI * (step + 0.8 * random.NextDouble()) / count, 0.3 + 0.25 * random.NextDouble());
            return new Coordinate(radius * Math.Cos(angle), radius * Math.Sin(angle));
        })];
    }
}
