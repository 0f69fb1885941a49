using MapLabel.Engine.Maps;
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
    private readonly Dictionary<Vertex, int> tintsAt = [];

    private readonly int[] uses = new int[Palette.Tints.Count];

    public Color Next(MapFeature region)
    {
        Vertex VertexAt(Coordinate point) =>
            new(region.Type, (long)(point.X * CellsPerPixel), (long)(point.Y * CellsPerPixel));

        var vertices = Array.ConvertAll(region.Geometry.Coordinates, VertexAt);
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

    private readonly record struct Vertex(string RegionType, long X, long Y);
}
