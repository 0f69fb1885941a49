using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Serving;

public abstract class RunningService(DurableHost host) : IAsyncLifetime
{
    public const int MaxUploadBytes = 500_000;
    public const int TilesInFlight = 4;

    public string Hub => host == DurableHost.Serve ? "maplabel" : "MapLabelFunctions";

    internal TestStorage Storage { get; private set; }

    internal ServeProcess Serve { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Storage = await TestStorage.StartAsync();
        Serve = await Storage.HostAsync(
            host, "--max-upload-bytes", $"{MaxUploadBytes}", "--max-waiting-jobs", "2", "--tiles-in-flight", $"{TilesInFlight}");
    }

    public async ValueTask DisposeAsync()
    {
        Serve?.Dispose();
        await Storage.DisposeAsync();
        GC.SuppressFinalize(this);
    }
}

public sealed class RunningServe() : RunningService(DurableHost.Serve);

public sealed class RunningFunctions() : RunningService(DurableHost.Functions);
