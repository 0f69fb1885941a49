using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Durable;

/// <summary>
/// Says when a job's pieces are in a newer job's way. All jobs share one queue, so a large one then keeps only as many pieces in flight as
/// the workers can start at once. While no newer job waits it fills the queue, which is what makes Azure add instances.
/// </summary>
internal sealed class Crowding(JobRecords records)
{
    /// <summary>More than an idle worker takes to notice a message.</summary>
    public static readonly TimeSpan LongWait = TimeSpan.FromSeconds(1.5);

    /// <summary>A job that has run for this long is a large one itself.</summary>
    private static readonly TimeSpan NewFor = TimeSpan.FromMinutes(5);

    /// <summary>The newest jobs are listed first.</summary>
    private const int JobsToLookAt = 8;

    public async Task<bool> IsInTheWayAsync(JobRecord job, TimeSpan waited, CancellationToken cancellation)
    {
        if (waited < LongWait)
            return false;

        var lately = DateTimeOffset.UtcNow - NewFor;
        return await records.ListWaiting(cancellation, JobsToLookAt).Take(JobsToLookAt)
            .AnyAsync(other => string.CompareOrdinal(other.Id, job.Id) < 0 && other.Since > lately, cancellation);
    }
}
