using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using Microsoft.Extensions.Logging;

namespace MapLabel.Functions;

/// <summary>
/// Reads the app's settings. Storage is the host's own account, by connection string locally and by managed identity on Azure.
/// </summary>
internal sealed class AppSettings(Func<string, string?> environment)
{
    public const string Storage = "AzureWebJobsStorage";

    /// <summary>As in host.json.</summary>
    public const string Hub = "MapLabelFunctions";

    public string? Insights => Read("APPLICATIONINSIGHTS_CONNECTION_STRING");

    public string? Collector => environment("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 } address ? address : null;

    /// <summary>Built only where the settings ask for it, since it calls a metadata address.</summary>
    public TokenCredential? Identity => Read($"{Storage}__credential") != "managedidentity" ? null : new ManagedIdentityCredential(
        Read($"{Storage}__clientId") is { } client ? ManagedIdentityId.FromUserAssignedClientId(client) : ManagedIdentityId.SystemAssigned);

    public MapService CreateService(ILoggerFactory logging) => new(
        Connect(),
        ServiceSettings.Table.FromEnvironment(new(), environment),
        HostSettings.Table.FromEnvironment(new(), environment),
        logging);

    public QueueServiceClient? ConnectQueues() =>
        Read(Storage) is { } connection ? new(connection)
        : Read($"{Storage}__queueServiceUri") is { } address && Identity is { } identity ? new(new Uri(address), identity)
        : null;

    private BlobServiceClient Connect() =>
        Read(Storage) is { } connection ? new(connection, Containers.ClientOptions)
        : Read($"{Storage}__blobServiceUri") is { } address && Identity is { } identity
            ? new(new Uri(address), identity, Containers.ClientOptions)
        : throw new InvalidOperationException($"Set {Storage}, or {Storage}__blobServiceUri with {Storage}__credential=managedidentity.");

    private string? Read(string name) => environment(name) is { Length: > 0 } value ? value : null;
}
