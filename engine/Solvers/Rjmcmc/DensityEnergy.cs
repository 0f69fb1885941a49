using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The collection energy, which is least when every cell of the map keeps the same share of its
/// names, so that a dense region still looks dense. With n of N names kept in all and nᵢ of Nᵢ in a
/// cell, it is Σ nᵢ²/Nᵢ − n²/N, which a birth or death changes in two terms.
/// </summary>
internal sealed class DensityEnergy
{
    private const double CellSize = 256;

    private readonly int[] cellOf;
    private readonly int[] names;
    private readonly int[] kept;
    private int keptInAll;

    /// <param name="cellOf">By slot, its cell, counting from 0.</param>
    public DensityEnergy(int[] cellOf)
    {
        this.cellOf = cellOf;
        names = new int[cellOf.Length];
        kept = new int[cellOf.Length];
        foreach (var cell in cellOf)
            names[cell]++;
    }

    public double Weight { get; set; }

    public static DensityEnergy Over(IReadOnlyList<Slot> slots)
    {
        Dictionary<(int, int), int> cells = [];
        int CellOf(Slot slot)
        {
            var cell = ((int)(slot.X / CellSize), (int)(slot.Y / CellSize));
            cells.TryAdd(cell, cells.Count);
            return cells[cell];
        }

        return new([.. slots.Select(CellOf)]);
    }

    /// <summary>The change in energy if the slot gained a label (1) or lost it (-1).</summary>
    public double Change(int slot, int by)
    {
        var cell = cellOf[slot];
        var inCell = (2.0 * by * kept[cell] + 1) / names[cell];
        var inAll = (2.0 * by * keptInAll + 1) / cellOf.Length;
        return Weight * (inCell - inAll);
    }

    public void Add(int slot, int by)
    {
        kept[cellOf[slot]] += by;
        keptInAll += by;
    }
}
