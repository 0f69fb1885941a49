using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Browser.Tests.Home;

/// <summary>One real <c>maplabel serve</c> on an Azurite, for the tests of a class.</summary>
public sealed class Service : IAsyncLifetime
{
    internal TestStorage Storage { get; private set; }

    internal ServeProcess Serve { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Storage = await TestStorage.StartAsync();
        Serve = await Storage.ServeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        Serve?.Dispose();
        await (Storage?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
