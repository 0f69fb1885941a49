using MapLabel.Engine.Maps;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// Keeps of any number of regions what it takes to tint them. When their vertices grow too many, half are dropped by
/// their hashes. Two neighbours drop the same ones, so they still have some of their border in common.
/// </summary>
internal sealed class RegionSketches(int mostVertices = RegionSketches.UsualMostVertices)
{
    private const int UsualMostVertices = 2_000_000;

    private readonly List<(ulong Key, double Area, ulong[] Vertices)> regions = [];
    private long vertices;

    /// <summary>A vertex is kept if its hash has none of these bits.</summary>
    private ulong dropped;

    public void Add(MapFeature region)
    {
        regions.Add((region.Key, region.Geometry.Area, Kept(RegionTints.VerticesOf(region))));
        vertices += regions[^1].Vertices.Length;
        while (vertices > mostVertices)
        {
            dropped = dropped << 1 | 1;
            for (var i = 0; i < regions.Count; i++)
                regions[i] = regions[i] with { Vertices = Kept(regions[i].Vertices) };
            vertices = regions.Sum(each => (long)each.Vertices.Length);
        }
    }

    /// <summary>By the regions' keys. The largest choose first.</summary>
    public Dictionary<ulong, Color> Tints()
    {
        var palette = new RegionTints();
        var largestFirst = regions.OrderByDescending(region => region.Area).ThenBy(region => region.Key);
        return largestFirst.ToDictionary(region => region.Key, region => palette.Next(region.Vertices));
    }

    private ulong[] Kept(ulong[] hashes) => Array.FindAll(hashes, hash => (hash & dropped) == 0);
}
