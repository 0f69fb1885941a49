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
    // A cell is about the reach of one label, so the pairs within cells are a fixed share of the graph's edges.
    private const double CellWidth = 128;
    private const double CellHeight = 48;
    private const int MostPairs = 60_000;
    private const int MostSlots = 40_000;

    /// <summary>Crowded symbols bar most of each other's candidates, so their pairs weigh less.</summary>
    private const double ShareAmongSymbols = 0.125;

    public static List<List<Entrant>> Of(List<Entrant> entrants) =>
        Cut(entrants) is { Count: <= 1 } whole
            ? whole
            : Cut([.. entrants.OrderByDescending(e =>
                (e.Slot.Priority, e.Slot.Earlier is not null, e.Slot.Importance, e.Label is not null, e.Slot.Key))]);

    private static bool HasSymbol(Slot slot) => slot.Kind == FeatureKind.Point && slot.Style.SymbolRadius > 0;

    private static List<List<Entrant>> Cut(List<Entrant> entrants)
    {
        List<List<Entrant>> batches = [];
        Dictionary<long, int> crowd = [];
        var pairs = 0.0;
        foreach (var entrant in entrants)
        {
            if (batches.Count == 0 || pairs > MostPairs || batches[^1].Count == MostSlots)
            {
                batches.Add([]);
                crowd.Clear();
                pairs = 0;
            }

            var cell = (long)(entrant.Slot.X / CellWidth) * 1_000_003 + (long)(entrant.Slot.Y / CellHeight);
            pairs += CollectionsMarshal.GetValueRefOrAddDefault(crowd, cell, out _)++ * (HasSymbol(entrant.Slot) ? ShareAmongSymbols : 1);
            batches[^1].Add(entrant);
        }

        return batches;
    }
}
