using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Rendering.Viewer;
using MapLabel.Workflow.Tests.Series;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>What both hosts must do alike.</summary>
public abstract class RouteTests(RunningService service)
{
    private protected ServeProcess Serve => service.Serve;

    [Fact]
    public async Task A_posted_map_gets_the_same_bytes_as_label_and_is_served_in_a_sandbox()
    {
        const string Formats = "geojson,svg,png,pdf,html";
        var id = await Serve.PostAsync(SampleMaps.Mixed(), $"name=map.geojson&zoom=10&tile-size=400&seed=5&formats={Formats}");

        var expected = await ResultFiles.OfLabelAsync(
            "map.geojson", SampleMaps.Mixed(), "--zoom", "10", "--tile-size", "400", "--seed", "5", "--formats", Formats);
        Assert.Equal(expected, await Serve.ResultsAsync(id));
        var tiles = (await Serve.StatusAsync(id))["tiles"];
        Assert.Equal((4, 4), ((int)tiles["done"], (int)tiles["total"]));

        using var page = await Serve.Http.GetAsync($"api/maps/{id}/index.html");
        Assert.Equal("text/html", page.Content.Headers.ContentType.MediaType);
        Assert.StartsWith("sandbox", page.Headers.GetValues("Content-Security-Policy").Single());
        using var visit = new HttpRequestMessage(HttpMethod.Get, $"api/maps/{id}/index.html");
        visit.Headers.Add("Accept", "text/html");
        Assert.Equal(ViewerFrame.Page, await (await Serve.Http.SendAsync(visit)).Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.NotFound, (await Serve.Http.GetAsync($"api/maps/{id}/input")).StatusCode);
        Assert.Equal(HttpStatusCode.Conflict, (await Serve.Http.DeleteAsync($"api/maps/{id}")).StatusCode);
    }

    [Fact]
    public async Task A_series_with_its_index_gets_the_same_bytes_as_label()
    {
        var id = await Serve.PostAsync(
            AtlasTown.Json(),
            "name=town.geojson&crs=32635&paper=A6&scale=5000&series=true&index=true&formats=geojson,svg");

        var expected = await ResultFiles.OfLabelAsync(
            "town.geojson", AtlasTown.Json(), [.. AtlasTown.Options, "--index", "--formats", "geojson,svg"]);
        Assert.Contains("page-5.svg", expected.Keys);
        Assert.Equal(expected, await Serve.ResultsAsync(id));
        using var index = await Serve.Http.GetAsync($"api/maps/{id}/index.csv");
        Assert.Equal("text/csv", index.Content.Headers.ContentType.MediaType);
    }

    [Fact]
    public async Task An_upload_with_settings_beside_it_gets_the_same_bytes_as_label_and_is_not_altered()
    {
        const string Name = "north shore/tówns #1.geojson";
        using var folder = new TempFolder();
        var style = folder.Write("style.json", """{"fontSize": 9}""");
        await service.Storage.UploadAsync(
            "north shore/maplabel.json", """{"zoom": 10, "formats": ["geojson", "png"], "style": {"fontSize": 9}}""");
        await service.Storage.UploadAsync(Name, SampleMaps.Towns(200));
        var upload = service.Storage.Containers.Uploads.GetBlobClient(Name);
        var version = (await upload.GetPropertiesAsync()).Value.ETag;

        var id = await service.Storage.NextResultsAsync(Name);

        var latest = await service.Storage.LatestAsync(Name);
        Assert.Equal($"{Name}/{id}/", (string)latest["path"]);
        var stored = new SortedDictionary<string, string>();
        foreach (var file in latest["files"].AsArray().GetValues<string>())
            stored[file] = ResultFiles.Hash(
                (await service.Storage.Containers.Labeled.GetBlobClient($"{Name}/{id}/{file}").FindAsync(default)).Content.ToArray());
        Assert.Equal(await ResultFiles.OfLabelAsync(
            "tówns #1.geojson", SampleMaps.Towns(200), "--zoom", "10", "--formats", "geojson,png", "--style", style), stored);
        Assert.Equal(version, (await upload.GetPropertiesAsync()).Value.ETag);
    }

