using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Direct;

/// <summary>A job on this machine. A small map's work is handed on by reference, and a large one's through a scratch file.</summary>
/// <param name="mostInMemory">The most bytes of cells and skipped rows with which the work stays in memory.</param>
internal sealed class LocalJobStore(IReadOnlyList<InputFile> inputs, ResultFolder results, long mostInMemory = LocalJobStore.SmallMap)
    : IJobStore, IDisposable
{
    /// <summary>The work takes up to thirty times as much.</summary>
    private const long SmallMap = 12 << 20;

    /// <summary>What the pieces of a large file send each other. It goes as soon as the file is read.</summary>
    private readonly ScratchWorkStore parcels = new();
    private readonly ScratchWorkStore scratch = new();
    private StoredMap? map;
    private MapCatalog? ofPieces;

    public IWorkStore Work { get; private set; } = new MemoryWorkStore();

    public Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation) => Task.FromResult(inputs);

    public IReadingStore? ForLargeInput(long bytes, CancellationToken cancellation) =>
        inputs is [{ LocalPath: { } path } only] && File.Exists(path) && SizeOf(path) > bytes
            ? new ReadingStore(only, Work: parcels, AtOnce: parcels, Cells: scratch)
            : null;

    public Task KeepMapAsync(StoredMap map, CancellationToken cancellation)
    {
        this.map = map;
        var catalog = map.Catalog = StoredCells.WithNewPart(map.Catalog);

        // The pages of a series outgrow their map.
        if (catalog.Bytes + catalog.Skipped.Bytes > mostInMemory || catalog.Pages.Count > 0)
            Work = scratch;
        return StoredCells.PutSkippedAsync(Work, map, catalog, cancellation);
    }

    public Task KeepCatalogAsync(MapCatalog catalog, CancellationToken cancellation)
    {
        parcels.Dispose();
        ofPieces = catalog;
        Work = scratch;
        return Task.CompletedTask;
    }

    public Task<CellStore> OpenMapAsync(CancellationToken cancellation) =>
        Task.FromResult(map?.Open() ?? StoredCells.Open(scratch, ofPieces!));

    public Task CountDoneAsync(int block, int tiles, CancellationToken cancellation) => Task.CompletedTask;

    public async Task WriteResultAsync(string file, Func<Stream, Task> write, CancellationToken cancellation)
    {
        try
        {
            using var stream = results.Create(file);
            await write(stream);
        }
        catch (IOException error) when (error is not DiskFullException && ScratchFile.IsDiskFull(error))
        {
            throw new DiskFullException($"The disk of --out is full, so {file} does not fit. Earlier results are untouched.", error);
        }
    }

    public Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        results.Commit(summary.Files);
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        map?.Dispose();
        parcels.Dispose();
        scratch.Dispose();
    }

    /// <summary>Zero if it cannot be told, and then the reader says what is wrong.</summary>
    private static long SizeOf(string path)
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true);
        return target is FileInfo { Exists: true } found ? found.Length : 0;
    }
}
