using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace MapLabel.Functions;

internal sealed class FunctionsEngine(DurableTaskClient client) : IJobEngine
{
    private static readonly OrchestrationRuntimeStatus[] EndStates =
        [OrchestrationRuntimeStatus.Completed, OrchestrationRuntimeStatus.Failed, OrchestrationRuntimeStatus.Terminated];

    public async Task StartAsync(Job job, CancellationToken cancellation)
    {
        try
        {
            var options = new StartOrchestrationOptions(Steps.InstanceOf(job.Id));
            await client.ScheduleNewOrchestrationInstanceAsync(Steps.LabelMap, job, options, cancellation);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // The host refuses an id that is in use, which means that another instance was first.
            if (await GetStateAsync(job.Id, cancellation) == InstanceState.Unknown)
                throw;
        }
    }

    public async Task<InstanceState> GetStateAsync(string id, CancellationToken cancellation) =>
        await client.GetInstanceAsync(Steps.InstanceOf(id), cancellation) is not { } instance ? InstanceState.Unknown
        : EndStates.Contains(instance.RuntimeStatus) ? InstanceState.Ended
        : InstanceState.Alive;

    public Task PurgeAsync(DateTimeOffset before, CancellationToken cancellation) =>
        client.PurgeAllInstancesAsync(new PurgeInstancesFilter(DateTimeOffset.UnixEpoch, before, EndStates), cancellation);
}
