namespace MapLabel.Formats.Store;

/// <summary>
/// Keeps the cells that were read last. Blocks are labelled in the order of their places, so neighbours want the same ones.
/// </summary>
internal sealed class CellCache(Func<int, CancellationToken, Task<byte[][]>> fetch)
{
    private const long MostBytes = 48 << 20;

    /// <summary>The one that was used last comes last.</summary>
    private readonly OrderedDictionary<int, byte[][]> cells = [];
    private long bytes;

    public async Task<byte[][]> GetAsync(int index, CancellationToken cancellation)
    {
        byte[][]? cell;
        lock (cells)
            cells.TryGetValue(index, out cell);

        cell ??= await fetch(index, cancellation);
        lock (cells)
            Keep(index, cell);
        return cell;
    }

    private static int SizeOf(byte[][] cell) => cell.Sum(stretch => stretch.Length);

    private void Keep(int index, byte[][] cell)
    {
        if (!cells.Remove(index))
            bytes += SizeOf(cell);
        cells.Add(index, cell);
        while (bytes > MostBytes)
        {
            bytes -= SizeOf(cells.GetAt(0).Value);
            cells.RemoveAt(0);
        }
    }
}
