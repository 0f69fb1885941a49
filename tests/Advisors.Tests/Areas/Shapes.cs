using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace MapLabel.Advisors.Tests.Areas;

internal static class Shapes
{
    public const string Rectangle = "POLYGON((0 0,60 0,60 30,0 30,0 0))";
    public const string Horseshoe = "POLYGON((0 0,300 0,300 60,60 60,60 240,300 240,300 300,0 300,0 0))";
    public const string Ring = "POLYGON((0 0,300 0,300 300,0 300,0 0),(40 50,270 50,270 270,40 270,40 50))";

    public static Polygon Area(string wkt) => (Polygon)new WKTReader().Read(wkt);

    /// <summary>Star-shaped areas from 0.01 to 10,000 across, all over the plane.</summary>
    public static List<Polygon> RandomAreas(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Star(random, random.Next(4, 12), Math.Pow(10, random.Next(-2, 5))))];
    }

    public static Polygon Star(Random random, int vertices, double size)
    {
        var (x, y, height) = (random.Next(100_000), random.Next(100_000), 0.3 + random.NextDouble());
        var ring = Enumerable.Range(0, vertices).Select(i =>
        {
            var (angle, radius) = (Math.Tau * (i + random.NextDouble() / 2) / vertices, size * (0.4 + 0.6 * random.NextDouble()));
            return new Coordinate(x + radius * Math.Cos(angle), y + height * radius * Math.Sin(angle));
        }).ToList();
        return new Polygon(new LinearRing([.. ring, ring[0]]));
    }

    public static Slot SlotOf(Polygon area, int key, AreaPlacement placement = AreaPlacement.Center) => new()
    {
        Key = (ulong)key,
        Kind = FeatureKind.Area,
        Geometry = area,
        Text = "Lot",
        Style = LabelStyle.Default with { AreaPlacement = placement },
        HasRoomToChoose = true,
    };

    public static Slot[] TileOf(params IEnumerable<Slot> slots) => [.. slots];
}
