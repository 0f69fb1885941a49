using System.Text.Json.Serialization;
using MapLabel.Engine;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Service;

/// <summary>What the area service and its client agree on.</summary>
internal static class AreaProtocol
{
    public const string Route = "v1/locate";
    public const string KeyVariable = "MAPLABEL_AREA_KEY";
    public const int MostAreas = 1024;
    public const int MostBytes = 32 << 20;

    /// <summary>The key from the environment, or null if there is none.</summary>
    public static string? KeyIn(Func<string, string?> environment)
    {
        var key = environment(KeyVariable)?.Trim();
        if (key is not null && key.Any(letter => letter is <= ' ' or > '~'))
            throw new InputException($"{KeyVariable} may hold only ASCII letters, digits and punctuation.");
        return string.IsNullOrEmpty(key) ? null : key;
    }
}

/// <param name="Areas">Each as the coordinates of a GeoJSON Polygon, in any flat system with y up.</param>
internal sealed record LocateRequest(string? Style, double[]?[]?[]?[]? Areas)
{
    public static LocateRequest Of(IEnumerable<Polygon> areas, AreaPlacement style) =>
        new(AreaStyles.NameOf(style), [.. areas.Select(area => area.Holes.Prepend(area.Shell).Select(Positions).ToArray())]);

    public AreaPlacement ReadStyle() =>
        AreaStyles.Parse(Style ?? AreaStyles.Center) ?? throw new InputException("'style' must be center or upper-left.");

    public List<Polygon> ReadAreas() => [.. (Areas ?? throw new InputException("'areas' is missing.")).Select(ReadArea)];

    private static double[][] Positions(LinearRing ring) => [.. ring.Coordinates.Select(point => new[] { point.X, point.Y })];

    private static Polygon ReadArea(double[]?[]?[]? rings, int index)
    {
        if (rings is not [_, ..])
            throw new InputException($"areas[{index}] has no rings.");

        var read = Array.ConvertAll(rings, ring =>
        {
            var points = Array.ConvertAll(ring ?? [], position => position is [var x, var y, ..] && double.IsFinite(x) && double.IsFinite(y)
                ? new Coordinate(x, y)
                : throw new InputException($"areas[{index}] has a position that is not two finite numbers."));
            return points.Length >= LinearRing.MinimumValidSize && points[0].Equals2D(points[^1])
                ? new LinearRing(points)
                : throw new InputException($"areas[{index}] has a ring that is not closed.");
        });
        return new Polygon(read[0], read[1..]);
    }
}

/// <param name="Spots">In the order of the request's areas; null for one without a peak.</param>
internal sealed record LocateReply(AreaSpot?[]? Spots);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(LocateRequest))]
[JsonSerializable(typeof(LocateReply))]
internal sealed partial class AreaJson : JsonSerializerContext;
