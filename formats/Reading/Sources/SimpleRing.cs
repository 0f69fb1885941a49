using System.Runtime.CompilerServices;
using MapLabel.Engine.Shapes;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// Passes most rings as valid without building their topology, which costs a building twenty times as much. A ring is
/// simple if no two of its segments touch, save neighbours at their ends.
/// </summary>
internal static class SimpleRing
{
    /// <summary>Every pair of segments is looked at, so a longer ring is left to a check that has an index.</summary>
    private const int MostSegments = 300;

    /// <summary>False also where it cannot tell at a glance.</summary>
    public static bool IsSurelyValid(double[] ring)
    {
        var segments = ring.Length / 2 - 1;
        if (segments > MostSegments)
            return false;
        if (segments == 3)
            return Side(ring, 0, 2) != 0;

        for (var a = 0; a < segments; a++)
        {
            var box = Rect.Between(ring[2 * a], ring[2 * a + 1], ring[2 * a + 2], ring[2 * a + 3]);
            var end = a == 0 ? segments - 1 : segments;
            for (var b = a + 2; b < end; b++)
            {
                if (!LiesBeside(ring, b, box) && !IsOnOneSide(ring, a, b) && !IsOnOneSide(ring, b, a))
                    return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LiesBeside(double[] ring, int segment, in Rect box)
    {
        double x0 = ring[2 * segment], y0 = ring[2 * segment + 1], x1 = ring[2 * segment + 2], y1 = ring[2 * segment + 3];
        return (x0 < box.MinX && x1 < box.MinX) || (x0 > box.MaxX && x1 > box.MaxX)
            || (y0 < box.MinY && y1 < box.MinY) || (y0 > box.MaxY && y1 > box.MaxY);
    }

    private static bool IsOnOneSide(double[] ring, int line, int segment) =>
        Side(ring, line, segment) * Side(ring, line, segment + 1) > 0;

    /// <summary>Positive if the vertex lies to the left of the segment's line.</summary>
    private static double Side(double[] ring, int segment, int vertex)
    {
        double x = ring[2 * segment], y = ring[2 * segment + 1];
        double runX = ring[2 * segment + 2] - x, runY = ring[2 * segment + 3] - y;
        return runX * (ring[2 * vertex + 1] - y) - runY * (ring[2 * vertex] - x);
    }
}
