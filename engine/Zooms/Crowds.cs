using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Far out, a million points lie in one tile. Only the highest few of each small square take part in a level, which bounds its work.
/// Whoever is not among them in a part of the map is not in the whole, so each cell can hold its own back.
/// </summary>
internal static class Crowds
{
    /// <summary>In px. By the end of a level, a square has room for about one short name.</summary>
    private const double SquareSide = 16;
    private const int MostInSquare = 6;

    /// <summary>Those of the slots that must sit a level out. At the last one, only <see cref="Heaps"/> holds any back.</summary>
    public static HashSet<ulong> HeldBack(IEnumerable<Slot> slots, ZoomRange range, int level, int tileSize)
    {
        if (level == range.Last)
            return [];

        List<Slot> points = [.. slots.Where(slot => slot is { Kind: FeatureKind.Point, Pin: null })];
        points.Sort(ZoomSlots.ByRank);

        var scale = range.ScaleOfLevel(level);
        Dictionary<(long Tile, long Square, int Edition), int> counts = [];
        HashSet<ulong> held = [];
        for (var i = 0; i < points.Count; i++)
        {
            // Twins have one key, and go together.
            var point = points[i];
            if (i > 0 && points[i - 1].Key == point.Key)
                continue;

            var square = (SquareOf(point, tileSize / scale), SquareOf(point, SquareSide / scale), point.Edition);
            var higher = counts.GetValueOrDefault(square);
            counts[square] = higher + 1;
            if (higher >= MostInSquare)
                held.Add(point.Key);
        }

        return held;
    }

    private static long SquareOf(Slot point, double side) => Shapes.ZOrder.Of((int)(point.X / side), (int)(point.Y / side));
}
