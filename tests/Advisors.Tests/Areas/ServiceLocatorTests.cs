using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Areas;
using MapLabel.Engine.Work;
using static MapLabel.Advisors.Tests.Areas.Shapes;

namespace MapLabel.Advisors.Tests.Areas;

/// <summary>The client against a scripted server. The real service is tested with the tool.</summary>
public class ServiceLocatorTests
{
    private const string Answer = """200 {"spots":[{"x":20,"y":10,"score":0.9}]}""";

    private static readonly Slot[] Tile = TileOf(SlotOf(Area(Rectangle), 1));

    [Fact]
    public async Task A_cold_start_is_waited_out()
    {
        using var server = new ScriptedServer("503 ", ScriptedServer.HangUp, "429 ", Answer);

        var advice = await server.Advisor(waitSeconds: 120).AdviseAsync(Tile, default);

        Assert.Equal(StageStatus.Ran, advice.Outcome.Status);
        Assert.Equal((20, 10), (advice.Hints[0].X, advice.Hints[0].Y));
        Assert.Equal(4, server.Requests.Count);
        Assert.All(server.Requests, request => Assert.Contains("Authorization: Bearer sesame", request));
    }

    [Fact]
    public async Task A_service_that_stays_down_degrades_the_stage_and_is_not_waited_for_twice()
    {
        using var server = new ScriptedServer("503 ");
        var advisor = server.Advisor(waitSeconds: 1);
        var first = await advisor.AdviseAsync(Tile, default);

        var second = advisor.AdviseAsync(Tile, default);

        Assert.True(second.IsCompleted);
        Assert.All([first, await second], advice =>
        {
            Assert.Equal((StageStatus.Degraded, 1), (advice.Outcome.Status, advice.Outcome.Counts["fallbacks"]));
            Assert.Empty(advice.Hints);
        });
    }

    [Theory]
    [InlineData("401 ", "MAPLABEL_AREA_KEY")]
    [InlineData("404 ", "404")]
    [InlineData("307 ", "307")]
    [InlineData("200 <html>", "reply")]
    [InlineData("""200 {"spots":[]}""", "reply")]
    public async Task What_waiting_cannot_mend_degrades_the_stage_at_once(string reply, string reason)
    {
        using var server = new ScriptedServer(reply);

        var outcome = (await server.Advisor(waitSeconds: 120).AdviseAsync(Tile, default)).Outcome;

        Assert.Equal(StageStatus.Degraded, outcome.Status);
        Assert.Contains(reason, outcome.Reason);
        Assert.DoesNotContain("sesame", outcome.Reason);
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task A_spot_outside_its_area_is_not_believed()
    {
        using var server = new ScriptedServer("""200 {"spots":[{"x":-5,"y":10,"score":1}]}""");

        var advice = await server.Advisor(waitSeconds: 120).AdviseAsync(Tile, default);

        Assert.Equal((StageStatus.Ran, 0), (advice.Outcome.Status, advice.Hints.Count));
    }

    [Fact]
    public async Task Canceling_ends_the_wait()
    {
        using var server = new ScriptedServer("503 ");
        using var cancel = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => server.Advisor(waitSeconds: 120).AdviseAsync(Tile, cancel.Token));
    }

    /// <summary>Gives its replies, each a status and a body, in turn, and then repeats the last.</summary>
    private sealed class ScriptedServer : IDisposable
    {
        public const string HangUp = "";

        private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

        public ScriptedServer(params string[] replies)
        {
            _listener.Start();
            _ = ServeAsync(replies);
        }

        public ConcurrentQueue<string> Requests { get; } = [];

        public AreaAdvisor Advisor(int waitSeconds) =>
            AreaAdvisor.For($"http://{_listener.LocalEndpoint}", name => name == "MAPLABEL_AREA_KEY" ? "sesame" : $"{waitSeconds}");

        public void Dispose() => _listener.Dispose();

        private async Task ServeAsync(string[] replies)
        {
            while (true)
            {
                using var client = await _listener.AcceptTcpClientAsync();
                var (request, buffer, read) = ("", new byte[4096], 1);
                while (!request.EndsWith('}') && read > 0)
                    request += Encoding.UTF8.GetString(buffer, 0, read = await client.GetStream().ReadAsync(buffer));
                var reply = replies[Math.Min(Requests.Count, replies.Length - 1)];
                Requests.Enqueue(request);
                if (reply == HangUp)
                    continue;

                var head =
                    $"HTTP/1.1 {reply[..3]} X\r\nLocation: /elsewhere\r\nConnection: close\r\nContent-Length: {reply.Length - 4}\r\n\r\n";
                await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(head + reply[4..]));
            }
        }
    }
}
