using MapLabel.Orchestrations.Activities;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Orchestrators;

namespace MapLabel.Orchestrations.Direct;

/// <param name="Step">The activity that was started last.</param>
/// <param name="Done">Labelled blocks, of <paramref name="Total"/>, which is zero until the map is planned.</param>
internal sealed record JobProgress(string Step, int Done, int Total);

/// <summary>Runs one job in this process, with its activities called directly and in parallel.</summary>
internal sealed class DirectHost(JobContext job, Action<JobProgress>? report = null)
{
    private const int WaitingBlocks = 8;

    private readonly Workers workers = new(job.Host.Threads);
    private readonly List<Task> started = [];
    private JobProgress progress = new(Steps.ReadMap, 0, 0);

    public async Task<JobSummary> RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // Blocks that wait for a service hold no thread, so more are then in flight. Otherwise each one more only takes memory.
        var waits = job.Guidelines.Proposes || job.Host.AreaModel?.Contains("://", StringComparison.Ordinal) == true;
        var input = new Job("local", TilesInFlight: waits ? Math.Max(WaitingBlocks, 2 * job.Host.Threads) : job.Host.Threads);
        var context = new DirectContext(Steps.LabelMap, input, (name, step) => Start(name, step, stop.Token));
        try
        {
            return await new MapOrchestrator().RunAsync(context, input);
        }
        catch
        {
            // The other pieces must stop before the caller disposes of the models that they use.
            Task running;
            lock (started)
            {
                stop.Cancel();
                running = Task.WhenAll(started);
            }

            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    private Task<object> Start(string name, IJobStep input, CancellationToken cancellation)
    {
        lock (started)
        {
            Report(progress with { Step = name });
            started.RemoveAll(earlier => earlier.IsCompleted);
            var task = RunActivityAsync(name, input, cancellation);
            started.Add(task);
            return task;
        }
    }

    private async Task<object> RunActivityAsync(string name, IJobStep input, CancellationToken cancellation)
    {
        var result = await workers.RunAsync(Steps.Activities[name], job, input, cancellation);
        lock (started)
        {
            if (result is PlanOutline plan)
                Report(progress with { Total = plan.Needs.Count });
            else if (name == Steps.ResolveConflicts)
                Report(progress with { Done = progress.Done + 1 });
        }

        return result;
    }

    private void Report(JobProgress now)
    {
        progress = now;
        report?.Invoke(now);
    }
}
