using Azure;
using Azure.Storage.Blobs.Models;
using MapLabel.Engine;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Scratch;
using MapLabel.Orchestrations.Durable;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>The completed job that another one names as <c>previous</c>.</summary>
internal sealed class EarlierJob
{
    private readonly Containers containers;
    private readonly JobRecord job;

    private EarlierJob(Containers containers, JobRecord job)
    {
        this.containers = containers;
        this.job = job;
        Results = PreviousResult.Among(FindResult) ?? throw new InputException(
            $"previous: job {job.Id} wrote no labels.geojson. An earlier sheet needs 'geojson' among its formats.");
    }

    /// <summary>Each file is fetched when it is opened.</summary>
    public PreviousResult Results { get; }

    /// <summary>The name of its file, without an upload's folders.</summary>
    public string FileName => job.Name[(job.Name.LastIndexOf('/') + 1)..];

    /// <exception cref="InputException">There is no such job, or it has no labels to keep.</exception>
    public static async Task<EarlierJob> FindAsync(MapService service, string id, CancellationToken cancellation)
    {
        var job = await service.Records.FindAsync(id, cancellation);
        var fault = job switch
        {
            null => $"there is no job {id}.",
            { HasEnded: false } => $"job {id} is not complete yet. Wait for it, and try again.",
            { Status: JobStatus.Failed } => $"job {id} failed, so it has no labels to keep.",
            { Status: JobStatus.Canceled } => $"job {id} was canceled, so it has no labels to keep.",
            _ => null,
        };
        return fault is null
            ? new EarlierJob(service.Containers, job!)
            : throw new InputException($"previous: {fault}");
    }

    /// <exception cref="BadHttpRequestException">They have been cleared.</exception>
    public async Task<byte[]> ReadSettingsAsync(CancellationToken cancellation)
    {
        var stored = await containers.SettingsOf(job.Id).FindAsync(cancellation);
        return stored?.Content.ToArray() ?? throw Gone();
    }

    /// <exception cref="BadHttpRequestException">The file has been cleared, or the upload replaced.</exception>
    public async Task<Stream> OpenInputAsync(CancellationToken cancellation)
    {
        var blob = job.Upload is null ? containers.InputOf(job.Id) : containers.Uploads.GetBlobClient(job.Name);
        var conditions = job.Upload is null ? null : new BlobRequestConditions { IfMatch = new ETag(job.Upload.ETag) };
        try
        {
            var options = new BlobDownloadOptions { Conditions = conditions };
            return (await blob.DownloadStreamingAsync(options, cancellation)).Value.Content;
        }
        catch (RequestFailedException missing) when (missing.Status is Status404NotFound or Status412PreconditionFailed)
        {
            throw Gone();
        }
    }

    private BadHttpRequestException Gone() => new(
        $"previous: the service no longer holds the data of job {job.Id}. "
        + "Send the file and its settings again, with this job as previous.",
        Status410Gone);

    private InputFile? FindResult(string file) =>
        job.Summary!.Files.Contains(file) ? new InputFile(file, () => Fetch(file)) : null;

    /// <summary>Fetches it whole, so that a fault of storage can never be taken for a fault of the file.</summary>
    private FileStream Fetch(string file)
    {
        var copy = ScratchFile.Create();
        try
        {
            using var content = containers.ResultOf(job, file).DownloadStreaming().Value.Content;
            content.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
        catch (Exception exception)
        {
            copy.Dispose();
            if (exception is RequestFailedException { Status: Status404NotFound })
                throw new InputException($"previous: {file} of job {job.Id} was deleted from storage.");

            // A reader would blame the file for an IOException.
            if (exception is IOException && !ScratchFile.IsDiskFull(exception))
                throw new HttpRequestException($"{file} could not be fetched.", exception);
            throw;
        }
    }
}
