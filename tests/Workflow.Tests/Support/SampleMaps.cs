using System.Text.Json;

namespace MapLabel.Workflow.Tests.Support;

/// <summary>Seeded maps near 10° E, 50° N. At zoom 10 they are about 730 by 570 px.</summary>
internal static class SampleMaps
{
    /// <summary>Crowded towns, of which some cannot be labelled.</summary>
    public static string Towns(int count, int seed = 1) => Collection(TownFeatures(count, seed));

    /// <summary>Towns, a river, two lakes, a feature without a name and one without geometry.</summary>
    public static string Mixed(int towns = 150, string firstLake = "Great Lake") => Collection(
    [
        .. TownFeatures(towns, seed: 2),
        Feature("river", new { name = "Long River", @class = "waterway", type = "river" }, "LineString",
            Enumerable.Range(0, 41).Select(step => new[] { 10 + step / 40.0, 50.25 + Math.Sin(step / 5.0) / 30 })),
        Feature("lake-1", new { name = firstLake }, "Polygon", Ring(10.03, 50.03, 0.27, 0.13)),
        Feature("lake-2", new { name = "Żółw <&> \"Lake\"" }, "Polygon", Ring(10.6, 50.33, 0.35, 0.15)),
        Feature("nameless", new { }, "Point", new[] { 10.5, 50.1 }),
        new { type = "Feature", id = "nowhere", properties = new { name = "Nowhere" }, geometry = (object)null },
    ]);

    /// <summary>A river and a street across the whole map in short pieces, a large lake, and towns, in no order.</summary>
    public static string Valley(int seed)
    {
        const int PieceCount = 400;
        var random = new Random(seed);
        var phase = random.NextDouble();
        IEnumerable<object> Pieces(string name, string sort, string type, Func<double, double[]> course) => Enumerable.Range(0, PieceCount)
            .Select(piece => Feature(
                $"{type}-{piece}",
                new { name, @class = sort, type },
                "LineString",
                Enumerable.Range(2 * piece, 3).Select(step => course(step / 2.0 / PieceCount))));

        object[] features =
        [
            .. TownFeatures(3000, seed),
            .. Pieces("Silver River", "waterway", "river", along => [10 + along, 50.1 + Math.Sin(20 * along + phase) / 50]),
            .. Pieces("High Street", "highway", "primary", along => [10.1 + along / 10, 50 + along / 2]),
            Feature("lake", new { name = "Long Lake", priority = 9 }, "Polygon", Ring(10.3, 50.2, 0.6, 0.25)),
        ];
        random.Shuffle(features);
        return Collection(features);
    }

    /// <summary>Places of every rank in clusters, winding rivers and roads, and lakes, in about 0.3° by 0.2°. Some share a name.</summary>
    public static string County(int seed)
    {
        var random = new Random(seed);
        string[] syllables = ["Ash", "bury", "Wil", "low", "ham", "Tor", "ley", "ford", " Cross", "gy"];
        string Name() => $"{(char)random.Next('A', 'Z')}{string.Concat(random.GetItems(syllables, random.Next(1, 4))).ToLowerInvariant()}";
        double[] Anywhere() => [10 + 0.3 * random.NextDouble(), 50 + 0.2 * random.NextDouble()];

        List<object> features = [];
        for (var i = 0; i < 40; i++)
        {
            var (centre, radius) = (Anywhere(), 0.002 + 0.012 * random.NextDouble());
            var sorts = new[] { "town", "village", "village", "hamlet", "hamlet", "suburb" };
            foreach (var type in sorts.Skip(i % 3).Append(i % 10 == 0 ? "city" : "village"))
            {
                double[] spot = [centre[0] + 0.03 * random.NextDouble(), centre[1] + 0.02 * random.NextDouble()];
                features.Add(Feature(features.Count, new { name = Name(), @class = "place", type }, "Point", spot));
            }

            var lake = new { name = $"{Name()} Water", @class = "natural", type = "water" };
            features.Add(Feature(
                features.Count, lake, "Polygon", Ring(centre[0] - 2 * radius, centre[1], 2 * radius, radius * random.NextDouble())));
            object line = i % 2 == 0
                ? new { name = $"{Name()} River", @class = "waterway", type = "river" }
                : new { name = $"{Name()} Road", @class = "highway", type = "primary", @ref = $"B {i}" };
            features.Add(Feature(features.Count, line, "LineString", Winding(Anywhere(), random)));
            features.Add(Feature(features.Count, new { name = Name(), @class = "railway", type = "station" }, "Point", Anywhere()));
        }

        return Collection(features);
    }

    private static List<double[]> Winding(double[] start, Random random)
    {
        const double Stride = 0.001;
        List<double[]> course = [start];
        var (bearing, turn) = (random.NextDouble() * Math.Tau, 0.0);
        for (var steps = random.Next(30, 250); steps > 0; steps--)
        {
            turn = 0.8 * turn + 0.15 * (random.NextDouble() - 0.5);
            bearing += turn;
            course.Add([course[^1][0] + Stride * Math.Cos(bearing), course[^1][1] + Stride * Math.Sin(bearing)]);
        }

        return course;
    }

    private static IEnumerable<object> TownFeatures(int count, int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(index => Feature(
            index,
            new { name = $"Town {index}", priority = random.Next(3, 6) },
            "Point",
            new[] { 10 + random.NextDouble(), 50 + random.NextDouble() / 2 }));
    }

    private static double[][][] Ring(double x, double y, double width, double height) =>
        [[[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]]];

    private static object Feature(object id, object properties, string type, object coordinates) =>
        new { type = "Feature", id, properties, geometry = new { type, coordinates } };

    private static string Collection(IEnumerable<object> features) =>
        JsonSerializer.Serialize(new { type = "FeatureCollection", features });
}
