using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>One Azurite for a class whose tests each keep to a job of their own.</summary>
public sealed class EmptyAccount : IAsyncLifetime
{
    internal TestStorage Storage { get; private set; }

    public async ValueTask InitializeAsync() => Storage = await TestStorage.StartAsync();

    public ValueTask DisposeAsync() => Storage.DisposeAsync();
}
