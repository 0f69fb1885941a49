using System.Text.Json;

namespace MapLabel.Benchmarks.Service;

internal static class MadeUpMaps
{
    /// <summary>Each seed gives other towns, so that no job can reuse another's tiles.</summary>
    public static BinaryData Towns(int count, int seed)
    {
        var random = new Random(seed);
        var features = Enumerable.Range(0, count).Select(_ => new
        {
            type = "Feature",
            properties = new { name = $"Town {random.Next(100_000)}" },
            geometry = new { type = "Point", coordinates = new[] { 5 + 10 * random.NextDouble(), 47 + 7 * random.NextDouble() } },
        });
        return new BinaryData(JsonSerializer.SerializeToUtf8Bytes(new { type = "FeatureCollection", features }));
    }
}
