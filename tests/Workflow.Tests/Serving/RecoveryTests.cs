using System.Net;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class RecoveryTests
{
    // Enough blocks for a fault to strike in the middle.
    private const string Query = "name=map.geojson&zoom=13&tile-size=64&formats=geojson,svg";
    private static readonly string Map = SampleMaps.Mixed(towns: 2500);

    private static readonly Lazy<Task<SortedDictionary<string, string>>> Expected =
        new(() => ResultFiles.OfLabelAsync("map.geojson", Map, "--zoom", "13", "--tile-size", "64", "--formats", "geojson,svg"));

    /// <summary>Each story waits up to a minute for a dead worker's messages, so they wait side by side.</summary>
    [Fact]
    public Task On_both_hosts_a_job_survives_lost_workers_and_an_outage_and_one_that_kills_its_workers_fails_alone() => Task.WhenAll(
        Enum.GetValues<DurableHost>().SelectMany(
            host => new[] { KillAndRestartAsync(host), KillOneOfTwoAsync(host), CutStorageAsync(host), PoisonAsync(host) }));

    private static async Task KillAndRestartAsync(DurableHost host)
    {
        await using var storage = await TestStorage.StartAsync();
        using var first = await storage.HostAsync(host);
        var id = await first.PostAsync(Map, Query);
        await Eventually.TrueAsync(() => first.Ran(id, Steps.ResolveConflicts) >= 3);

        first.Kill();
        using var second = await storage.HostAsync(host);

        Assert.Equal(await Expected.Value, await second.ResultsAsync(id));
        Assert.Equal((0, 0), (first.Ran(id, Steps.Publish), second.Ran(id, Steps.ReadMap)));
    }

    private static async Task KillOneOfTwoAsync(DurableHost host)
    {
        await using var storage = await TestStorage.StartAsync();
        using var first = await storage.HostAsync(host, "--threads", "1");
        using var second = await storage.HostAsync(host, "--threads", "1");
        var id = await first.PostAsync(Map, Query);
        await Eventually.TrueAsync(() => first.Ran(id, Steps.ResolveConflicts) > 0 && second.Ran(id, Steps.ResolveConflicts) > 0);

        first.Kill();

        Assert.Equal(await Expected.Value, await second.ResultsAsync(id));
        Assert.Equal(0, first.Ran(id, Steps.Publish));
    }

    private static async Task CutStorageAsync(DurableHost host)
    {
        await using var storage = await TestStorage.StartAsync();
        using var link = new StorageLink(storage.Ports);
        using var serve = await TestStorage.HostOnAsync(host, link.Connection);
        var id = await serve.PostAsync(Map, Query);
        await Eventually.TrueAsync(() => serve.Ran(id, Steps.ResolveConflicts) >= 3);

        link.Cut();
        var health = await serve.Http.GetAsync("api/health");
        await Task.Delay(TimeSpan.FromSeconds(8));
        var publishedMeanwhile = serve.Ran(id, Steps.Publish);
        link.Mend();

        Assert.Equal((HttpStatusCode.ServiceUnavailable, 0), (health.StatusCode, publishedMeanwhile));
        Assert.Equal(await Expected.Value, await serve.ResultsAsync(id));
    }

    /// <summary>
    /// A worker dies whenever it asks the model about one town. Another job is asking at the first death, and must not be blamed for it.
    /// </summary>
    private static async Task PoisonAsync(DurableHost host)
    {
        var (bystanderAsks, firstDeath, fatalAsks) = (new TaskCompletionSource(), new TaskCompletionSource(), 0);
        await using var model = await LoopbackServer.StartAsync(async context =>
        {
            if ((await new StreamReader(context.Request.Body).ReadToEndAsync()).Contains("Fatal"))
            {
                Interlocked.Increment(ref fatalAsks);
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
            }

            bystanderAsks.TrySetResult();
            await firstDeath.Task;
            await context.Response.WriteAsJsonAsync(ModelServer.Completion("""{"x": 130, "y": 110}"""));
        });
        await using var storage = await TestStorage.StartAsync();
        Task<ServeProcess> StartAsync() =>
            storage.HostAsync(host, "--llm", model.Urls.Single(), "--guidelines", "none", "--max-deliveries", "2");
        static string Town(string name) => $"name,lon,lat\n{name},10,50\n";

        using var first = await StartAsync();
        var bystander = await first.PostAsync(Town("Harmless"), "name=a.csv&formats=geojson");
        await bystanderAsks.Task.WaitAsync(Eventually.Patience);
        var poison = await first.PostAsync(Town("Fatal"), "name=b.csv&formats=geojson");
        await Eventually.TrueAsync(() => fatalAsks == 1);
        first.Kill();
        firstDeath.SetResult();
        using var second = await StartAsync();
        await Eventually.TrueAsync(() => fatalAsks == 2);
        second.Kill();
        using var third = await StartAsync();

        var failed = await third.EndOfAsync(poison, "failed");
        Assert.Equal(("service", 2), ((string)failed["cause"], fatalAsks));
        Assert.StartsWith("The worker died 2 times in the step ProposeLabels of this map", (string)failed["error"]);
        Assert.Equal(1, (int)(await third.EndOfAsync(bystander))["labels"]);
    }
}
