using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using MapLabel.Cli.Serving;
using MapLabel.Orchestrations.Blobs;

namespace MapLabel.Workflow.Tests.Support;

/// <summary>An empty account in an Azurite of its own.</summary>
internal sealed class TestStorage(LocalAzurite azurite, TempFolder data) : IAsyncDisposable
{
    // The first start installs Azurite, which need not happen in several tests at once.
    private static readonly SemaphoreSlim Starting = new(1);

    public string Connection => azurite.Connection;

    public IReadOnlyList<int> Ports => azurite.Ports;

    public BlobServiceClient Account { get; } = new(azurite.Connection);

    public Containers Containers => new(Account);

    public static async Task<TestStorage> StartAsync()
    {
        await Starting.WaitAsync();
        try
        {
            var data = new TempFolder();
            var storage = new TestStorage(await LocalAzurite.StartAsync(MapLabelTool.Cache, data.Path, usualPorts: false, default), data);
            await storage.Containers.CreateAsync(default);
            return storage;
        }
        finally
        {
            Starting.Release();
        }
    }

    public static Task<ServeProcess> HostOnAsync(DurableHost host, string connection, params string[] options) =>
        host == DurableHost.Serve
            ? ServeProcess.StartAsync(["--storage", connection, .. options])
            : FunctionsApp.StartAsync(connection, options);

    public Task<ServeProcess> HostAsync(DurableHost host, params string[] options) => HostOnAsync(host, Connection, options);

    public Task<ServeProcess> ServeAsync(params string[] options) => HostAsync(DurableHost.Serve, options);

    public Task UploadAsync(string name, string text) =>
        Containers.Uploads.GetBlobClient(name).UploadAsync(new BinaryData(text), overwrite: true);

    /// <summary>Null until the upload has results.</summary>
    public async Task<JsonNode> LatestAsync(string name) =>
        await Containers.Labeled.GetBlobClient($"{name}/latest.json").FindAsync(default) is { } blob ? JsonNode.Parse(blob.Content) : null;

    /// <summary>Waits for results of a job other than <paramref name="after"/>, and returns its id.</summary>
    public async Task<string> NextResultsAsync(string name, string after = null)
    {
        string id = null;
        await Eventually.TrueAsync(async () => (id = (string)(await LatestAsync(name))?["id"]) != after);
        return id;
    }

    public async ValueTask DisposeAsync()
    {
        await azurite.DisposeAsync();
        data.Dispose();
    }
}
