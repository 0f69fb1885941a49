using System.Diagnostics;
using MapLabel.Engine;
using MapLabel.Orchestrations.Activities;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Orchestrations.Durable;

/// <summary>
/// Runs activities for a durable engine. It keeps the job's record up to date, stops when that record says canceled,
/// and sorts faults: one that may pass goes back to the engine to be retried, and any other ends the job at once.
/// </summary>
internal sealed class ActivityRunner(MapService service)
{
    private static readonly TimeSpan CancellationCheck = TimeSpan.FromSeconds(3);

    private readonly Workers workers = new(service.Host.Threads);
    private readonly OpenJobs openJobs = new();
    private readonly Deliveries deliveries = new(service);
    private readonly Receipts receipts = new(service.Containers);
    private readonly Crowding crowding = new(service.Records);

    public async Task<object> RunAsync(string name, IJobStep input, CancellationToken shutdown)
    {
        using var visit = input is Piece piece ? Telemetry.StartPiece(name, piece) : null;
        using var stage = Telemetry.StartStage(name, input.Job, visit);
        try
        {
            return await RunOrEndAsync(name, input, shutdown);
        }
        catch (Exception exception) when (exception is not JobEndedException)
        {
            stage?.SetStatus(ActivityStatusCode.Error, Faults.Describe(exception));
            service.Logger.StageInterrupted(input.Job.Id, name, Faults.Describe(exception));
            Metrics.CountInterrupted(name);
            throw new IOException(Faults.Describe(exception));
        }
    }

    /// <summary>The retries are used up, unless the job has ended already.</summary>
    public Task RecordFailureAsync(Failure failure, CancellationToken shutdown) =>
        service.Records.FailAsync(failure.Job.Id, FailureCause.Outage, failure.Message, shutdown);

    private async Task<object> RunOrEndAsync(string name, IJobStep input, CancellationToken shutdown)
    {
        var waited = DateTime.UtcNow - (input as Piece)?.Queued ?? TimeSpan.Zero;
        JobRecord Begin(JobRecord job) =>
            job.Status == JobStatus.Pending ? job with { Status = JobStatus.Running, Trace = input.Job.Trace } : job;
        var job = await service.Records.ChangeAsync(input.Job.Id, Begin, shutdown);
        if (!job.HasEnded)
        {
            try
            {
                var isInTheWay = await crowding.IsInTheWayAsync(job, waited, shutdown);
                var result = await deliveries.RunAsync(name, input, () => RunWatchedAsync(name, input, job, shutdown), shutdown);
                return result is StageWork work ? work with { WasInTheWay = isInTheWay } : result;
            }
            catch (OperationCanceledException) when (!shutdown.IsCancellationRequested)
            {
                job = await service.Records.ChangeAsync(job.Id, same => same, shutdown);
                if (!job.HasEnded)
                    throw;
            }
            catch (Exception exception) when (exception is not JobEndedException && !Faults.IsPassing(exception))
            {
                job = await FailAsync(job, name, exception, shutdown);
            }
        }

        await service.Records.SettleAsync(job, shutdown);

        // A worker may die between completing the job and telling the engine so.
        return name == Steps.Publish && job.Summary is { } summary
            ? summary
            : throw new JobEndedException(job.Error ?? "The job has ended.");
    }

    private async Task<object> RunWatchedAsync(string name, IJobStep input, JobRecord job, CancellationToken shutdown)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        var watching = StopOnCancelAsync(job.Id, stop);
        try
        {
            var clock = Stopwatch.StartNew();
            Task<object> WorkAsync() => RunOnWorkersAsync(name, input, job, stop.Token);
            var result = await receipts.RunAsync(name, input, WorkAsync, stop.Token);
            if (result is PlanOutline plan)
                await service.Records.ChangeAsync(job.Id, planned => planned with { Tiles = plan.Tiles }, shutdown);

            var piece = input is Piece { Index: var index } ? $"{Telemetry.PieceOf(name)} {index}" : "the map";
            service.Logger.StageFinished(job.Id, name, piece, clock.ElapsedMilliseconds);
            return result;
        }
        finally
        {
            await stop.CancelAsync();
            await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Task<object> RunOnWorkersAsync(string name, IJobStep input, JobRecord job, CancellationToken stop) =>
        openJobs.UseAsync(
            job.Id,
            () => OpenAsync(job, stop),
            context => workers.RunAsync(Steps.Activities[name], context, input, stop));

    private async Task StopOnCancelAsync(string id, CancellationTokenSource stop)
    {
        using var timer = new PeriodicTimer(CancellationCheck);
        while (await timer.WaitForNextTickAsync(stop.Token))
        {
            try
            {
                if (await service.Records.FindAsync(id, stop.Token) is { Status: JobStatus.Canceled or JobStatus.Failed })
                    await stop.CancelAsync();
            }
            catch (Exception exception) when (Faults.IsPassing(exception))
            {
                // The next look may get through.
            }
        }
    }

    private async Task<JobContext> OpenAsync(JobRecord job, CancellationToken cancellation)
    {
        var json = (await service.Containers.SettingsOf(job.Id).DownloadContentAsync(cancellation)).Value.Content.ToArray();
        var name = job.Upload is null ? "settings" : UploadSettings.Beside(job.Name);
        var settings = UploadSettings.Read(json, name, service.Host);
        var (map, host) = settings;
        if (settings.Previous is { } earlier)
            map = map with { Previous = (await EarlierJob.FindAsync(service, earlier, cancellation)).Results };

        var store = new BlobJobStore(service.Containers, service.Records, job, service.Settings.MaxUploadBytes);
        return new JobContext(store, map, host, service.Advice);
    }

    private Task<JobRecord> FailAsync(JobRecord job, string name, Exception exception, CancellationToken cancellation)
    {
        var badInput = exception is InputException or AggregateException { InnerException: InputException };
        if (!badInput)
            service.Logger.StageCrashed(exception, job.Id, name);
        Activity.Current?.SetStatus(ActivityStatusCode.Error, Faults.Describe(exception));
        return service.Records.FailAsync(
            job.Id, badInput ? FailureCause.Input : FailureCause.Service, Faults.Describe(exception), cancellation);
    }
}
