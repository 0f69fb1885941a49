using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;
using MapLabel.Orchestrations.Web;

namespace MapLabel.Orchestrations.Blobs;

internal sealed class BlobJobStore(Containers containers, JobRecords records, JobRecord job, long maxUploadBytes) : IJobStore
{
    private const int CellsAtOnce = 4;

    /// <summary>Bounds the memory that one large transfer takes.</summary>
    private static readonly StorageTransferOptions InPieces =
        new() { InitialTransferSize = 8 << 20, MaximumTransferSize = 8 << 20, MaximumConcurrency = 2 };

    private readonly BlobWorkStore work = new(containers, job.Id);

    public IWorkStore Work => work;

    public async Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation)
    {
        if (job.Bytes > maxUploadBytes)
            throw new InputException($"{job.Name}: {ServiceSettings.TooLarge(maxUploadBytes)}");

        // The whole file is fetched first, so that a fault of storage can never be taken for a fault of the file.
        var file = ScratchFile.Create();
        try
        {
            var blob = job.Upload is null ? containers.InputOf(job.Id) : containers.Uploads.GetBlobClient(job.Name);
            var conditions = job.Upload is null ? null : new BlobRequestConditions { IfMatch = new ETag(job.Upload.ETag) };
            if (job.Bytes > 0)
                await blob.DownloadToAsync(
                    file, new BlobDownloadToOptions { Conditions = conditions, TransferOptions = InPieces }, cancellation);
            file.Position = 0;
            return [new InputFile(job.Name[(job.Name.LastIndexOf('/') + 1)..], () => file)];
        }
        catch (Exception exception)
        {
            await file.DisposeAsync();
            if (job.Upload is null || exception is not RequestFailedException { Status: 404 or 412 })
                throw;

            var ended = await records.CancelAsync(job.Id, "The upload was replaced or deleted before it was read.", cancellation);
            throw new JobEndedException(ended.Error ?? "The job has ended.");
        }
    }

    public async Task KeepMapAsync(StoredMap map, CancellationToken cancellation)
    {
        using (map)
        {
            // Each delivery writes cells of its own, and the catalog that wins says whose count.
            var catalog = map.Catalog with { Edition = Guid.NewGuid() };
            Task PutCellAsync(int cell) =>
                work.PutAtOnceAsync(StoredNames.Cell(catalog, cell), map.ReadCell(cell), cancellation);
            Task PutSkippedAsync(int page) =>
                work.PutAtOnceAsync(StoredNames.Skipped(catalog, page), map.ReadSkipped(page), cancellation);

            await Transfers.ForEachAsync(catalog.Cells.Count, PutCellAsync, CellsAtOnce);
            await Transfers.ForEachAsync(catalog.Skipped.Pages, PutSkippedAsync, CellsAtOnce);
            await work.PutAsync(StoredNames.Catalog, catalog, cancellation);
        }
    }

    public async Task<CellStore> OpenMapAsync(CancellationToken cancellation)
    {
        var catalog = await work.GetAsync<MapCatalog>(StoredNames.Catalog, cancellation);
        return new CellStore(catalog, (cell, token) => work.GetAsync<byte[]>(StoredNames.Cell(catalog, cell), token));
    }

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
