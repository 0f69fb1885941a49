using System.Net;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class RecoveryTests
{
    // Enough blocks for a fault to strike in the middle.
    private const string Query = "name=map.geojson&zoom=13&tile-size=64&formats=geojson,svg";
    private static readonly string Map = SampleMaps.Mixed(towns: 2500);

    private static readonly Lazy<Task<SortedDictionary<string, string>>> Expected =
        new(() => ResultFiles.OfLabelAsync("map.geojson", Map, "--zoom", "13", "--tile-size", "64", "--formats", "geojson,svg"));

    /// <summary>Each story waits half a minute for a dead worker's messages, so they wait side by side.</summary>
    [Fact]
    public Task A_job_survives_a_restart_the_loss_of_one_of_two_workers_and_an_outage() =>
        Task.WhenAll(KillAndRestartAsync(), KillOneOfTwoAsync(), CutStorageAsync());

    private static async Task KillAndRestartAsync()
    {
        await using var storage = await TestStorage.StartAsync();
        using var first = await storage.ServeAsync();
        var id = await first.PostAsync(Map, Query);
        await Eventually.TrueAsync(() => first.Ran(id, Steps.ResolveConflicts) >= 3);

        first.Kill();
        using var second = await storage.ServeAsync();

        Assert.Equal(await Expected.Value, await second.ResultsAsync(id));
        Assert.Equal((0, 0), (first.Ran(id, Steps.Publish), second.Ran(id, Steps.ReadMap)));
    }

    private static async Task KillOneOfTwoAsync()
    {
        await using var storage = await TestStorage.StartAsync();
        using var first = await storage.ServeAsync("--threads", "1");
        using var second = await storage.ServeAsync("--threads", "1");
        var id = await first.PostAsync(Map, Query);
        await Eventually.TrueAsync(() => first.Ran(id, Steps.ResolveConflicts) > 0 && second.Ran(id, Steps.ResolveConflicts) > 0);

        first.Kill();

        Assert.Equal(await Expected.Value, await second.ResultsAsync(id));
        Assert.Equal(0, first.Ran(id, Steps.Publish));
    }

    private static async Task CutStorageAsync()
    {
        await using var storage = await TestStorage.StartAsync();
        using var link = new StorageLink(storage.Ports);
        using var serve = await ServeProcess.StartAsync("--storage", link.Connection);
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
}
