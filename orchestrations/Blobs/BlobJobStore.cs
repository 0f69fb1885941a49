using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using MapLabel.Engine;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;
using MapLabel.Orchestrations.Web;

namespace MapLabel.Orchestrations.Blobs;

internal sealed class BlobJobStore(Containers containers, JobRecords records, JobRecord job, long maxUploadBytes) : IJobStore
{
    public const string ReusableWork = "work/";

    /// <summary>Bounds the memory that one large transfer takes.</summary>
    public static StorageTransferOptions InPieces { get; } =
        new() { InitialTransferSize = 8 << 20, MaximumTransferSize = 8 << 20, MaximumConcurrency = 2 };

    public async Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation)
    {
        if (job.Bytes > maxUploadBytes)
            throw new InputException($"{job.Name}: {ServiceSettings.TooLarge(maxUploadBytes)}");

        // The whole file is fetched first, so that a fault of storage can never be taken for a fault of the file.
        var file = TemporaryFile.Create();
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

    public Task PutAsync<T>(string name, T value, CancellationToken cancellation)
        where T : class => UploadAsync(containers.ScratchOf(job.Id, name), value, cancellation);

    public async Task<T> GetAsync<T>(string name, CancellationToken cancellation)
        where T : class => Unpack<T>(await containers.ScratchOf(job.Id, name).DownloadContentAsync(cancellation), name);

    public void Release(string name)
    {
    }

    public async Task<Made<T>> ReuseAsync<T>(Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
        where T : class
    {
        var blob = containers.Cache.GetBlobClient(ReusableWork + PackedFormat.Hash([Fingerprints.Release, typeof(T).Name, .. inputs()]));
        if (await blob.FindAsync(cancellation) is { } stored)
        {
            // Work is cleared by its age, which writing it again resets.
            if (stored.Details.LastModified < DateTimeOffset.UtcNow.AddDays(-1))
                await blob.UploadAsync(stored.Content, overwrite: true, cancellation);
            return new(Unpack<T>(stored, blob.Name), Reused: true);
        }

        var made = await make();
        if (keep(made))
            await UploadAsync(blob, made, cancellation);
        return new(made, Reused: false);
    }

    public async Task WriteResultAsync(string file, Action<Stream> write, CancellationToken cancellation)
    {
        await using var content = TemporaryFile.Create();
        write(content);
        content.Position = 0;
        var options =
            new BlobUploadOptions { HttpHeaders = new() { ContentType = ResultHeaders.ContentType(file) }, TransferOptions = InPieces };
        await containers.ResultOf(job, file).UploadAsync(content, options, cancellation);
    }

    public async Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation)
    {
        var ended = await records.CompleteAsync(job.Id, summary, work.ReusedTiles, cancellation);
        if (ended.Status != JobStatus.Completed)
            throw new JobEndedException(ended.Error ?? "The job was canceled.");
    }

    private static async Task UploadAsync<T>(BlobClient blob, T value, CancellationToken cancellation)
    {
        using var packed = new MemoryStream();
        PackedFormat.Write(packed, value);
        packed.Position = 0;
        await blob.UploadAsync(packed, overwrite: true, cancellation);
    }

    private static T Unpack<T>(BlobDownloadResult stored, string name)
    {
        using var packed = stored.Content.ToStream();
        return PackedFormat.Read<T>(packed, name);
    }
}
