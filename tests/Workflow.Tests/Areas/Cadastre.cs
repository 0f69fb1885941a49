using System.Text.Json;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Areas;

/// <summary>Skewed lots in the Swiss grid, each numbered 2 m east of its centroid.</summary>
internal static class Cadastre
{
    public static List<Polygon> Lots(int count)
    {
        var random = new Random(7);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            Coordinate Corner(int x, int y) =>
                new(2_600_000 + i % 20 * 64 + x + random.Next(12), 1_200_000 + i / 20 * 64 + y + random.Next(12));
            var first = Corner(0, 0);
            return new Polygon(new LinearRing([first, Corner(50, 0), Corner(50, 45), Corner(0, 45), first]));
        })];
    }

    public static string GeoJson(int count) => JsonSerializer.Serialize(new
    {
        type = "FeatureCollection",
        crs = new { type = "name", properties = new { name = "urn:ogc:def:crs:EPSG::2056" } },
        features = Lots(count).Select((lot, i) => new
        {
            type = "Feature",
            id = 100 + i,
            properties = new { name = $"{i}", label_x = lot.Centroid.X + 2, label_y = lot.Centroid.Y, at_centroid = i == 0 },
            geometry = new { type = "Polygon", coordinates = new[] { lot.Coordinates.Select(point => new[] { point.X, point.Y }) } },
        }),
    });
}
