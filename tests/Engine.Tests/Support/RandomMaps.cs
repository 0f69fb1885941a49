using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Tests.Support;

/// <summary>Seeded maps with clustered points, wandering lines in pieces, and star-shaped areas, some of which leave the frame.</summary>
internal static class RandomMaps
{
    private static readonly string[] Words =
        ["Ash", "Brook", "Saint", "Mill", "Lower", "Street", "Thornbury", "Wye", "North", "Avenue", "Oak", "Ford"];

    public static Scene Towns(int seed, int count, LabelStyle style, int priorities = 1, double side = 900)
    {
        var random = new Random(seed);
        var towns = Enumerable.Range(0, count)
            .Select(i => Town(random, side, style) with { Id = $"{i}", Priority = random.Next(priorities) });
        return new(side, side, null, [.. towns]);
    }

    public static Scene Mixed(int seed)
    {
        const double Side = 900;
        var random = new Random(seed);
        LabelStyle[] styles =
        [
            new(),
            new()
            {
                FontSize = 16,
                Padding = 5,
                SymbolRadius = 5,
                Distance = 7,
                Spread = true,
                LineSides = [LineSide.Above, LineSide.Below],
                Repeat = 250,
            },
            new()
            {
                FontSize = 10,
                Padding = 0,
                DuplicateDistance = 0,
                Repeat = 0,
                Fitting = [Fitting.Shrink, Fitting.Rotate, Fitting.Callout],
            },
            new()
            {
                WrapWidth = 50,
                LetterSpacing = 1,
                Positions = [Styles.Position.T, Styles.Position.BL],
                Divides = true,
                MergeLines = false,
            },
        ];
        List<MapFeature> features = [];
        for (var i = 0; i < 260; i++)
        {
            var style = styles[random.Next(styles.Length)];
            if (i % 10 == 0)
                features.AddRange(Road(random, Side, style));
            else
                features.Add(i % 10 == 1 ? Area(random, Side, style) : Town(random, Side, style));
        }

        var ranked = features.Select((feature, i) =>
            feature with
            {
                Id = $"{i}",
                Priority = random.Next(4),
                Importance = 1 + random.Next(3),
                Weight = 1 + i % 3,
            });
        return new(Side, Side, null, [.. ranked]);
    }

    /// <summary>A river and a street across the whole map, in pieces that are each too short for the name, a lake, and towns.</summary>
    public static Scene Valley(int seed)
    {
        const double Side = 1800;
        var random = new Random(seed);
        var style = new LabelStyle { Priority = 8 };
        var (bend, phase) = (40 + 60 * random.NextDouble(), random.NextDouble() * Math.Tau);
        IEnumerable<MapFeature> Pieces(string name, Func<double, (double, double)> course) => Enumerable.Range(0, 45)
            .Select(piece => TestMaps.Line(name, Enumerable.Range(4 * piece, 5).Select(step => course(10 * step)), style));

        var shore = TestMaps.Arc(1200, 1300, 300 + 100 * random.NextDouble(), 0, 360).SkipLast(1).Select(at => new Coordinate(at.X, at.Y))
            .ToArray();
        MapFeature[] features =
        [
            .. Pieces("Silver River", along => (along, 500 + bend * Math.Sin(phase + along / 200))),
            .. Pieces("High Street", along => (300 + along / 6, along)),
            TestMaps.Feature("Long Lake", new Polygon(new LinearRing([.. shore, shore[0]])), style),
            .. Enumerable.Range(0, 300).Select(_ => Town(random, Side, new LabelStyle())),
        ];
        return new(Side, Side, null, [.. features.Select((feature, i) => feature with { Id = $"{i}" })]);
    }

    private static string Name(Random random) => string.Join(' ', random.GetItems(Words, 1 + random.Next(3)));

    private static MapFeature Town(Random random, double side, LabelStyle style)
    {
        double Spot() => side * (random.Next(3) == 0 ? 0.2 + 0.2 * random.NextDouble() : random.NextDouble());
        return TestMaps.Town(Name(random), Spot(), Spot(), style);
    }

    private static IEnumerable<MapFeature> Road(Random random, double side, LabelStyle style)
    {
        var (name, heading) = (Name(random), random.NextDouble() * Math.Tau);
        List<(double X, double Y)> spots = [(side * random.NextDouble(), side * random.NextDouble())];
        for (var steps = 3 + random.Next(60); steps > 0; steps--)
        {
            heading += 0.8 * (random.NextDouble() - 0.5);
            spots.Add((spots[^1].X + 15 * Math.Cos(heading), spots[^1].Y + 15 * Math.Sin(heading)));
        }

        return Enumerable.Range(0, (spots.Count + 8) / 10).Select(piece => TestMaps.Line(name, spots.Skip(10 * piece).Take(11), style));
    }

    private static MapFeature Area(Random random, double side, LabelStyle style)
    {
        var (x, y, radius) = (side * random.NextDouble(), side * random.NextDouble(), 8 + 220 * Math.Pow(random.NextDouble(), 2));
        var (flatness, (sin, cos)) = (0.15 + 0.85 * random.NextDouble(), Math.SinCos(random.NextDouble() * Math.PI));
        LinearRing Ring(double size)
        {
            var ring = Enumerable.Range(0, 14).Select(i => (Angle: i * Math.Tau / 14, Reach: size * (0.6 + 0.4 * random.NextDouble())))
                .Select(v => (X: v.Reach * Math.Cos(v.Angle), Y: flatness * v.Reach * Math.Sin(v.Angle)))
                .Select(v => new Coordinate(x + v.X * cos - v.Y * sin, y + v.X * sin + v.Y * cos)).ToArray();
            return new([.. ring, ring[0]]);
        }

        return TestMaps.Feature(Name(random), new Polygon(Ring(radius), random.Next(3) == 0 ? [Ring(radius / 4)] : []), style);
    }
}
