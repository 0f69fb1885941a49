using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;

namespace MapLabel.Orchestrations.Storage;

/// <summary>A map's cells and skipped pages in a work store.</summary>
internal static class StoredCells
{
    private const int CellsAtOnce = 4;

    /// <summary>Each delivery writes cells of its own, and the catalog that wins says whose count.</summary>
    public static async Task<MapCatalog> PutAsync(IWorkStore store, StoredMap map, CancellationToken cancellation)
    {
        var catalog = WithNewPart(map.Catalog);
        Task PutCellAsync(int cell) => store.PutAsync(StoredNames.Cell(catalog, cell), map.ReadCell(cell), cancellation);

        await Transfers.ForEachAsync(catalog.Cells.Count, PutCellAsync, CellsAtOnce);
        await PutSkippedAsync(store, map, catalog, cancellation);
        return catalog;
    }

    public static MapCatalog WithNewPart(MapCatalog catalog) =>
        catalog with { Parts = [new StoredPart(Guid.NewGuid(), FirstCell: 0, FirstPage: 0)] };

    public static Task PutSkippedAsync(IWorkStore store, StoredMap map, MapCatalog catalog, CancellationToken cancellation)
    {
        Task PutPageAsync(int page) => store.PutAsync(StoredNames.Skipped(catalog, page), map.ReadSkipped(page), cancellation);
        return Transfers.ForEachAsync(catalog.Skipped.Pages, PutPageAsync, CellsAtOnce);
    }

    public static async Task<CellStore> OpenAsync(IWorkStore store, CancellationToken cancellation)
    {
        var catalog = await store.GetAsync<MapCatalog>(StoredNames.Catalog, cancellation);
        return new CellStore(catalog, async (cell, token) => [await store.GetAsync<byte[]>(StoredNames.Cell(catalog, cell), token)]);
    }
}

internal sealed record ReadingStore(InputFile Input, IWorkStore Work, IWorkStore AtOnce) : IReadingStore
{
    public Task<MapCatalog> KeepPartAsync(StoredMap part, CancellationToken cancellation) =>
        StoredCells.PutAsync(AtOnce, part, cancellation);
}
