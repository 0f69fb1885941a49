using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;
using Microsoft.Extensions.Logging;

namespace MapLabel.Orchestrations.Durable;

/// <summary><c>latest.json</c>: the newest complete results of an upload.</summary>
internal sealed record LatestResults(string Id, string Path, IReadOnlyList<string> Files, long Sequence) : Document;

/// <summary>The life of jobs. A job ends once: of completing, failing and canceling, the first to reach its record wins.</summary>
internal sealed class JobRecords(Containers containers, ILogger logger)
{
    public const string FailureFile = "failure.json";
    private const string Records = "records/";
    private const string Waiting = "waiting/";

    public async Task<JobRecord?> FindAsync(string id, CancellationToken cancellation) =>
        JobRecord.IsId(id) ? await BlobOf(id).ReadAsync<JobRecord>(cancellation) : null;

    /// <summary>Returns the stored record, which is an older one if the job exists already.</summary>
    public async Task<JobRecord> AddAsync(JobRecord job, CancellationToken cancellation) =>
        (await BlobOf(job.Id).UpdateAsync<JobRecord>(stored => Task.FromResult<JobRecord?>(stored ?? job), cancellation))!;

    /// <summary>Changes a job that has not ended.</summary>
    public async Task<JobRecord> ChangeAsync(string id, Func<JobRecord, JobRecord> change, CancellationToken cancellation) =>
        await BlobOf(id).UpdateAsync<JobRecord>(job => Task.FromResult(job is { HasEnded: false } ? change(job) : job), cancellation)
        ?? throw new JobEndedException($"The record of job {id} was deleted.");

    public Task<JobRecord> CompleteAsync(string id, JobSummary summary, int reusedTiles, CancellationToken cancellation) =>
        EndAsync(id, job => job with { Status = JobStatus.Completed, Summary = summary, ReusedTiles = reusedTiles }, cancellation);

    public Task<JobRecord> FailAsync(string id, FailureCause cause, string error, CancellationToken cancellation) =>
        EndAsync(id, job => job with { Status = JobStatus.Failed, Cause = cause, Error = error }, cancellation);

    public Task<JobRecord> CancelAsync(string id, string? why, CancellationToken cancellation) =>
        EndAsync(id, job => job with { Status = JobStatus.Canceled, Error = why }, cancellation);

    /// <summary>Does what follows from a job's end. Whoever finds an ended job calls this again, in case the first caller died.</summary>
    public async Task SettleAsync(JobRecord job, CancellationToken cancellation)
    {
        try
        {
            await (job.Status == JobStatus.Completed ? PointLatestAtAsync(job, cancellation) : WithdrawResultsAsync(job, cancellation));
        }
        catch (RequestFailedException refused) when (refused.Status == 400)
        {
            // An upload's name can be too long to have anything under it. The record still tells of the job.
            logger.ResultsNotWritable(job.Id, refused.ErrorCode);
        }

        await RemoveWaitingAsync(job.Id, cancellation);
    }

    public Task AddWaitingAsync(string id, CancellationToken cancellation) =>
        containers.Jobs.GetBlobClient(Waiting + id).UploadAsync(BinaryData.Empty, overwrite: true, cancellation);

    public Task RemoveWaitingAsync(string id, CancellationToken cancellation) =>
        containers.Jobs.DeleteBlobIfExistsAsync(Waiting + id, cancellationToken: cancellation);

    /// <summary>The unfinished jobs, which can be listed without reading every record.</summary>
    public IAsyncEnumerable<(string Id, DateTimeOffset Since)> ListWaiting(CancellationToken cancellation, int? pageSize = null) =>
        containers.Jobs.Under(Waiting, cancellation).AsPages(pageSizeHint: pageSize)
            .SelectMany(page => page.Values)
            .Select(blob => (blob.Name[Waiting.Length..], blob.Properties.LastModified!.Value));

    public async Task<int> CountDoneTilesAsync(JobRecord job, CancellationToken cancellation) =>
        job.Status == JobStatus.Completed || job.Tiles == 0
            ? job.Tiles
            : await containers.CountDoneTilesAsync(job.Id, cancellation);

    /// <summary>One page of jobs, newest first, and the token of the next page.</summary>
    public async Task<(JobRecord[] Jobs, string? Next)> ListAsync(string? page, int size, CancellationToken cancellation)
    {
        var listed = await containers.Jobs.Under(Records, cancellation).AsPages(page, size).FirstAsync(cancellation);
        var jobs = await Task.WhenAll(
            listed.Values.Select(blob => containers.Jobs.GetBlobClient(blob.Name).ReadAsync<JobRecord>(cancellation)));
        return ([.. jobs.OfType<JobRecord>()], string.IsNullOrEmpty(listed.ContinuationToken) ? null : listed.ContinuationToken);
    }

    private async Task<JobRecord> EndAsync(string id, Func<JobRecord, JobRecord> end, CancellationToken cancellation)
    {
        var now = DateTimeOffset.UtcNow;
        var job = await ChangeAsync(id, running => end(running) with { Ended = now }, cancellation);
        if (job.Ended == now)
        {
            logger.JobEnded(id, job.Status, (now - job.Created).TotalSeconds, job.Error ?? "");
            Telemetry.RecordRun(job);
            Metrics.CountEnded(job);
        }
        await SettleAsync(job, cancellation);
        return job;
    }

    private async Task PointLatestAtAsync(JobRecord job, CancellationToken cancellation)
    {
        if (job.Upload is null)
            return;

        var ours = new LatestResults(job.Id, containers.ResultsOf(job).Folder, job.Summary!.Files, job.Upload.Sequence);
        await containers.Labeled.GetBlobClient($"{job.Name}/latest.json").UpdateAsync<LatestResults>(
            latest => Task.FromResult<LatestResults?>(latest is null || latest.Sequence < ours.Sequence ? ours : latest), cancellation);
    }

    private async Task WithdrawResultsAsync(JobRecord job, CancellationToken cancellation)
    {
        var (container, folder) = containers.ResultsOf(job);
        await foreach (var partial in container.Under(folder, cancellation).Where(blob => blob.Name != folder + FailureFile))
            await container.DeleteBlobIfExistsAsync(partial.Name, DeleteSnapshotsOption.None, null, cancellation);

        if (job is { Status: JobStatus.Failed, Upload: not null })
        {
            var failure = BinaryData.FromObjectAsJson(
                new { job.FormatVersion, job.Id, job.Name, job.Ended, job.Cause, job.Error }, BlobCalls.Json);
            await containers.ResultOf(job, FailureFile).TryWriteAsync(failure, "application/json", replaces: null, cancellation);
        }
    }

    private BlobClient BlobOf(string id) => containers.Jobs.GetBlobClient($"{Records}{id}.json");
}
