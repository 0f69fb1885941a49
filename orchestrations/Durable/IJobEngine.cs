using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Durable;

internal enum InstanceState { Unknown, Alive, Ended }

/// <summary>The durable engine's client: Durable Functions on Azure, and the Durable Task Framework in <c>maplabel serve</c>.</summary>
internal interface IJobEngine
{
    /// <summary>Starts the map's orchestration under <see cref="Steps.InstanceOf"/>, unless it is running already.</summary>
    Task StartAsync(Job job, CancellationToken cancellation);

    Task<InstanceState> GetStateAsync(string id, CancellationToken cancellation);

    /// <summary>Deletes the histories of ended orchestrations that were created before this time.</summary>
    Task PurgeAsync(DateTimeOffset before, CancellationToken cancellation);
}
