using MapLabel.Engine.Maps;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>A map that has been read, with its cells in this process's scratch space.</summary>
internal sealed class StoredMap(MapCatalog catalog, List<Cell> cells, List<RecordLog> skippedPages, Spool spool)
    : IDisposable
{
    public MapCatalog Catalog { get; set; } = catalog;

    /// <summary>Any thread may call this.</summary>
    public byte[] ReadCell(int index) => cells[index].Log.ReadAll();

    /// <summary>A page for <see cref="SkippedFeature.AllIn"/>. Any thread may call this.</summary>
    public byte[] ReadSkipped(int page) => skippedPages[page].ReadAll();

    public CellStore Open() => new(Catalog, (cell, _) => Task.FromResult(ReadCell(cell)));

    /// <summary>One pass over all features, with one cell at a time in memory.</summary>
    public IEnumerable<MapFeature> Features()
    {
        var store = Open();
        return Enumerable.Range(0, cells.Count).SelectMany(cell => store.FeaturesIn(ReadCell(cell)));
    }

    public void Dispose() => spool.Dispose();
}
