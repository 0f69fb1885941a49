using System.CommandLine;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Guidelines;
using MapLabel.Cli.Home;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace MapLabel.Cli.Serving;

internal sealed class ServeCommand : Command
{
    public const string DefaultUrl = "http://127.0.0.1:7071";

    private readonly Option<string> storage = new("--storage")
    {
        Description = "An Azure Storage connection string, also read from MAPLABEL_STORAGE. Default: a local Azurite.",
        HelpName = "CONNECTION",
    };

    private readonly Option<string> urls = new("--urls")
    {
        Description = $"Where to listen. Any address but loopback needs {AccessGuard.KeyVariable}. Default: {DefaultUrl}",
        HelpName = "URL",
    };

    private readonly Option<string> data = new("--data") { Description = "Where the local Azurite keeps its data.", HelpName = "DIR" };
    private readonly SettingOptions<ServiceSettings> service;
    private readonly SettingOptions<HostSettings> host;

    private ServeCommand()
        : base("serve", "Label posted and uploaded maps as durable jobs. A setting such as --llm is also read from MAPLABEL_LLM.")
    {
        Options.Add(storage);
        Options.Add(urls);
        Options.Add(data);
        service = new SettingOptions<ServiceSettings>(this, ServiceSettings.Table);
        host = new SettingOptions<HostSettings>(this, HostSettings.Table);
        SetAction(RunAsync);
    }

    public static Command Create() => new ServeCommand().WithExample(
        "maplabel serve", "maplabel serve --storage UseDevelopmentStorage=true --urls http://127.0.0.1:7072");

    private static BlobServiceClient Connect(string connection)
    {
        try
        {
            return new BlobServiceClient(connection, Containers.ClientOptions);
        }
        catch (Exception malformed) when (malformed is FormatException or ArgumentException)
        {
            throw new InputException("--storage: this is not a connection string of Azure Storage.");
        }
    }

    private static async Task ServeAsync(
        WebApplication app, MapService service, string connection, Task storageEnded, CancellationToken cancellation)
    {
        await using var engine = new DurableTaskEngine(connection, service.Host.Threads, app.Services.GetRequiredService<ILoggerFactory>());
        try
        {
            await service.Containers.CreateAsync(cancellation);
            await engine.CreateAsync().WaitAsync(cancellation);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            throw new CommandFailedException($"The storage account cannot be used. {Faults.Describe(exception)}", exception);
        }

        Metrics.WatchQueues(service.Records, new QueueServiceClient(connection), DurableTaskEngine.Hub);
        app.MapApi(service, engine);
        app.MapHomePage(service, engine, AccessGuard.ConfiguredKey);
        await app.StartAsync(cancellation);
        await engine.StartWorkingAsync(new ActivityRunner(service));
        await Console.Error.WriteLineAsync($"Listening on {string.Join(" and ", app.Urls)}");

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var triggers = new Triggers(service, engine);
        var ended = await Task.WhenAny(triggers.WatchUploadsAsync(stop.Token), triggers.KeepScheduleAsync(stop.Token), storageEnded);
        await stop.CancelAsync();
        await app.StopAsync(CancellationToken.None);
        if (!cancellation.IsCancellationRequested)
        {
            await ended;
            throw new CommandFailedException("Azurite has stopped. Start the service again, and its jobs will go on.");
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (serviceSettings, hostSettings) = ReadSettings(parsed);
        var guard = new AccessGuard(AccessGuard.ConfiguredKey);
        var addresses = (parsed.GetValue(urls) ?? DefaultUrl).Split(';', StringSplitOptions.TrimEntries);
        Array.ForEach(addresses, guard.CheckAddress);

        // Solvers keep their threads busy, and leases must still be renewed in time.
        ThreadPool.GetMinThreads(out var least, out var forIo);
        ThreadPool.SetMinThreads(Math.Max(least, hostSettings.Threads + 8), forIo);

        var given = parsed.GetValue(storage) ?? Environment.GetEnvironmentVariable("MAPLABEL_STORAGE");
        var folder = Path.GetFullPath(parsed.GetValue(data) ?? Path.Combine(ToolFolders.Cache, "storage"));
        await using var azurite = given is null
            ? await LocalAzurite.StartAsync(ToolFolders.Cache, folder, usualPorts: true, cancellation)
            : null;
        if (azurite is not null)
            await Console.Error.WriteLineAsync(
                $"Azurite has its blobs at {LocalAzurite.Endpoint(azurite.Ports[0])} and its data in {folder}");

        var connection = given ?? azurite!.Connection;
        await using var app = WebServer.Create(addresses, guard);
        var maps = new MapService(Connect(connection), serviceSettings, hostSettings, app.Services.GetRequiredService<ILoggerFactory>());
        await ServeAsync(app, maps, connection, azurite?.WaitForExitAsync(cancellation) ?? Task.Delay(-1, cancellation), cancellation);
    }

    private (ServiceSettings Service, HostSettings Host) ReadSettings(ParseResult parsed)
    {
        var serviceSettings = service.Read(parsed, ServiceSettings.Table.FromEnvironment(new(), Environment.GetEnvironmentVariable));
        var hostSettings = host.Read(parsed, HostSettings.Table.FromEnvironment(new(), Environment.GetEnvironmentVariable));

        // A mistake shows now, and not in every job.
        Triggers.ParseSchedule(serviceSettings.Schedule);
        AreaAdvisor.For(hostSettings.AreaModel);
        using var guidelines = new GuidelineAdvisor(hostSettings.Guidelines, hostSettings.Language, new DiskAdviceStore(ToolFolders.Cache));
        guidelines.Validate();
        return (serviceSettings, hostSettings);
    }
}
