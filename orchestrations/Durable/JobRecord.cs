using System.Security.Cryptography;
using System.Text.Json.Serialization;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Durable;

internal enum JobStatus { Pending, Running, Completed, Failed, Canceled }

/// <summary>Why a job failed: its file or settings, a fault that outlasted the retries, or a fault of the service itself.</summary>
internal enum FailureCause { Input, Outage, Service }

/// <summary>Which version of a blob in <c>uploads</c> a job labels.</summary>
/// <param name="Sequence">Counts the jobs of this blob's name. A higher one never has an older file.</param>
/// <param name="Fingerprint">A hash of the settings, guidelines, models and release.</param>
internal sealed record UploadVersion(string ETag, long Sequence, string Fingerprint)
{
    /// <summary>How many jobs before this one had the same input and were degraded by an outage.</summary>
    public int Repeats { get; init; }
}

/// <summary>All that users can ask about a job. It outlives the orchestration's history.</summary>
/// <param name="Name">The file's name, or the blob's in <c>uploads</c>.</param>
internal sealed record JobRecord(string Id, string Name, long Bytes, DateTimeOffset Created) : Document
{
    private const int IdLength = 32;

    public UploadVersion? Upload { get; init; }

    public JobStatus Status { get; init; }

    public int Tiles { get; init; }

    public int ReusedTiles { get; init; }

    public DateTimeOffset? Ended { get; init; }

    public JobSummary? Summary { get; init; }

    public string? Error { get; init; }

    public FailureCause? Cause { get; init; }

    /// <summary>The W3C trace parent of its spans, once it runs.</summary>
    public string? Trace { get; init; }

    [JsonIgnore]
    public bool HasEnded => Status is not (JobStatus.Pending or JobStatus.Running);

    /// <summary>Ids count down with time, so that storage lists the newest job first.</summary>
    public static string NewId() =>
        $"{0xffff_ffff_ffff - DateTimeOffset.UtcNow.ToUnixTimeMilliseconds():x12}"
        + RandomNumberGenerator.GetHexString(IdLength - 12, lowercase: true);

    public static bool IsId(string text) => text.Length == IdLength && text.All(char.IsAsciiHexDigitLower);
}
