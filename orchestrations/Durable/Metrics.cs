using System.Diagnostics.Metrics;
using Azure.Storage.Queues;

namespace MapLabel.Orchestrations.Durable;

/// <summary>What the durable hosts count. Nothing is measured or read unless an exporter listens.</summary>
internal static class Metrics
{
    public const string FailedJobsName = "maplabel.jobs.failed";

    private static readonly TimeSpan TimeToRead = TimeSpan.FromSeconds(5);

    private static readonly Meter Meter = new(Telemetry.SourceName);

    private static readonly Counter<long> Tiles = Meter.CreateCounter<long>("maplabel.tiles", "{tile}", "Tiles that were labelled.");
    private static readonly Counter<long> Ended = Meter.CreateCounter<long>("maplabel.jobs.ended", "{job}", "Jobs that ended, by status.");
    private static readonly Counter<long> Failed = Meter.CreateCounter<long>(FailedJobsName, "{job}", "Jobs that failed, by cause.");

    private static readonly Counter<long> Interrupted =
        Meter.CreateCounter<long>("maplabel.steps.interrupted", "{step}", "Steps that met a passing fault and will be tried again.");

    public static void CountTiles(int tiles) => Tiles.Add(tiles);

    public static void CountInterrupted(string step) => Interrupted.Add(1, Tag("step", step));

    public static void CountEnded(JobRecord job)
    {
        Ended.Add(1, Tag("status", Telemetry.WordFor(job.Status)));
        if (job.Cause is { } cause)
            Failed.Add(1, Tag("cause", Telemetry.WordFor(cause)));
    }

    /// <summary>Every worker reports the whole account's figures, so they are to be combined by their maximum.</summary>
    /// <param name="hub">The name of the durable engine's task hub.</param>
    public static void WatchQueues(JobRecords records, QueueServiceClient queues, string hub)
    {
        var steps = queues.GetQueueClient($"{hub.ToLowerInvariant()}-workitems");
        Watch("maplabel.queue.steps", "Steps that are queued or running.",
            async cancellation => (await steps.GetPropertiesAsync(cancellation)).Value.ApproximateMessagesCountLong);
        Watch("maplabel.queue.jobs", "Jobs that have not ended.",
            async cancellation => await records.ListWaiting(cancellation).CountAsync(cancellation));
    }

    private static void Watch(string name, string description, Func<CancellationToken, Task<long>> read)
    {
        IEnumerable<Measurement<long>> Observe()
        {
            using var limit = new CancellationTokenSource(TimeToRead);
            var reading = read(limit.Token);

            // The exporter calls from a thread of its own. An outage leaves a gap, and no false figure.
            Task.WaitAny(reading);
            return reading.IsCompletedSuccessfully ? [new(reading.Result)] : [];
        }

        Meter.CreateObservableGauge(name, Observe, unit: null, description);
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}
