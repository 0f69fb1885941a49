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
internal sealed class LocalJobStore(IReadOnlyList<InputFile> inputs, ResultFolder results, long mostInMemory = StoredMap.SmallMap)
    : IJobStore, IDisposable
{
    private StoredMap? map;

    public IWorkStore Work { get; private set; } = new MemoryWorkStore();

    public bool RunsEachStepOnce => true;

    public Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation) => Task.FromResult(inputs);

    /// <summary>Pieces take three times the work, and a machine of one's own has the disk to read any file whole.</summary>
    public IReadingStore? ForLargeInput(long bytes, CancellationToken cancellation) => null;

    public Task KeepMapAsync(StoredMap map, CancellationToken cancellation)
    {
        this.map = map;
        var catalog = map.Catalog = StoredCells.WithNewPart(map.Catalog);

        // The pages of a series outgrow their map.
        if (catalog.Bytes + catalog.Skipped.Bytes > mostInMemory || catalog.Pages.Count > 0)
            Work = new ScratchWorkStore();
        return StoredCells.PutSkippedAsync(Work, map, catalog, cancellation);
    }

    public Task<CellStore> OpenMapAsync(CancellationToken cancellation) => Task.FromResult(map!.Open(mostInMemory));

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
        (Work as IDisposable)?.Dispose();
    }
}
