using System.Diagnostics;
using MapLabel.Orchestrations.Jobs;
using Microsoft.Extensions.Logging;

namespace MapLabel.Orchestrations.Durable;

/// <summary>The spans and log events of the durable hosts. A job is one trace, whichever workers run its parts.</summary>
internal static partial class Telemetry
{
    public const string SourceName = "MapLabel";
    private const string JobTag = "maplabel.job";

    private static readonly ActivitySource Source = new(SourceName);

    /// <summary>
    /// The root of a trace of its own, since one request or pass of the schedule may start many jobs, and may not be sampled.
    /// The trace's id is the job's, so a job that is started again goes on in the same trace.
    /// </summary>
    public static Activity? StartJob(string id)
    {
        Activity.Current = null;
        return Source.StartActivity("job", ActivityKind.Producer, TraceOf(id))?.SetTag(JobTag, id);
    }

    /// <summary>
    /// A span from the job's creation to its end. No process lives that long, so it is written by the one that ends the job.
    /// </summary>
    public static void RecordRun(JobRecord job)
    {
        var parent = ActivityContext.TryParse(job.Trace, traceState: null, out var known) ? known : TraceOf(job.Id);
        using var span = Source.StartActivity("run", ActivityKind.Consumer, parent, startTime: job.Created);
        span?.SetTag(JobTag, job.Id).SetTag("maplabel.status", WordFor(job.Status)).SetTag("maplabel.tiles", job.Tiles);
        if (job.Status == JobStatus.Failed)
            span?.SetStatus(ActivityStatusCode.Error, job.Error);
    }

    public static string WordFor(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>What the pieces of an activity are called.</summary>
    public static string PieceOf(string activity) => activity switch
    {
        Steps.ReadPiece => "piece",
        Steps.PlanReading => "stage",
        Steps.MergeShelves => "merge",
        Steps.MakeSlots => "cell",
        Steps.JoinLines => "group",
        Steps.MakePageSlots => "page",
        Steps.CutTiles => "cut",
        _ => "block",
    };

    /// <summary>Covers one visit to a piece, since its stages may run in different processes.</summary>
    public static Activity? StartPiece(string activity, Piece piece) =>
        Source.StartActivity(PieceOf(activity), ActivityKind.Consumer, piece.Job.Trace)
            ?.SetTag(JobTag, piece.Job.Id)
            .SetTag("maplabel.piece", piece.Index);

    public static Activity? StartStage(string name, Job job, Activity? piece) =>
        Source.StartActivity(name, ActivityKind.Internal, piece?.Id ?? job.Trace)?.SetTag(JobTag, job.Id);

    private static ActivityContext TraceOf(string job) =>
        new(ActivityTraceId.CreateFromString(job), spanId: default, ActivityTraceFlags.Recorded);

    [LoggerMessage(1, LogLevel.Information, "Job {JobId} started for {Name} ({Bytes} bytes)")]
    public static partial void JobStarted(this ILogger logger, string jobId, string name, long bytes);

    [LoggerMessage(2, LogLevel.Information, "Job {JobId} ran {Stage} on {Piece} in {Milliseconds} ms")]
    public static partial void StageFinished(this ILogger logger, string jobId, string stage, string piece, long milliseconds);

    [LoggerMessage(3, LogLevel.Information, "Job {JobId} ended as {Status} after {Seconds:0.0} s. {Error}")]
    public static partial void JobEnded(this ILogger logger, string jobId, JobStatus status, double seconds, string error);

    [LoggerMessage(4, LogLevel.Warning, "Job {JobId} will try {Stage} again: {Fault}")]
    public static partial void StageInterrupted(this ILogger logger, string jobId, string stage, string fault);

    [LoggerMessage(5, LogLevel.Error, "Job {JobId} failed in {Stage}")]
    public static partial void StageCrashed(this ILogger logger, Exception exception, string jobId, string stage);

    [LoggerMessage(6, LogLevel.Information, "The schedule looked at {Uploads} uploads, started {Started} jobs and deleted {Deleted} blobs")]
    public static partial void ScheduleFinished(this ILogger logger, int uploads, int started, int deleted);

    [LoggerMessage(7, LogLevel.Warning, "{Work} was interrupted, and is left for the next time: {Fault}")]
    public static partial void Postponed(this ILogger logger, string work, string fault);

    [LoggerMessage(8, LogLevel.Warning, "Job {JobId} cannot write beside its results: {Code}")]
    public static partial void ResultsNotWritable(this ILogger logger, string jobId, string? code);
}
