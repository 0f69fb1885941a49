using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>
/// Bounds the conflict graph where thousands of names want the same spot. Slots are then solved in batches by rank,
/// each among the labels of those before it, which leave it few candidates. An ordinary tile is one batch.
/// </summary>
internal static class Batches
{
    public const double CellArea = CellWidth * CellHeight;

    // A cell is about the reach of one label, so the pairs within cells are a fixed share of the graph's edges.
    private const double CellWidth = 128;
    private const double CellHeight = 48;
    private const int MostPairs = 60_000;
    private const int MostSlots = 40_000;

    /// <summary>Crowded symbols of one rank bar most of each other's candidates, so their pairs weigh less.</summary>
    private const double ShareAmongSymbols = 0.125;

    public static List<List<SlotState>> Of(List<SlotState> states) =>
        Cut(states) is { Count: <= 1 } whole
            ? whole
            : Cut([.. states.OrderByDescending(PrecedenceOf)]);

    /// <summary>The cell of a spot, in px, by which crowding is counted.</summary>
    public static long CellOf(double x, double y) => (long)(x / CellWidth) * 1_000_003 + (long)(y / CellHeight);

    private static (Rank Tier, bool StoodBefore, Rank, double, bool IsPlaced, ulong) PrecedenceOf(SlotState state)
    {
        var slot = state.Slot;
        return (slot.Rank.Tier(), slot.Earlier is not null, slot.Rank, slot.Weight, state.Label is not null, slot.Key);
    }

    private static bool BarsCandidates(Slot slot) =>
        slot is { Kind: FeatureKind.Point, Style.SymbolRadius: > 0 }
            && !(slot.SymbolYields && slot.Rank.Importance != 1);

    private static List<List<SlotState>> Cut(List<SlotState> states)
    {
        List<List<SlotState>> batches = [];
        Dictionary<long, int> crowd = [];
        var pairs = 0.0;
        foreach (var state in states)
        {
            if (batches.Count == 0 || pairs > MostPairs || batches[^1].Count == MostSlots)
            {
                batches.Add([]);
                crowd.Clear();
                pairs = 0;
            }

            var cell = CellOf(state.Slot.X, state.Slot.Y);
            var others = CollectionsMarshal.GetValueRefOrAddDefault(crowd, cell, out _)++;
            pairs += others * (BarsCandidates(state.Slot) ? ShareAmongSymbols : 1);
            batches[^1].Add(state);
        }

        return batches;
    }
}
