using System.Net;
using System.Net.Sockets;
using System.Text;
using MapLabel.Cli.Serving;

namespace MapLabel.Benchmarks.Service;

internal enum LinkFault
{
    /// <summary>Storage is busy, and does nothing.</summary>
    Refusal,

    /// <summary>Storage does the work, and its answer is lost.</summary>
    LostAnswer,

    /// <summary>Storage does the work, and says after some seconds that it has timed out.</summary>
    TimeOut,
}

/// <summary>Relays connections to the benchmark's own Azurite, and spoils some of its requests for a while when told to.</summary>
internal sealed class FaultyLink : IDisposable
{
    private static readonly TimeSpan TimeOut = TimeSpan.FromSeconds(5);

    private readonly List<TcpListener> listeners = [];
    private volatile Spell spell = new(LinkFault.Refusal, Share: 0, DateTime.MinValue);
    private int spoiled;

    public FaultyLink(IReadOnlyList<int> ports)
    {
        foreach (var port in ports)
        {
            listeners.Add(new TcpListener(IPAddress.Loopback, 0));
            listeners[^1].Start();
            _ = AcceptAsync(listeners[^1], port);
        }
    }

    public string Connection => LocalAzurite.ConnectionTo([.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)]);

    public int SpoiledRequests => spoiled;

    public void Spoil(LinkFault fault, double share, TimeSpan time) => spell = new(fault, share, DateTime.UtcNow + time);

    public void Dispose() => listeners.ForEach(listener => listener.Dispose());

    private static byte[] Error(int status, string code) =>
        Encoding.ASCII.GetBytes($"HTTP/1.1 {status} {code}\r\nx-ms-error-code: {code}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");

    private async Task AcceptAsync(TcpListener listener, int port)
    {
        while (true)
            _ = RelayAsync(await listener.AcceptTcpClientAsync(), port);
    }

    private async Task RelayAsync(TcpClient caller, int port)
    {
        using (caller)
        using (var azurite = new TcpClient { NoDelay = caller.NoDelay = true })
        {
            await azurite.ConnectAsync(IPAddress.Loopback, port);
            var (near, far) = (caller.GetStream(), azurite.GetStream());
            await Task.WhenAny(PumpAsync(near, far, near, isAnswer: false), PumpAsync(far, near, near, isAnswer: true));
        }
    }

    private async Task PumpAsync(Stream source, Stream target, Stream caller, bool isAnswer)
    {
        var buffer = new byte[1 << 16];
        while (await source.ReadAsync(buffer) is > 0 and var count)
        {
            var (fault, share, end) = spell;
            if (DateTime.UtcNow > end || isAnswer == (fault == LinkFault.Refusal) || Random.Shared.NextDouble() >= share)
            {
                await target.WriteAsync(buffer.AsMemory(0, count));
                continue;
            }

            Interlocked.Increment(ref spoiled);
            if (fault == LinkFault.Refusal)
                await caller.WriteAsync(Error(503, "ServerBusy"));
            if (fault == LinkFault.TimeOut)
                await Task.Delay(TimeOut);

            // In the middle of an answer, the connection can only break.
            if (fault == LinkFault.TimeOut && buffer.AsSpan().StartsWith("HTTP/1.1"u8))
                await caller.WriteAsync(Error(500, "OperationTimedOut"));
            return;
        }
    }

    private sealed record Spell(LinkFault Fault, double Share, DateTime End);
}
