namespace MapLabel.Advisors.Language;

/// <summary>
/// Stops calling after three failures in a row, and lets one call through each minute to see
/// whether the server is back. It counts a run rather than a share of failures, so that a server
/// that dies late in a job is left as quickly as a dead one.
/// </summary>
internal sealed class CircuitBreaker(TimeProvider clock)
{
    private const int Threshold = 3;

    private static readonly TimeSpan Pause = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private int failures;
    private long lastTry;
    private string? lastCause;

    /// <summary>Why a call may not be made now, or null if it may.</summary>
    public string? Refusal()
    {
        lock (gate)
        {
            if (failures >= Threshold && clock.GetElapsedTime(lastTry) < Pause)
                return lastCause;
            lastTry = clock.GetTimestamp();
            return null;
        }
    }

    public void Succeed()
    {
        lock (gate)
            failures = 0;
    }

    public void Fail(string cause)
    {
        lock (gate)
        {
            failures++;
            lastTry = clock.GetTimestamp();
            lastCause = cause;
        }
    }
}
