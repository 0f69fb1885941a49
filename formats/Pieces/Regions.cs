using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Pieces;

/// <summary>Cuts the world along a Hilbert curve into regions that hold about as much of a map each.</summary>
/// <param name="Starts">The first spot of every region but the first.</param>
internal sealed record Regions(long[] Starts)
{
    /// <summary>A spot is some tens of metres wide.</summary>
    private const int Zoom = 20;

    /// <param name="east">From 0 to 1 across the world, as is the other.</param>
    public static long SpotAt(double east, double north) =>
        TileId.Of(Zoom, (long)(east * (1 << Zoom)), (long)(north * (1 << Zoom)));

    /// <param name="sample">Spots, of which each stands for as much of the map as any other.</param>
    public static Regions Of(List<long> sample, int count)
    {
        sample.Sort();
        long StartOf(int region) => sample[(int)((long)region * sample.Count / count)];
        return new(sample.Count == 0 ? [] : [.. Enumerable.Range(1, count - 1).Select(StartOf).Distinct()]);
    }

    public int RegionOf(long spot)
    {
        var found = Array.BinarySearch(Starts, spot);
        return found >= 0 ? found + 1 : ~found;
    }
}
