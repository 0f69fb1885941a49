using System.Text.Json.Nodes;

namespace MapLabel.Workflow.Tests.Correcting;

/// <summary>
/// A seeded map in px, with towns, winding rivers, numbered roads, and regions whose names wrap and spread.
/// </summary>
internal static class Countryside
{
    /// <summary>They are the first rows.</summary>
    public const int Towns = 1100;

    private static readonly string[] Syllables =
        ["al", "bor", "cas", "dun", "el", "fen", "gar", "hol", "ir", "kel", "mo", "ra"];

    public static JsonObject Feature(JsonObject properties, string type, JsonNode coordinates) => new()
    {
        ["type"] = "Feature",
        ["properties"] = properties,
        ["geometry"] = new JsonObject { ["type"] = type, ["coordinates"] = coordinates },
    };

    public static JsonObject Town(string name, double x, double y, int population = 1000) => Feature(
        new() { ["name"] = name, ["class"] = "place", ["type"] = "town", ["population"] = population }, "Point",
        Pair(x, y));

    public static JsonObject River(string name, double y, double length, double phase = 0)
    {
        var spots = Enumerable.Range(0, (int)(length / 10))
            .Select(i => Pair(10 + 10 * i, y + 12 * Math.Sin(phase + i / 2.0)));
        return Feature(new() { ["name"] = name, ["class"] = "waterway", ["type"] = "river" }, "LineString",
            new JsonArray([.. spots]));
    }

    public static JsonObject Road(string name, string number, double x, double length) => Feature(
        new() { ["name"] = name, ["ref"] = number, ["class"] = "highway", ["type"] = "primary" },
        "LineString", new JsonArray(Pair(x, 10), Pair(x + 60, length - 10)));

    public static JsonObject Region(string name, double x, double y, double width, double height) => Feature(
        new() { ["name"] = name, ["class"] = "boundary", ["type"] = "country" },
        "Polygon",
        new JsonArray(new JsonArray(Pair(x, y), Pair(x + width, y), Pair(x + width, y + height), Pair(x, y + height),
            Pair(x, y))));

    public static string Collection(IEnumerable<JsonObject> features, double side) => new JsonObject
    {
        ["type"] = "FeatureCollection",
        ["frame"] = new JsonArray(0, 0, side, side),
        ["features"] = new JsonArray([.. features.Select(feature => feature.DeepClone())]),
    }.ToJsonString();

    public static string Crowded(int seed)
    {
        const double Side = 2000;
        var random = new Random(seed);
        double Anywhere() => Math.Round(20 + random.NextDouble() * (Side - 40), 1);
        string Word() => string.Concat(random.GetItems(Syllables, random.Next(2, 5))) is var word
            ? char.ToUpperInvariant(word[0]) + word[1..]
            : "";
        string Name() => random.Next(4) == 0 ? $"{Word()} {Word()}" : Word();

        List<JsonObject> features = [];
        features.AddRange(
            Enumerable.Range(0, Towns).Select(_ => Town(Name(), Anywhere(), Anywhere(), random.Next(500, 90_000))));
        features.AddRange(Enumerable.Range(0, 16).Select(row => River(Name(), 60 + 120 * row, Side - 10, phase: row)));
        features.AddRange(
            Enumerable.Range(0, 8).Select(column => Road($"{Word()} Road", $"A{column}", 100 + 230 * column, Side)));
        features.AddRange(Enumerable.Range(0, 25).Select(cell => Region(
            $"{Word()} and {Word()}", 400 * (cell % 5), 400 * (cell / 5), random.Next(70, 390), random.Next(70, 390))));
        return Collection(features, Side);
    }

    private static JsonArray Pair(double x, double y) => [x, y];
}
