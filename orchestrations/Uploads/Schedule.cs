using Azure.Storage.Blobs;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;

namespace MapLabel.Orchestrations.Uploads;

/// <summary>The scheduled pass: relabel what changed, rescue jobs that a crash stranded, and clear what is old. Passes may overlap.</summary>
internal sealed class Schedule(MapService service, IJobEngine engine)
{
    /// <summary>A job's first blobs are written just before its record.</summary>
    private static readonly TimeSpan TimeToRecord = TimeSpan.FromHours(1);

    /// <summary>Returns the number of jobs that it started.</summary>
    public async Task<int> RunAsync(CancellationToken cancellation)
    {
        var intake = new UploadIntake(service, engine);
        var (uploads, started) = (0, 0);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation };
        await Parallel.ForEachAsync(service.Containers.Uploads.Under("", cancellation), parallel, async (blob, _) =>
        {
            Interlocked.Increment(ref uploads);
            try
            {
                if (await intake.ReprocessAsync(blob.Name, cancellation))
                    Interlocked.Increment(ref started);
            }
            catch (Exception exception) when (!cancellation.IsCancellationRequested)
            {
                service.Logger.Postponed($"The upload {blob.Name}", Faults.Describe(exception));
            }
        });

        await RescueAsync(cancellation);
        var now = DateTimeOffset.UtcNow;
        var deleted = await ClearScratchAsync(now.AddDays(-service.Settings.KeepDays), cancellation);
        deleted += await DeleteOlderAsync(service.Containers.Cache, BlobJobStore.ReusableWork, now.AddDays(-service.Settings.ReuseDays), cancellation);
        await engine.PurgeAsync(now.AddDays(-service.Settings.KeepDays), cancellation);
        service.Logger.ScheduleFinished(uploads, started, deleted);
        return started;
    }

    private static async Task<int> DeleteOlderAsync(BlobContainerClient container, string prefix, DateTimeOffset time, CancellationToken cancellation)
    {
        var deleted = 0;
        var old = container.Under(prefix, cancellation).Where(blob => blob.Properties.LastModified <= time);
        await Parallel.ForEachAsync(old, new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation }, async (blob, _) =>
        {
            await container.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: cancellation);
            Interlocked.Increment(ref deleted);
        });
        return deleted;
    }

    private async Task RescueAsync(CancellationToken cancellation)
    {
        await foreach (var (id, since) in service.Records.ListWaiting(cancellation))
        {
            var job = await service.Records.FindAsync(id, cancellation);
            if (job is null)
            {
                if (since < DateTimeOffset.UtcNow - TimeToRecord)
                    await service.Records.RemoveWaitingAsync(id, cancellation);
            }
            else if (job.HasEnded)
            {
                await service.Records.SettleAsync(job, cancellation);
            }
            else if (await engine.GetStateAsync(id, cancellation) is var state && job.Status == JobStatus.Pending && state == InstanceState.Unknown)
            {
                await service.StartAsync(job, engine, cancellation);
            }
            else if (state != InstanceState.Alive)
            {
                await service.Records.FailAsync(id, FailureCause.Outage, "The job stopped without recording why.", cancellation);
            }
        }
    }

    private async Task<int> ClearScratchAsync(DateTimeOffset endedBefore, CancellationToken cancellation)
    {
        var deleted = 0;
        var scratch = service.Containers.Scratch;
        await foreach (var folder in scratch.GetBlobsByHierarchyAsync(default, default, "/", null, cancellation).Where(item => item.IsPrefix))
        {
            var job = await service.Records.FindAsync(folder.Prefix.TrimEnd('/'), cancellation);
            if (job is null)
                deleted += await DeleteOlderAsync(scratch, folder.Prefix, endedBefore - TimeToRecord, cancellation);
            else if (job.Ended <= endedBefore)
                deleted += await DeleteOlderAsync(scratch, folder.Prefix, DateTimeOffset.MaxValue, cancellation);
        }

        return deleted;
    }
}
