using Azure.Storage.Blobs;
using MapLabel.Advisors.Advice;
using MapLabel.Formats.Scratch;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using Microsoft.Extensions.Logging;

namespace MapLabel.Orchestrations.Durable;

/// <summary>The storage and settings of a durable host, which its routes, uploads, schedule and activities share.</summary>
internal sealed class MapService
{
    public MapService(BlobServiceClient account, ServiceSettings settings, HostSettings host, ILoggerFactory logging)
    {
        Settings = settings;
        Host = host;
        Logger = logging.CreateLogger(Telemetry.SourceName);
        Containers = new Containers(account);
        Records = new JobRecords(Containers, Logger);
        Advice = new BlobAdviceStore(Containers);
        ScratchMemory.OfProcess.MostBytes = settings.ScratchMegabytes * 1_000_000L;
    }

    public ServiceSettings Settings { get; }

    public HostSettings Host { get; }

    public ILogger Logger { get; }

    public Containers Containers { get; }

    public JobRecords Records { get; }

    public IAdviceStore Advice { get; }

    /// <summary>Makes sure that a job is recorded and under way. Safe to call twice, and by two callers at once.</summary>
    public async Task StartAsync(JobRecord draft, IJobEngine engine, CancellationToken cancellation)
    {
        var job = await Records.AddAsync(draft, cancellation);
        if (job.HasEnded || await engine.GetStateAsync(job.Id, cancellation) != InstanceState.Unknown)
            return;

        using var span = Telemetry.StartJob(job.Id);
        await Records.AddWaitingAsync(job.Id, cancellation);
        await engine.StartAsync(new Job(job.Id, Settings.TilesInFlight, span?.Id), cancellation);
        Logger.JobStarted(job.Id, job.Name, job.Bytes);
    }
}
