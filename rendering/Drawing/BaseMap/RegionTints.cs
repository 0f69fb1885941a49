using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// Tints countries and regions as an atlas does: greedily, so that those which share a vertex
/// differ.
/// </summary>
internal sealed class RegionTints
{
    /// <summary>Vertices in the same half pixel count as one.</summary>
    private const double CellsPerPixel = 2;

    /// <summary>A bit for each tint that meets at a vertex.</summary>
    private readonly Dictionary<ulong, int> tintsAt = [];

    private readonly int[] uses = new int[Palette.Tints.Count];

    /// <summary>Hashes, which only regions of one type have in common.</summary>
    public static ulong[] VerticesOf(MapFeature region)
    {
        var type = default(ContentHash).With(region.Type);
        ulong HashOf(Coordinate point) => type.With((long)(point.X * CellsPerPixel)).With((long)(point.Y * CellsPerPixel)).Value;
        return Array.ConvertAll(region.Geometry.Coordinates, HashOf);
    }

    public Color Next(MapFeature region) => Next(VerticesOf(region));

    public Color Next(ulong[] vertices)
    {
        var taken = 0;
        foreach (var vertex in vertices)
            taken |= tintsAt.GetValueOrDefault(vertex);

        var tint = LeastUsed(except: taken) ?? LeastUsed(except: 0)!.Value;
        uses[tint]++;
        foreach (var vertex in vertices)
            tintsAt[vertex] = tintsAt.GetValueOrDefault(vertex) | (1 << tint);
        return Palette.Tints[tint];
    }

    private int? LeastUsed(int except)
    {
        int? least = null;
        for (var tint = 0; tint < uses.Length; tint++)
        {
            var isFree = (except & (1 << tint)) == 0;
            if (isFree && (least is null || uses[tint] < uses[least.Value]))
                least = tint;
        }

        return least;
    }
}
