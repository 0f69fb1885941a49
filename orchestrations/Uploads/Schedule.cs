using Azure.Storage.Blobs;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;

namespace MapLabel.Orchestrations.Uploads;

/// <summary>
/// The scheduled pass: relabel what changed, rescue jobs that a crash stranded, and clear what is old. Passes may overlap.
/// </summary>
internal sealed class Schedule(MapService service, IJobEngine engine)
{
    /// <summary>A job's first blobs, its record and its orchestration are written one after another, well within this time.</summary>
    private static readonly TimeSpan TimeToRecord = TimeSpan.FromHours(1);

    /// <summary>Returns the number of jobs that it started.</summary>
    public async Task<int> RunAsync(CancellationToken cancellation)
    {
        await RescueAsync(cancellation);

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

        var now = DateTimeOffset.UtcNow;
        var deleted = await ClearScratchAsync(now.AddDays(-service.Settings.KeepDays), cancellation);
        deleted += await DeleteOlderAsync(
            service.Containers.Cache, BlobWorkStore.ReusableWork, now.AddDays(-service.Settings.ReuseDays), cancellation);
        await engine.PurgeAsync(now.AddDays(-service.Settings.KeepDays), cancellation);
        service.Logger.ScheduleFinished(uploads, started, deleted);
        return started;
    }

    private static async Task<int> DeleteOlderAsync(
        BlobContainerClient container, string prefix, DateTimeOffset time, CancellationToken cancellation)
    {
        var deleted = 0;
        var old = container.Under(prefix, cancellation).Where(blob => blob.Properties.LastModified <= time);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation };
        await Parallel.ForEachAsync(old, parallel, async (blob, _) =>
        {
            await container.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: cancellation);
            Interlocked.Increment(ref deleted);
        });
        return deleted;
    }

    /// <summary>Starts the unfinished jobs that have no orchestration: a crash came between, or an older release began them.</summary>
    public async Task RescueAsync(CancellationToken cancellation)
    {
        await foreach (var (id, since) in service.Records.ListWaiting(cancellation))
        {
            var job = await service.Records.FindAsync(id, cancellation);
            var state = await engine.GetStateAsync(id, cancellation);
            var overdue = since < DateTimeOffset.UtcNow - TimeToRecord;
            await ((job, state) switch
            {
                (null, _) => overdue ? service.Records.RemoveWaitingAsync(id, cancellation) : Task.CompletedTask,
                ({ HasEnded: true }, _) => service.Records.SettleAsync(job, cancellation),
                (_, InstanceState.Unknown) => service.StartAsync(job, engine, cancellation),
                (_, InstanceState.Ended) =>
                    service.Records.FailAsync(id, FailureCause.Outage, "The job stopped without recording why.", cancellation),
                _ => Task.CompletedTask,
            });
        }
    }

    private async Task<int> ClearScratchAsync(DateTimeOffset endedBefore, CancellationToken cancellation)
    {
        var deleted = 0;
        var scratch = service.Containers.Scratch;
        var folders = scratch.GetBlobsByHierarchyAsync(default, default, "/", null, cancellation).Where(item => item.IsPrefix);
        await foreach (var folder in folders)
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
