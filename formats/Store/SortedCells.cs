using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>
/// Stands in for the <see cref="CellCache"/> on a machine that has the disk for it. A cell is sorted when a second filter
/// asks for it, since only then is it likely that many will.
/// </summary>
internal sealed class SortedCells(IReadOnlyList<Rect> bounds, Func<int, byte[][]> read, Spool spool)
{
    private readonly Lazy<SortedCell>?[] cells = new Lazy<SortedCell>?[bounds.Count];

    /// <summary>Null the first time.</summary>
    public SortedCell? Find(int cell)
    {
        if (cells[cell] is { } known)
            return known.Value;
        Interlocked.CompareExchange(ref cells[cell], new Lazy<SortedCell>(() => new(read(cell), bounds[cell], spool)), null);
        return null;
    }
}