    [Fact]
    public async Task A_bad_upload_fails_once_and_leaves_a_readable_record()
    {
        await service.Storage.UploadAsync("broken.geojson", SampleMaps.Towns(5)[..^30]);

        var labeled = service.Storage.Containers.Labeled;
        await Eventually.TrueAsync(async () => await labeled.Under("broken.geojson/", default).AnyAsync());

        var blob = await labeled.Under("broken.geojson/", default).SingleAsync();
        var failure = JsonNode.Parse((await labeled.GetBlobClient(blob.Name).FindAsync(default)).Content);
        Assert.Equal($"broken.geojson/{failure["id"]}/failure.json", blob.Name);
        Assert.Equal("input", (string)failure["cause"]);
        Assert.StartsWith("broken.geojson", (string)failure["error"]);

        var listed = (await Serve.Http.GetFromJsonAsync<JsonNode>("api/maps"))["maps"][0];
        Assert.Equal(("broken.geojson", "failed", (string)failure["error"]), (
            (string)listed["name"], (string)listed["status"], (string)listed["error"]));
        Assert.Equal(1, await ScheduledCountAsync((string)failure["id"], Steps.ReadMap));
    }

    [Fact]
    public async Task Waiting_jobs_are_limited_and_canceling_stops_them()
    {
        const string Long = "name=long.geojson&zoom=14&tile-size=64&formats=geojson";
        string[] ids = [await Serve.PostAsync(SampleMaps.Towns(2000), Long), await Serve.PostAsync(SampleMaps.Towns(2000, seed: 2), Long)];

        using var refused = await Serve.Http.PostAsync("api/maps", new StringContent(SampleMaps.Towns(3)));
        using var early = await Serve.Http.PostAsync($"api/transfers?bytes=9&previous={ids[0]}", null);
        await Eventually.TrueAsync(() => Serve.Ran(ids[0], Steps.ResolveConflicts) > 0);
        foreach (var id in ids)
            (await Serve.Http.DeleteAsync($"api/maps/{id}")).EnsureSuccessStatusCode();

        Assert.Equal(HttpStatusCode.TooManyRequests, refused.StatusCode);
        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Contains("is not complete yet", await early.Content.ReadAsStringAsync());
        var scheduled = await ScheduledCountAsync(ids[0], Steps.ResolveConflicts);
        Assert.InRange(scheduled, 0, Serve.Ran(ids[0], Steps.ResolveConflicts) + RunningService.TilesInFlight);
        var job = await Serve.EndOfAsync(ids[0], "canceled");
        Assert.InRange((int)job["tiles"]["done"], 1, (int)job["tiles"]["total"] - 1);
        Assert.Empty(job["files"].AsArray());
        await Serve.EndOfAsync(await Serve.PostAsync(SampleMaps.Towns(3), "formats=geojson"));
    }

    [Fact]
    public async Task The_Functions_hosts_own_query_keys_are_no_settings_and_Chinese_names_need_no_installed_font()
    {
        var id = await Serve.PostAsync("name,lon,lat\n北京市,116.4,39.9\n", "name=a.csv&formats=geojson&code=key&clientId=default");

        Assert.Equal(1, (int)(await Serve.EndOfAsync(id))["labels"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_over_the_limit_is_answered_413(bool chunked)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/maps")
        {
            Content = new ByteArrayContent(new byte[RunningService.MaxUploadBytes + 1]),
        };
        request.Headers.TransferEncodingChunked = chunked;

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await Serve.Http.SendAsync(request)).StatusCode);
    }

    [Theory]
    [InlineData("zoom=high", "zoom")]
    [InlineData("style=house.json", "cannot name a file")]
    [InlineData("style={broken", "style")]
    [InlineData("llm=http://models.invalid", "only 'none'")]
    [InlineData("previous=../out", "the id of an earlier job")]
    [InlineData("previous=0123456789abcdef0123456789abcdef", "there is no job")]
    [InlineData("name=maps/towns.geojson", "without a folder")]
    public async Task A_bad_query_is_answered_400_with_its_cause(string query, string expected)
    {
        using var response = await Serve.Http.PostAsync($"api/maps?{query}", new StringContent(SampleMaps.Towns(3)));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(expected, (string)(await response.Content.ReadFromJsonAsync<JsonNode>())["error"]);
    }

