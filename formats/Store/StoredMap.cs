using MapLabel.Engine.Maps;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>A map that has been read, with its cells in this process's scratch space.</summary>
internal sealed class StoredMap(MapCatalog catalog, List<Cell> cells, List<RecordLog> skippedPages, Spool spool)
    : IDisposable
{
    /// <summary>In bytes of cells. Its work takes up to thirty times as much memory.</summary>
    public const long SmallMap = 12 << 20;

    public MapCatalog Catalog { get; set; } = catalog;

    /// <summary>Any thread may call this.</summary>
    public byte[] ReadCell(int index) => cells[index].Log.ReadAll();

    /// <summary>A page for <see cref="SkippedFeature.AllIn"/>. Any thread may call this.</summary>
    public byte[] ReadSkipped(int page) => skippedPages[page].ReadAll();

    /// <param name="mostInMemory">The cells of a map with more bytes are sorted in scratch space, and not cached.</param>
    public CellStore Open(long mostInMemory = SmallMap) => new(
        Catalog,
        (cell, _) => Task.FromResult(ChunksOf(cell)),
        Catalog.Bytes > mostInMemory ? new SortedCells(Catalog.Cells, ChunksOf, spool) : null);

    /// <summary>One pass over all features, with one cell at a time in memory.</summary>
    public IEnumerable<MapFeature> Features()
    {
        var store = Open();
        return Enumerable.Range(0, cells.Count).SelectMany(cell => store.FeaturesIn(ChunksOf(cell)));
    }

    public void Dispose() => spool.Dispose();

    private byte[][] ChunksOf(int cell) => cells[cell].Log.ReadChunks();
}
