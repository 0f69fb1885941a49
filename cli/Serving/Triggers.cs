using System.Diagnostics;
using MapLabel.Engine;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Uploads;
using NCrontab;

namespace MapLabel.Cli.Serving;

/// <summary>Does for <c>serve</c> what Event Grid and the timer trigger do on Azure.</summary>
internal sealed class Triggers(MapService service, IJobEngine engine)
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1);

    /// <exception cref="InputException">The expression is malformed.</exception>
    public static CrontabSchedule ParseSchedule(string expression) =>
        CrontabSchedule.TryParse(expression, new CrontabSchedule.ParseOptions { IncludingSeconds = expression.Split(' ').Length == 6 })
        ?? throw new InputException($"--schedule: '{expression}' is not a schedule such as '0 0 3 * * *', which is 03:00 UTC every day.");

    public async Task WatchUploadsAsync(CancellationToken cancellation)
    {
        var handled = new HashSet<(string Name, string Version)>();
        while (true)
        {
            var listing = TimeSpan.Zero;
            await AttemptAsync("Looking for uploads", async () =>
            {
                var started = Stopwatch.GetTimestamp();
                var present = await service.Containers.Uploads.Under("", cancellation)
                    .Select(blob => (blob.Name, $"{blob.Properties.ETag}")).ToListAsync(cancellation);
                listing = Stopwatch.GetElapsedTime(started);
                handled.IntersectWith(present);

                var intake = new UploadIntake(service, engine);
                foreach (var (name, version) in present.Where(upload => !handled.Contains(upload)))
                {
                    if (await AttemptAsync($"The upload {name}", () => intake.OnUploadAsync(name, cancellation), cancellation))
                        handled.Add((name, version));
                }
            }, cancellation);

            // A large container is listed less often.
            await Task.Delay(ShortestPause + TimeSpan.FromSeconds(Math.Min(listing.TotalSeconds * 5, 60)), cancellation);
        }
    }

    /// <summary>The first pass runs at once, since this machine may have been off at the scheduled time.</summary>
    public async Task KeepScheduleAsync(CancellationToken cancellation)
    {
        var times = ParseSchedule(service.Settings.Schedule);
        while (true)
        {
            await AttemptAsync("The schedule", () => new Schedule(service, engine).RunAsync(cancellation), cancellation);
            var next = times.GetNextOccurrence(DateTime.UtcNow);
            while (next - DateTime.UtcNow is { Ticks: > 0 } wait)
                await Task.Delay(TimeSpan.FromSeconds(Math.Min(wait.TotalSeconds + 0.01, 60)), cancellation);
        }
    }

    private async Task<bool> AttemptAsync(string work, Func<Task> attempt, CancellationToken cancellation)
    {
        try
        {
            await attempt();
            return true;
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            service.Logger.Postponed(work, Faults.Describe(exception));
            return false;
        }
    }
}