    [Fact]
    public async Task Submit_downloads_what_label_writes_and_exits_2_for_a_bad_file()
    {
        using var folder = new TempFolder();
        var pins = folder.Write("pins.json", """{"formatVersion": 1, "hidden": [{"feature_id": 4}]}""");
        string[] options =
        [
            "--width", "600", "--formats", "geojson,html", "--guidelines", "none", "--pins", pins, "--preferences", "study",
            "--style", folder.Write("style.json", """{"padding": 5}"""),
        ];

        var good = await MapLabelTool.RunAsync(
            ["submit", folder.Write("a.geojson", SampleMaps.Towns(80)), "--url", Serve.Url, "--out", folder["out"], .. options]);
        var bad = await MapLabelTool.RunAsync(
            "submit", folder.Write("b.geojson", "{\"type\": "), "--url", Serve.Url, "--out", folder["out"]);

        Assert.True(good.ExitCode == 0, good.Error);
        Assert.Equal(2, bad.ExitCode);
        Assert.Contains("b.geojson", bad.Error);
        Assert.Equal(await ResultFiles.OfLabelAsync("a.geojson", SampleMaps.Towns(80), options), ResultFiles.In(folder["out"]));
    }

    [Fact]
    public async Task An_earlier_job_is_revised_with_its_own_data_or_new_data_as_label_revises_a_folder()
    {
        const string Pins = """{"formatVersion": 2, "corrections": [{"text": "Town 3", "reword": "Third"}]}""";
        using var folder = new TempFolder();
        string[] options = ["--width", "500", "--formats", "geojson,html", "--guidelines", "none"];
        var query = "name=a.geojson&width=500&formats=geojson,html&guidelines=none";
        var first = await Serve.PostAsync(SampleMaps.Towns(40), query);
        await Serve.EndOfAsync(first);

        var same = await MapLabelTool.RunAsync(
            "submit", "--previous", first, "--pins", folder.Write("pins.json", Pins),
            "--url", Serve.Url, "--out", folder["same"]);
        Assert.True(same.ExitCode == 0, same.Error);
        var second = same.Error.Split('\n')[0]["Job ".Length..].Trim();
        var third = await Serve.PostAsync(SampleMaps.Towns(45), $"{query}&previous={second}");

        var expected = await ResultFiles.OfLabelAsync(
            "a.geojson", SampleMaps.Towns(45), [.. options, "--previous", folder["same"]]);
        Assert.Equal(expected, await Serve.ResultsAsync(third));
        Assert.Contains("\"Third\"", await Serve.Http.GetStringAsync($"api/maps/{third}/labels.geojson"));
        Assert.Equal(500, (int)ResultFiles.Report(folder["same"])["view"]["width"]);

        await service.Storage.Containers.InputOf(first).DeleteAsync();
        using var cleared = await Serve.Http.PostAsync($"api/maps?previous={first}", null);
        Assert.Equal(HttpStatusCode.Gone, cleared.StatusCode);
    }

    /// <summary>Waits for the orchestration to end, and counts an activity in its history.</summary>
    private async Task<int> ScheduledCountAsync(string id, string activity)
    {
        var instance = Steps.InstanceOf(id);
        var history = new TableClient(service.Storage.Connection, $"{service.Hub}History");
        List<TableEntity> events = null;
        await Eventually.TrueAsync(async () =>
            (events = await history.QueryAsync<TableEntity>(row => row.PartitionKey == instance).ToListAsync())
            .Exists(row => row.GetString("EventType") == "ExecutionCompleted"));
        return events.Count(row => row.GetString("EventType") == "TaskScheduled" && row.GetString("Name") == activity);
    }
}
