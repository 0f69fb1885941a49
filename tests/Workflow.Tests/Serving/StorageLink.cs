using System.Net;
using System.Net.Sockets;
using MapLabel.Cli.Serving;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>Relays connections to a test's Azurite, and can drop them all for a while.</summary>
internal sealed class StorageLink : IDisposable
{
    private readonly List<TcpListener> listeners = [];
    private volatile CancellationTokenSource up = new();

    public StorageLink(IReadOnlyList<int> ports)
    {
        foreach (var port in ports)
        {
            listeners.Add(new TcpListener(IPAddress.Loopback, 0));
            listeners[^1].Start();
            _ = AcceptAsync(listeners[^1], port);
        }
    }

    public string Connection => LocalAzurite.ConnectionTo([.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)]);

    public void Cut() => up.Cancel();

    public void Mend() => up = new();

    public void Dispose()
    {
        Cut();
        listeners.ForEach(listener => listener.Dispose());
    }

    private async Task AcceptAsync(TcpListener listener, int port)
    {
        while (true)
            _ = RelayAsync(await listener.AcceptTcpClientAsync(), port, up.Token);
    }

    private static async Task RelayAsync(TcpClient caller, int port, CancellationToken cut)
    {
        using (caller)
        using (var azurite = new TcpClient { NoDelay = caller.NoDelay = true })
        {
            await azurite.ConnectAsync(IPAddress.Loopback, port, cut);
            await Task.WhenAny(
                caller.GetStream().CopyToAsync(azurite.GetStream(), cut), azurite.GetStream().CopyToAsync(caller.GetStream(), cut));
        }
    }
}
