using System.Collections.Concurrent;
using MapLabel.Engine.Tiles;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// The symbols of the cells whose slots this process has made, as far as there is room for them. Blocks and seams then
/// need not unpack and style those points again. A cell that is not here gives the same symbols by being read.
/// </summary>
internal sealed class KnownSymbols(long most)
{
    /// <summary>32 MB.</summary>
    public const long UsualCount = 1 << 20;

    private readonly ConcurrentDictionary<int, CellSymbols> byCell = new();
    private long count;

    public bool HasRoom => Interlocked.Read(ref count) < most;

    public void Keep(int cell, CellSymbols symbols)
    {
        symbols.Trim();
        Interlocked.Add(ref count, symbols.Count);
        byCell[cell] = symbols;
    }

    public CellSymbols? Find(int cell) => byCell.GetValueOrDefault(cell);
}
