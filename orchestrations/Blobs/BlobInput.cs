using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using MapLabel.Engine;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Scratch;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>The file that a job was given.</summary>
internal sealed class BlobInput(Containers containers, JobRecords records, JobRecord job, long maxUploadBytes)
{
    private const int RangeSize = 4 << 20;

    /// <summary>Bounds the memory that one large transfer takes.</summary>
    private static readonly StorageTransferOptions InPieces =
        new() { InitialTransferSize = 8 << 20, MaximumTransferSize = 8 << 20, MaximumConcurrency = 2 };

    private string Name => job.Name[(job.Name.LastIndexOf('/') + 1)..];

    private BlobClient Blob => job.Upload is null ? containers.InputOf(job.Id) : containers.Uploads.GetBlobClient(job.Name);

    private BlobRequestConditions? Unchanged => job.Upload is null ? null : new() { IfMatch = new ETag(job.Upload.ETag) };

    /// <summary>Fetches the whole file first, so that no reader can take a fault of storage for a fault of the file.</summary>
    public async Task<InputFile> FetchAsync(CancellationToken cancellation)
    {
        CheckSize();
        var file = ScratchFile.Create();
        try
        {
            var options = new BlobDownloadToOptions { Conditions = Unchanged, TransferOptions = InPieces };
            if (job.Bytes > 0)
                await Blob.DownloadToAsync(file, options, cancellation);

            file.Position = 0;
            return new InputFile(Name, () => file);
        }
        catch (Exception exception)
        {
            await file.DisposeAsync();
            if (IsGone(exception))
                throw await EndJobAsync(cancellation);
            throw;
        }
    }

    /// <summary>Fetches only the ranges that are read. An upload that goes meanwhile is noticed when the step is tried again.</summary>
    public InputFile InPlace(CancellationToken cancellation)
    {
        CheckSize();
        return new InputFile(Name, Open);

        Stream Open()
        {
            try
            {
                var options = new BlobOpenReadOptions(allowModifications: false)
                {
                    BufferSize = RangeSize,
                    Conditions = Unchanged,
                };
                return new StorageBytes(Blob.OpenRead(options, cancellation)).Open();
            }
            catch (RequestFailedException failure) when (IsGone(failure))
            {
                throw EndJobAsync(cancellation).GetAwaiter().GetResult();
            }
        }
    }

    private void CheckSize()
    {
        if (job.Bytes > maxUploadBytes)
            throw new InputException($"{job.Name}: {ServiceSettings.TooLarge(maxUploadBytes)}");
    }

    private bool IsGone(Exception exception) =>
        job.Upload is not null && exception is RequestFailedException { Status: 404 or 412 };

    private async Task<JobEndedException> EndJobAsync(CancellationToken cancellation)
    {
        var ended = await records.CancelAsync(job.Id, "The upload was replaced or deleted before it was read.", cancellation);
        return new JobEndedException(ended.Error ?? "The job has ended.");
    }

    /// <summary>Readers take an <see cref="IOException"/> for damage in the file, so a broken connection must be none.</summary>
    private sealed class StorageBytes(Stream blob) : IByteSource
    {
        private readonly StreamBytes bytes = new(blob);

        public long Length => bytes.Length;

        public void Read(long offset, Span<byte> into)
        {
            try
            {
                bytes.Read(offset, into);
            }
            catch (IOException broken)
            {
                throw new RequestFailedException("The connection to storage broke.", broken);
            }
        }

        public void Dispose() => bytes.Dispose();
    }
}
