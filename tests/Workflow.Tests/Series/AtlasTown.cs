using System.Text.Json;

namespace MapLabel.Workflow.Tests.Series;

/// <summary>
/// A town in metres that takes three by two pages of A6 at 1:5,000, of which the upper right one is empty. Its lower
/// left corner is the origin of EPSG:32635, shifted by <see cref="East"/> and <see cref="North"/>.
/// </summary>
internal static class AtlasTown
{
    public const int East = 385_000;
    public const int North = 6_670_000;

    public static readonly string[] Options = ["--crs", "32635", "--paper", "A6", "--scale", "5000", "--series"];

    public static string Json(bool isReversed = false)
    {
        List<object> features =
        [
            Street("Pitkäkatu", At(0, 100), At(1000, 100)),
            Street("Yrjönkatu", At(100, 0), At(100, 900)),
            Street("Äyrätie", At(120, 800), At(600, 800)),
            Street("Öljykuja", At(720, 200), At(950, 380)),
            Street("Tynkäkuja", At(500, 20), At(505, 20)),
            Feature("Polygon", Ring(200, 250, 520, 650), new() { ["name"] = "Isojärvi", ["natural"] = "water" }),
            Place("=Kaava", 850, 30),
            Place("Zeta", 220, 870),
            Place("Åbo", 480, 880),
            Place("Laituri 10", 200, 170),
            Place("Laituri 9", 480, 170),
            Place("Raja", 322, 40),
            Feature("Point", At(900, 150), new() { ["name"] = "12 b", ["addr:housenumber"] = "12 b" }),
        ];
        if (isReversed)
            features.Reverse();
        return Collection(features);
    }

    public static string Collection(IEnumerable<object> features) =>
        JsonSerializer.Serialize(new { type = "FeatureCollection", features });

    public static object Sheet(string name, int order, int west, int south, int east, int north) =>
        Feature("Polygon", Ring(west, south, east, north), new() { ["name"] = name, ["order"] = $"{order}" });

    private static int[] At(int x, int y) => [East + x, North + y];

    private static int[][][] Ring(int west, int south, int east, int north) =>
        [[At(west, south), At(east, south), At(east, north), At(west, north), At(west, south)]];

    private static object Street(string name, params int[][] path) =>
        Feature("LineString", path, new() { ["name"] = name, ["highway"] = "residential" });

    private static object Place(string name, int x, int y) => Feature("Point", At(x, y), new() { ["name"] = name });

    private static object Feature(string type, object coordinates, Dictionary<string, string> properties) =>
        new { type = "Feature", id = properties["name"], properties, geometry = new { type, coordinates } };
}
