using System.Runtime.InteropServices;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Rounds paths to a tile's whole units, from its upper left corner, and drops those that collapse.</summary>
/// <remarks>An answer is valid until the next call.</remarks>
internal sealed class TileGridSnapper
{
    private readonly List<int[]> snapped = [];

    public List<int[]> SnapLines(List<double[]> lines, long left, long top)
    {
        snapped.Clear();
        foreach (var line in lines)
        {
            var path = Snap(line, left, top);
            if (path.Length >= Drawing.Shape.LeastLineLength)
                snapped.Add(path);
        }

        return snapped;
    }

    /// <summary>In a vector tile, a shell runs clockwise and its holes the other way.</summary>
    /// <param name="rings">The shell comes first.</param>
    public List<int[]> SnapPolygon(List<double[]> rings, long left, long top)
    {
        snapped.Clear();
        for (var i = 0; i < rings.Count; i++)
        {
            var isShell = i == 0;
            var ring = Snap(rings[i], left, top);
            var area = TwiceSignedArea(ring);
            if (area == 0 && isShell)
                return [];
            if (area == 0)
                continue;

            var isClockwise = area > 0;
            if (isClockwise != isShell)
                Reverse(ring);
            snapped.Add(ring);
        }

        return snapped;
    }

    /// <summary>Positive if the ring runs clockwise in a tile.</summary>
    private static long TwiceSignedArea(int[] ring)
    {
        long sum = 0;
        var before = ring.Length - 2;
        for (var i = 0; i < ring.Length; i += 2)
        {
            sum += (long)ring[before] * ring[i + 1] - (long)ring[i] * ring[before + 1];
            before = i;
        }

        return sum;
    }

    /// <summary>Each x, y pair moves as one number.</summary>
    private static void Reverse(int[] ring) => MemoryMarshal.Cast<int, long>(ring.AsSpan()).Reverse();

    private static int[] Snap(double[] path, long left, long top)
    {
        var rounded = new int[path.Length];
        var count = 0;
        for (var i = 0; i < path.Length; i += 2)
        {
            var x = (int)Math.Round(path[i] - left);
            var y = (int)Math.Round(path[i + 1] - top);
            var isRepeat = i > 0 && x == rounded[count - 2] && y == rounded[count - 1];
            (rounded[count], rounded[count + 1]) = (x, y);
            count += isRepeat ? 0 : 2;
        }

        return count == rounded.Length ? rounded : rounded[..count];
    }
}
