using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace MapLabel.Orchestrations.Direct;

/// <summary>Runs an orchestrator as plain code: no history, no replay and no retries. Exceptions pass through as they are.</summary>
internal sealed class DirectContext(string name, object? input, Func<string, IJobStep, Task<object>> runActivity) : TaskOrchestrationContext
{
    public override TaskName Name => name;

    public override string InstanceId => name;

    public override ParentOrchestrationInstance? Parent => null;

    public override DateTime CurrentUtcDateTime => DateTime.UtcNow;

    public override bool IsReplaying => false;

    protected override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    public override T GetInput<T>() => (T)input!;

    public override async Task<TResult> CallActivityAsync<TResult>(TaskName name, object? input = null, TaskOptions? options = null) =>
        (TResult)await runActivity(name.Name, (IJobStep)input!);

    public override async Task<TResult> CallSubOrchestratorAsync<TResult>(
        TaskName orchestratorName, object? input = null, TaskOptions? options = null) =>
        (TResult)(await Steps.Orchestrators[orchestratorName.Name].RunAsync(
            new DirectContext(orchestratorName.Name, input, runActivity), input))!;

    public override Guid NewGuid() => Guid.NewGuid();

    public override Task CreateTimer(DateTime fireAt, CancellationToken cancellationToken) => throw OnlyDurable();

    public override Task<T> WaitForExternalEvent<T>(string eventName, CancellationToken cancellationToken = default) => throw OnlyDurable();

    public override void SendEvent(string instanceId, string eventName, object payload) => throw OnlyDurable();

    public override void SetCustomStatus(object? customStatus) => throw OnlyDurable();

    public override void ContinueAsNew(object? newInput = null, bool preserveUnprocessedEvents = true) => throw OnlyDurable();

    private static NotSupportedException OnlyDurable() => new("The direct host runs only activities and sub-orchestrations.");
}
