using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class ServeCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--urls", "http://0.0.0.0:0", "MAPLABEL_API_KEY")]
    [InlineData("--urls", "http://*:0", "MAPLABEL_API_KEY")]
    [InlineData("--urls", "http://127.0.0.1:0;http://[::]:0", "MAPLABEL_API_KEY")]
    [InlineData("--schedule", "daily", "--schedule")]
    [InlineData("--storage", "nonsense", "--storage")]
    public async Task An_open_address_without_a_key_and_other_bad_settings_exit_2(string option, string value, string expected)
    {
        var result = await MapLabelTool.RunAsync("serve", option, value, "--data", folder.Path);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
    }

    [Fact]
    public async Task Without_storage_it_runs_its_own_Azurite_keeps_its_jobs_and_wants_its_key()
    {
        const string Key = "a key of this test";
        string[] options = ["--data", folder.Path, $"MAPLABEL_API_KEY={Key}", "MAPLABEL_SCHEDULE=*/2 * * * * *"];
        using var first = await ServeProcess.StartAsync(options);
        Assert.Equal(HttpStatusCode.OK, (await first.Http.GetAsync("api/health")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await first.Http.GetAsync("api/maps?code=wrong")).StatusCode);
        var id = await first.PostAsync(SampleMaps.Towns(5), $"formats=geojson&code={Key}");
        first.Http.DefaultRequestHeaders.Add("x-functions-key", Key);
        var results = await first.ResultsAsync(id);
        await Eventually.TrueAsync(() => first.Events(6).Count() >= 2);

        Assert.Equal(0, await first.StopAsync());

        using var second = await ServeProcess.StartAsync(options);
        second.Http.DefaultRequestHeaders.Add("x-functions-key", Key);
        Assert.Equal(results, await second.ResultsAsync(id));
        Assert.DoesNotContain(first.Log, line => line.Contains(Key, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Every_advisor_runs_on_the_durable_engine_as_in_label_and_each_stage_has_a_span()
    {
        var calls = 0;
        var spans = new ConcurrentQueue<string>();
        await using var mocks = await LoopbackServer.StartAsync(async context =>
        {
            var body = await new StreamReader(context.Request.Body, Encoding.Latin1).ReadToEndAsync();
            if (context.Request.Path == "/v1/traces")
                spans.Enqueue(body);
            if (context.Request.Path != "/v1/chat/completions")
                return;

            Interlocked.Increment(ref calls);
            var message = new { role = "assistant", content = body.Contains("Location (") ? """{"x": 130, "y": 110}""" : "{}" };
            var usage = new { prompt_tokens = 100, completion_tokens = 7, total_tokens = 107 };
            await context.Response.WriteAsJsonAsync(
                new { id = "1", created = 1, model = "m", usage, choices = new[] { new { index = 0, finish_reason = "stop", message } } });
        });
        string[] model = ["--llm", $"{mocks.Urls.Single()}/v1", "--llm-model", $"{Guid.NewGuid()}", "--llm-budget", "12"];
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync(
            [.. model, $"OTEL_EXPORTER_OTLP_ENDPOINT={mocks.Urls.Single()}", "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
                "OTEL_BSP_SCHEDULE_DELAY=200"]);
        const string Query = "name=map.geojson&zoom=10&tile-size=400&formats=geojson";

        var id = await serve.PostAsync(SampleMaps.Mixed(towns: 40), Query);

        var results = await serve.ResultsAsync(id);
        var firstCalls = calls;
        Assert.InRange(firstCalls, 1, 12);
        var stages = (await serve.Http.GetFromJsonAsync<JsonNode>($"api/maps/{id}/report.json"))["stages"].AsObject();
        Assert.All(stages, stage => Assert.True((string)stage.Value["status"] == "ran", stage.Value.ToString()));
        Assert.Contains(stages["proposals"]["work"].AsObject(), count => count.Key.Contains("Tokens") && (long)count.Value > 0);

        Assert.Equal(results, await serve.ResultsAsync(await serve.PostAsync(SampleMaps.Mixed(towns: 40), Query)));
        Assert.Equal(firstCalls, calls);
        Assert.Equal(results, await ResultFiles.OfLabelAsync(
            "map.geojson", SampleMaps.Mixed(towns: 40), [.. model, "--zoom", "10", "--tile-size", "400", "--formats", "geojson"]));

        // In the exported bytes, a span's name is field 5 and follows its length.
        string[] names = ["job", "cell", "block", .. Steps.Activities.Keys.Except([Steps.StitchSeams, Steps.CutTiles, Steps.PlanArchive])];
        await Eventually.TrueAsync(
            () => names.All(name => spans.Any(export => export.Contains($"*{(char)name.Length}{name}", StringComparison.Ordinal))));
    }

    [Fact]
    public async Task A_dead_area_service_degrades_its_stage_and_the_job_completes()
    {
        await using var down = await LoopbackServer.StartAsync(context => Results.StatusCode(503).ExecuteAsync(context));
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync($"MAPLABEL_AREA_MODEL={down.Urls.Single()}", "MAPLABEL_AREA_WAIT=1");

        var job = await serve.EndOfAsync(await serve.PostAsync(SampleMaps.Mixed(towns: 5), "zoom=10&formats=geojson"));

        Assert.Contains(
            job["notes"].AsArray().GetValues<string>(), note => note.StartsWith("The areas stage is degraded", StringComparison.Ordinal));
        Assert.Equal(0, (int)job["leftOut"]);
    }
}
