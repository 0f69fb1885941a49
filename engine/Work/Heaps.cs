using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>
/// A failed geocoding puts thousands of points on one spot, and a register gives each flat its building's outline.
/// Each would be weighed against all the others. Of such a heap, only the highest and the outermost are tried, which
/// are far more than there is room for.
/// </summary>
internal static class Heaps
{
    // In px. The slots of a heap have the corners of their bounds in the same squares.
    private const double SideForPoints = 16;
    private const double SideForShapes = 2;

    private const int MostTried = 48;

    private static readonly (int Right, int Up)[] Directions =
        [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

    /// <summary>The keys of the slots that are not tried.</summary>
    /// <param name="tileOf">No heap reaches over two tiles, so it does not matter how those are put into blocks.</param>
    /// <param name="scale">The px for each of the slots' units.</param>
    public static HashSet<ulong> Surplus(IReadOnlyList<Slot> slots, Func<Slot, long> tileOf, double scale = 1)
    {
        if (!MayHaveHeap(slots, scale))
            return [];

        Heap HeapOf(Slot slot)
        {
            var (lowerLeft, upperRight) = CornersOf(slot, scale);
            return new Heap(tileOf(slot), lowerLeft, upperRight, slot.Kind, slot.Edition);
        }

        var heapable = slots.Where(slot => slot is { Pin: null, Earlier: null, IsDemanded: false, IsOverLimit: false });
        return [.. heapable.GroupBy(HeapOf).Where(heap => heap.Count() > MostTried).SelectMany(SurplusOf)];
    }

    /// <summary>Why a slot that is not tried has no label: it is too small for one, or else its like have the room.</summary>
    public static OmissionReason ReasonFor(Slot slot, double scale = 1) => slot.Kind switch
    {
        FeatureKind.Line when slot.Geometry.Length * scale < slot.Width => OmissionReason.LineTooShort,
        FeatureKind.Area when slot.Geometry.Area * scale * scale < slot.Width * slot.Height => OmissionReason.AreaTooSmall,
        _ => OmissionReason.Conflict,
    };

    /// <summary>Hardly any map has one, which counting by a hash of the corners is quick to tell.</summary>
    private static bool MayHaveHeap(IReadOnlyList<Slot> slots, double scale)
    {
        var counts = new byte[slots.Count];
        foreach (var slot in slots)
        {
            var (lowerLeft, upperRight) = CornersOf(slot, scale);
            var hash = SplitMix.Mix(SplitMix.Mix((ulong)lowerLeft) + (ulong)upperRight);
            if (++counts[hash % (ulong)counts.Length] > MostTried)
                return true;
        }

        return false;
    }

    private static (long LowerLeft, long UpperRight) CornersOf(Slot slot, double scale)
    {
        var isPoint = slot.Kind == FeatureKind.Point;
        var (left, bottom, right, top) = isPoint ? Rect.At(slot.X, slot.Y) : Rect.Of(slot.Geometry);
        var side = (isPoint ? SideForPoints : SideForShapes) / scale;
        long SquareAt(double x, double y) => ZOrder.Of((int)(x / side), (int)(y / side));
        return (SquareAt(left, bottom), SquareAt(right, top));
    }

    /// <summary>Among equal points, only those at the rim have a place that covers no other's symbol.</summary>
    private static IEnumerable<ulong> SurplusOf(IEnumerable<Slot> heap)
    {
        List<Slot> byRank = [.. heap];
        byRank.Sort(Slot.ByRank);
        var outermost = Directions.Select(way => byRank.MaxBy(slot => way.Right * slot.X + way.Up * slot.Y)!.Key);
        return byRank.Skip(MostTried).Select(slot => slot.Key).Except(outermost);
    }

    private readonly record struct Heap(long Tile, long LowerLeft, long UpperRight, FeatureKind Kind, int Edition);
}
