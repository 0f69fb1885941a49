using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Uploads;
using MapLabel.Workflow.Tests.Areas;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>The model stages and the schedule on both hosts, against servers on loopback.</summary>
public sealed class AdvisorTests
{
    [Theory]
    [InlineData(DurableHost.Serve)]
    [InlineData(DurableHost.Functions)]
    public async Task Both_model_stages_run_as_in_label_and_the_job_is_one_trace_with_its_metrics(DurableHost host)
    {
        var calls = 0;
        var collector = new Collector();
        await using var exports = await LoopbackServer.StartAsync(collector.TakeAsync);
        await using var areas = new RunningAreaService();
        await areas.InitializeAsync();
        await using var model = await LoopbackServer.StartAsync(async context =>
        {
            Interlocked.Increment(ref calls);
            var asksForPlace = (await new StreamReader(context.Request.Body).ReadToEndAsync()).Contains("Location (");
            await context.Response.WriteAsJsonAsync(ModelServer.Completion(asksForPlace ? """{"x": 130, "y": 110}""" : "{}"));
        });
        string[] advisors =
            ["--llm", model.Urls.Single(), "--llm-model", $"{Guid.NewGuid()}", "--llm-budget", "12", "--area-model", areas.Url];
        var key = $"MAPLABEL_AREA_KEY={RunningAreaService.Key}";
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.HostAsync(host, [.. advisors, key, .. Collector.Settings(exports.Urls.Single())]);
        const string Query = "name=map.geojson&zoom=10&tile-size=400&formats=geojson";

        var id = await serve.PostAsync(SampleMaps.Mixed(towns: 40), Query);

        var results = await serve.ResultsAsync(id);
        var firstCalls = calls;
        Assert.InRange(firstCalls, 1, 12);
        var stages = (await serve.Http.GetFromJsonAsync<JsonNode>($"api/maps/{id}/report.json"))["stages"].AsObject();
        Assert.All(stages, stage => Assert.True((string)stage.Value["status"] == "ran", stage.Value.ToString()));
        await AssertOneTraceAsync(collector, id);
        var tiles = (int)(await serve.StatusAsync(id))["tiles"]["total"];
        await Eventually.TrueAsync(() => collector.Points.Contains(("maplabel.tiles", tiles)));

        Assert.Equal(results, await serve.ResultsAsync(await serve.PostAsync(SampleMaps.Mixed(towns: 40), Query)));
        Assert.Equal(firstCalls, calls);
        Assert.Equal(results, await ResultFiles.OfLabelAsync(
            "map.geojson", SampleMaps.Mixed(towns: 40), [.. advisors, key, "--zoom", "10", "--tile-size", "400", "--formats", "geojson"]));

        await serve.EndOfAsync(await serve.PostAsync("{", "name=broken.geojson"), "failed");
        (string, long)[] expected =
            [(Metrics.FailedJobsName, 1), ("maplabel.jobs.ended", 2), ("maplabel.queue.jobs", 1), ("maplabel.queue.steps", 1)];
        await Eventually.TrueAsync(() => expected.All(collector.Points.Contains));
    }

    [Theory]
    [InlineData(DurableHost.Serve)]
    [InlineData(DurableHost.Functions)]
    public async Task The_schedule_labels_again_what_an_outage_degraded_until_it_is_whole_or_a_few_times(DurableHost host)
    {
        var modelIsBack = false;
        await using var model = await LoopbackServer.StartAsync(async context =>
        {
            var talksNonsense = (await new StreamReader(context.Request.Body).ReadToEndAsync()).Contains("Babel");
            context.Response.StatusCode = modelIsBack || talksNonsense ? 200 : 500;
            await context.Response.WriteAsJsonAsync(ModelServer.Completion(talksNonsense ? "I like maps." : """{"x": 130, "y": 110}"""));
        });
        await using var down = await LoopbackServer.StartAsync(context => Results.StatusCode(503).ExecuteAsync(context));
        await using var storage = await TestStorage.StartAsync();
        await storage.UploadAsync("maplabel.json", """{"zoom": 10, "formats": "geojson"}""");
        await storage.UploadAsync("babel.csv", "name,lon,lat\nBabel,10,50\n");
        await storage.UploadAsync("areas/maplabel.json", """{"zoom": 10, "formats": "geojson", "llm": "none"}""");
        await storage.UploadAsync("areas/map.geojson", SampleMaps.Mixed(towns: 5));
        await storage.UploadAsync("town.csv", "name,lon,lat\nAston,10,50\n");
        string[] advisors = ["--llm", model.Urls.Single(), "--area-model", down.Urls.Single(), "MAPLABEL_AREA_WAIT=0.5"];
        using var serve = await storage.HostAsync(host, [.. advisors, "--schedule", "*/2 * * * * *"]);

        await storage.NextResultsAsync("town.csv");
        modelIsBack = true;
        await Eventually.TrueAsync(
            async () => (int?)(await storage.LatestAsync("areas/map.geojson"))?["sequence"] == 1 + UploadIntake.MostRepeats);
        var passes = serve.SchedulePasses;
        await Eventually.TrueAsync(() => serve.SchedulePasses >= passes + 3);

        var jobs = (await serve.Http.GetFromJsonAsync<JsonNode>("api/maps"))["maps"].AsArray().ToLookup(job => (string)job["name"]);
        static bool IsDegraded(JsonNode job) => job["notes"].AsArray().Any(note => $"{note}".Contains("stage is degraded"));
        Assert.Equal(Enumerable.Repeat(true, 1 + UploadIntake.MostRepeats), jobs["areas/map.geojson"].Select(IsDegraded));
        Assert.Equal([false, true], jobs["town.csv"].Select(IsDegraded).Distinct());
        Assert.Single(jobs["town.csv"], job => !IsDegraded(job));
        Assert.Equal([true], jobs["babel.csv"].Select(IsDegraded));
        Assert.All(jobs["areas/map.geojson"], job => Assert.Equal(0, (int)job["leftOut"]));
    }

    private static async Task AssertOneTraceAsync(Collector collector, string id)
    {
        string[] ofOtherMaps =
        [
            Steps.StitchSeams, Steps.CutTiles, Steps.PlanArchive, Steps.MakePageSlots,
            Steps.ReadPiece, Steps.PlanReading, Steps.MergeShelves,
        ];
        string[] names = ["job", "run", "cell", "group", "block", .. Steps.Activities.Keys.Except(ofOtherMaps)];
        await Eventually.TrueAsync(() => names.All(name => collector.Spans.Any(span => span.Name == name && span.Trace == id)));

        var spans = collector.Spans.Where(span => names.Contains(span.Name)).ToList();
        Assert.All(spans, span => Assert.Equal(id, span.Trace));
        Assert.All(spans.Where(span => span.Name != "job"), span => Assert.Contains(spans, other => other.Id == span.Parent));
        var run = spans.Single(span => span.Name == "run");
        Assert.All(spans, span => Assert.InRange(span.Start, run.Start, run.End));
    }
}
