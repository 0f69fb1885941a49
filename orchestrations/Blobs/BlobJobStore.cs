using Azure.Storage.Blobs.Models;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;
using MapLabel.Orchestrations.Web;

namespace MapLabel.Orchestrations.Blobs;

internal sealed class BlobJobStore(Containers containers, JobRecords records, JobRecord job, long maxUploadBytes) : IJobStore
{
    private readonly BlobWorkStore work = new(containers, job.Id);
    private readonly BlobWorkStore atOnce = new(containers, job.Id, holdsWrites: false);
    private readonly BlobInput input = new(containers, records, job, maxUploadBytes);

    public IWorkStore Work => work;

    public async Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation) =>
        [await input.FetchAsync(cancellation)];

    public IReadingStore? ForLargeInput(long bytes, CancellationToken cancellation) =>
        job.Bytes > bytes ? new ReadingStore(input.InPlace(cancellation), work, atOnce) : null;

    public async Task KeepMapAsync(StoredMap map, CancellationToken cancellation)
    {
        using (map)
            await work.PutAsync(StoredNames.Catalog, await StoredCells.PutAsync(atOnce, map, cancellation), cancellation);
    }

    public Task<CellStore> OpenMapAsync(CancellationToken cancellation) => StoredCells.OpenAsync(work, cancellation);

    public async Task CountDoneAsync(int block, int tiles, CancellationToken cancellation)
    {
        await containers.DoneOf(job.Id, block, tiles).UploadAsync(BinaryData.Empty, overwrite: true, cancellation);
        Metrics.CountTiles(tiles);
    }

    public async Task WriteResultAsync(string file, Func<Stream, Task> write, CancellationToken cancellation)
    {
        await using var upload = new BlockUpload(containers.ResultOf(job, file), cancellation);
        await write(upload);

        // Unlike work, a result is overwritten: an older release may have left one here before it was stopped.
        await upload.CommitAsync(new BlobHttpHeaders { ContentType = ResultHeaders.ContentType(file) });
    }

    public async Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation)
    {
        var ended = await records.CompleteAsync(job.Id, summary, work.ReusedTiles, cancellation);
        if (ended.Status != JobStatus.Completed)
            throw new JobEndedException(ended.Error ?? "The job was canceled.");
    }
}
