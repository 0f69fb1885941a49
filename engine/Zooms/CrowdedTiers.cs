using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Tiles;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// A table of customers has no ranks, so a city's points are all one tier. Each that waits holds its poses and is
/// searched at every step. Where a tile has too many for that, only a few times as many take part as there is room for.
/// </summary>
internal static class CrowdedTiers
{
    private const int MostWaiting = 12_000;

    // Of those that take part in one cell of Batches: their number, and how many times their names could fill it.
    private const int MostInCell = 32;
    private const double MostFillings = 3;

    /// <summary>The points that take no part, by rank.</summary>
    /// <param name="tier">By rank.</param>
    /// <param name="scale">The level's px for each of the slots' units.</param>
    public static List<TileLabel> Surplus(List<TileLabel> tier, double scale)
    {
        if (tier.Count <= MostWaiting || tier.FindAll(IsWaitingPoint) is not { Count: > MostWaiting } waiting)
            return [];

        Dictionary<long, (int Names, double Area)> cells = [];
        List<TileLabel> surplus = [];
        foreach (var label in waiting)
        {
            var slot = label.Slot;
            ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(cells, Batches.CellOf(slot.X * scale, slot.Y * scale), out _);
            if (cell.Names >= MostInCell || cell.Area >= MostFillings * Batches.CellArea)
                surplus.Add(label);
            cell = (cell.Names + 1, cell.Area + slot.Width * slot.Height);
        }
        return surplus;
    }

    /// <summary>A publisher's layer gives a point only a few poses, and an earlier label is owed its place.</summary>
    private static bool IsWaitingPoint(TileLabel label) =>
        label is { IsShown: false, MayBePlaced: true, IsOfLayer: false, Slot: { Kind: FeatureKind.Point, Pin: null, Earlier: null } };
}
