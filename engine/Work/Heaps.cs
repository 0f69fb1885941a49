using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>
/// A failed geocoding puts thousands of points on one spot, and each would be weighed against all the others. Of a
/// heap, only the highest and the outermost are tried, which are far more than there is room for.
/// </summary>
internal static class Heaps
{
    /// <summary>In px.</summary>
    private const double SquareSide = 16;
    private const int MostTried = 48;

    private static readonly (int Right, int Up)[] Directions =
        [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

    /// <summary>The keys of the slots that are not tried.</summary>
    /// <param name="tileOf">No heap reaches over two tiles, so it does not matter how those are put into blocks.</param>
    public static HashSet<ulong> Surplus(IReadOnlyList<Slot> slots, Func<Slot, long> tileOf)
    {
        (long, long, int) SquareOf(Slot point) =>
            (tileOf(point), ZOrder.Of((int)(point.X / SquareSide), (int)(point.Y / SquareSide)), point.Edition);

        Dictionary<(long, long, int), int> counts = [];
        var most = 0;
        foreach (var point in slots.Where(MayBeLeftOut))
            most = Math.Max(most, ++CollectionsMarshal.GetValueRefOrAddDefault(counts, SquareOf(point), out _));
        if (most <= MostTried)
            return [];

        var heaped = slots.Where(slot => MayBeLeftOut(slot) && counts[SquareOf(slot)] > MostTried);
        return [.. heaped.GroupBy(SquareOf).SelectMany(SurplusOf)];
    }

    private static bool MayBeLeftOut(Slot slot) =>
        slot is { Kind: FeatureKind.Point, Pin: null, Earlier: null, IsDemanded: false, IsOverLimit: false };

    /// <summary>Among equals, only those at the rim have a place that covers no other's symbol.</summary>
    private static IEnumerable<ulong> SurplusOf(IEnumerable<Slot> heap)
    {
        List<Slot> byRank = [.. heap];
        byRank.Sort(Slot.ByRank);
        var outermost = Directions.Select(way => byRank.MaxBy(point => way.Right * point.X + way.Up * point.Y)!.Key);
        return byRank.Skip(MostTried).Select(point => point.Key).Except(outermost);
    }
}
