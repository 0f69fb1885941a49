using System.Text.Json;

namespace MapLabel.Workflow.Tests.Learning;

internal sealed record Place(int Id, string Name, string Class, string Type, int Population, double X, double Y);

/// <summary>A made-up town in Swiss coordinates. At its scale, one metre is one px.</summary>
internal sealed class Town
{
    public const string Scale = "3779.528";
    public const double West = 2_600_000;
    public const double South = 1_200_000;

    private const int Columns = 14;
    private const int Rows = 12;
    private const double Block = 150;

    private static readonly string[] Starts =
        ["Al", "Bor", "Cas", "Dun", "El", "Fen", "Gar", "Hol", "Ir", "Jas", "Kel"];
    private static readonly string[] Middles = ["a", "en", "i", "o", "ur", "ver", "wi"];
    private static readonly string[] Ends = ["by", "dal", "ford", "ham", "ley"];

    private static readonly (string Class, string Type)[] Sorts =
        [("place", "town"), ("place", "town"), ("shop", "bakery"), ("amenity", "cafe"), ("amenity", "school"),
            ("office", "it")];

    public Town(int seed)
    {
        var random = new Random(seed);
        for (var id = 0; id < Columns * Rows; id++)
        {
            var (broad, narrow) = Sorts[random.Next(Sorts.Length)];
            var name = Starts[(id + seed) % Starts.Length] + Middles[id % Middles.Length] + Ends[id % Ends.Length];
            var x = West + Block * (id % Columns + 0.3 + 0.4 * random.NextDouble());
            var y = South + Block * (id / Columns + 0.3 + 0.4 * random.NextDouble());
            Places.Add(new Place(id, name, broad, narrow, (int)Math.Pow(10, 3 + 2 * random.NextDouble()), x, y));
        }
    }

    public List<Place> Places { get; } = [];

    public static string Collection(IEnumerable<object> features, string system = "EPSG:2056") =>
        JsonSerializer.Serialize(
        new { type = "FeatureCollection", crs = new { type = "name", properties = new { name = system } }, features });

    public static object Point(object properties, double x, double y) =>
        new { type = "Feature", properties, geometry = new { type = "Point", coordinates = new[] { x, y } } };

    public string ToGeoJson(bool backwards = false)
    {
        var points = Places.Select(place => Point(
            new
            {
                id = place.Id,
                name = place.Name,
                @class = place.Class,
                type = place.Type,
                population = place.Class == "place" ? place.Population : (int?)null,
            },
            place.X, place.Y));
        var streets = Enumerable.Range(0, Rows + 1).Select(row => (object)new
        {
            type = "Feature",
            properties = new { id = 1000 + row, name = StreetName(row), highway = "residential" },
            geometry = new
            {
                type = "LineString",
                coordinates =
                    new[] { new[] { West, South + Block * row }, [West + Block * Columns, South + Block * row + 10] },
            },
        });
        var features = points.Concat(streets);
        return Collection(backwards ? features.Reverse() : features);
    }

    private static string StreetName(int row) => $"{Starts[row % Starts.Length]}ton {Ends[row % Ends.Length]}";
}
