using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>Tints countries and regions as an atlas does: greedily, so that those which share a vertex differ.</summary>
internal sealed class RegionTints
{
    private readonly Dictionary<(string Type, long X, long Y), int> tintsAt = [];
    private readonly int[] uses = new int[Palette.Tints.Count];

    public Color Next(MapFeature region)
    {
        var vertices = Array.ConvertAll(region.Geometry.Coordinates, point => (region.Type, (long)(point.X * 2), (long)(point.Y * 2)));
        var taken = vertices.Aggregate(0, (bits, vertex) => bits | tintsAt.GetValueOrDefault(vertex));
        var tint = Enumerable.Range(0, uses.Length).MinBy(index => ((taken >> index) & 1, uses[index]));
        uses[tint]++;
        foreach (var vertex in vertices)
            tintsAt[vertex] = tintsAt.GetValueOrDefault(vertex) | (1 << tint);
        return Palette.Tints[tint];
    }
}
