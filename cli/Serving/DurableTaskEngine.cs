using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.Exceptions;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.Logging;
using TaskActivity = DurableTask.Core.TaskActivity;

namespace MapLabel.Cli.Serving;

/// <summary>The Durable Task Framework on Azure Storage: the engine under Durable Functions, without the Functions host.</summary>
internal sealed class DurableTaskEngine : IJobEngine, IAsyncDisposable
{
    public const string Hub = "maplabel";

    private static readonly OrchestrationStatus[] EndStates =
        [OrchestrationStatus.Completed, OrchestrationStatus.Failed, OrchestrationStatus.Terminated];

    private readonly AzureStorageOrchestrationService storage;
    private readonly TaskHubClient client;
    private readonly ILoggerFactory logging;
    private readonly CancellationTokenSource stopping = new();
    private TaskHubWorker? worker;

    public DurableTaskEngine(string connection, int threads, ILoggerFactory logging)
    {
        this.logging = logging;
        storage = new AzureStorageOrchestrationService(new AzureStorageOrchestrationServiceSettings
        {
            StorageAccountClientProvider = new StorageAccountClientProvider(connection),
            TaskHubName = Hub,
            WorkerId = $"{Environment.MachineName}-{Guid.NewGuid():N}",
            LoggerFactory = logging,
            PartitionCount = 2,

            // Each activity holds a cell or a block, so this bounds memory. Those beyond the threads wait for storage or a model.
            MaxConcurrentTaskActivityWorkItems = threads + 2,
            MaxConcurrentTaskOrchestrationWorkItems = 16,

            // A dead worker's messages return after this time. At 10 s, live workers lose theirs too.
            ControlQueueVisibilityTimeout = TimeSpan.FromSeconds(30),
            WorkItemQueueVisibilityTimeout = TimeSpan.FromSeconds(30),
            LeaseInterval = TimeSpan.FromSeconds(10),
            LeaseRenewInterval = TimeSpan.FromSeconds(2),
            LeaseAcquireInterval = TimeSpan.FromSeconds(2),
            MaxQueuePollingInterval = TimeSpan.FromMilliseconds(400),
            UseTablePartitionManagement = true,
            UseAppLease = false,
            ThrowExceptionOnInvalidDedupeStatus = true,
        });
        client = new TaskHubClient(storage, new SharedJson(), logging);
    }

    public Task CreateAsync() => storage.CreateIfNotExistsAsync();

    /// <summary>Without this call, the engine is only a client.</summary>
    public Task StartWorkingAsync(ActivityRunner runner)
    {
        var shims = new DurableTaskShimFactory(null, logging);
        worker = new TaskHubWorker(storage, logging) { ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails };
        foreach (var (name, orchestrator) in Steps.Orchestrators)
            worker.AddTaskOrchestrations(new Creator<TaskOrchestration>(name, () => shims.CreateOrchestration(name, orchestrator)));

        foreach (var (name, activity) in Steps.Activities)
            Add(name, new Activity(
                activity.InputType, activity.OutputType, input => runner.RunAsync(name, (IJobStep)input, stopping.Token)));

        Add(Steps.RecordFailure, new Activity(typeof(Failure), typeof(object), async input =>
        {
            await runner.RecordFailureAsync((Failure)input, stopping.Token);
            return "";
        }));
        foreach (var name in Steps.RetiredOrchestrators)
            worker.AddTaskOrchestrations(new Creator<TaskOrchestration>(name, () => shims.CreateOrchestration(name, new Retired())));
        foreach (var name in Steps.RetiredActivities)
            Add(name, new Activity(typeof(object), typeof(object), _ => Task.FromResult<object>("")));
        return worker.StartAsync();

        void Add(string name, Activity activity) =>
            worker.AddTaskActivities(new Creator<TaskActivity>(name, () => shims.CreateActivity(name, activity)));
    }

    public async Task StartAsync(Job job, CancellationToken cancellation)
    {
        try
        {
            var instance = Steps.InstanceOf(job.Id);
            await client.CreateOrchestrationInstanceAsync(Steps.LabelMap, "", instance, job, null, Enum.GetValues<OrchestrationStatus>());
        }
        catch (OrchestrationAlreadyExistsException)
        {
            // Another process was first.
        }
    }

    public async Task<InstanceState> GetStateAsync(string id, CancellationToken cancellation) =>
        await client.GetOrchestrationStateAsync(Steps.InstanceOf(id)) is not { } state ? InstanceState.Unknown
        : EndStates.Contains(state.OrchestrationStatus) ? InstanceState.Ended
        : InstanceState.Alive;

    public Task PurgeAsync(DateTimeOffset before, CancellationToken cancellation) =>
        storage.PurgeInstanceHistoryAsync(DateTime.UnixEpoch, before.UtcDateTime, EndStates);

    /// <summary>Running activities are interrupted, and go back to the queue for this or another worker.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        if (worker is not null)
            await worker.StopAsync().WaitAsync(TimeSpan.FromSeconds(8)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<T> create;

        public Creator(string name, Func<T> create) => (Name, Version, this.create) = (name, "", create);

        public override T Create() => create();
    }

    /// <summary>Without one, the engine would offer an older release's messages again for ever.</summary>
    private sealed class Retired : TaskOrchestrator<object, string>
    {
        public override Task<string> RunAsync(TaskOrchestrationContext context, object input) => Task.FromResult("");
    }

    private sealed record Activity(Type InputType, Type OutputType, Func<object, Task<object>> Run) : ITaskActivity
    {
        public async Task<object?> RunAsync(TaskActivityContext context, object? input) => await Run(input!);
    }

    /// <summary>Writes a job's input as the orchestrators read it.</summary>
    private sealed class SharedJson : DurableTask.Core.Serializing.DataConverter
    {
        public override string Serialize(object value) => System.Text.Json.JsonSerializer.Serialize(value);

        public override string Serialize(object value, bool formatted) => Serialize(value);

        public override object? Deserialize(string data, Type objectType) => System.Text.Json.JsonSerializer.Deserialize(data, objectType);
    }
}
