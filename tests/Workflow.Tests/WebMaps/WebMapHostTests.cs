using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using MapLabel.Formats.Tests.Support;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.WebMaps;

public sealed class WebMapHostTests
{
    [Fact]
    public async Task The_order_of_rows_and_the_number_of_threads_change_no_byte()
    {
        var map = JsonNode.Parse(SampleMaps.County(seed: 5));
        var first = await ResultFiles.OfLabelAsync("map.geojson", map.ToJsonString(), "--zoom", "9-13", "--threads", "1");

        map["features"] = new JsonArray([.. map["features"].AsArray().Reverse().Select(feature => feature.DeepClone())]);
        var second = await ResultFiles.OfLabelAsync("map.geojson", map.ToJsonString(), "--zoom", "9-13", "--threads", "4");

        Assert.Contains("map.pmtiles", first.Keys);
        Assert.Equal(first, second);
    }

    [Fact]
    public async Task The_service_gives_the_bytes_of_the_command_line_and_any_range_of_them()
    {
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync();
        var map = SampleMaps.County(seed: 6);

        var id = await serve.PostAsync(map, "name=map.geojson&zoom=10-13");

        Assert.Equal(await ResultFiles.OfLabelAsync("map.geojson", map, "--zoom", "10-13"), await serve.ResultsAsync(id));
        await AssertRangesAsync(serve.Http, $"api/maps/{id}/map.pmtiles");
    }

    [Fact]
    public async Task The_service_revises_a_web_map_as_label_does_within_one_folder()
    {
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync();
        using var folder = new TempFolder();
        var (map, edited) = (SampleMaps.Mixed(), SampleMaps.Mixed(towns: 152));
        string[] options = ["--zoom", "9-10", "--out", folder["web"]];

        var first = await serve.PostAsync(map, "name=map.geojson&zoom=9-10");
        await MapLabelTool.RunAsync(["label", folder.Write("map.geojson", map), .. options]);
        await serve.EndOfAsync(first);
        var second = await serve.PostAsync(edited, $"name=map.geojson&zoom=9-10&previous={first}");
        await MapLabelTool.RunAsync(
            ["label", folder.Write("map.geojson", edited), .. options, "--previous", folder["web"]]);

        Assert.Equal(ResultFiles.In(folder["web"]), await serve.ResultsAsync(second));
        using var archive = new OpenedArchive(await File.ReadAllBytesAsync(folder["web/map.pmtiles"]));
        Assert.InRange(archive.Listing().Count(feature => feature.Contains("[placed_by, previous]")), 100, 1000);
    }

    [Fact]
    public async Task View_serves_the_folder_on_loopback_and_nothing_else_in_it()
    {
        using var folder = new TempFolder();
        await MapLabelTool.RunAsync("label", folder.Write("map.geojson", SampleMaps.Mixed()), "--zoom", "9-11", "--out", folder["web"]);
        folder.Write("web/notes.txt", "private");

        using var view = await ViewProcess.StartAsync(folder["web"]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(view.Url) };

        Assert.StartsWith("http://127.0.0.1:", view.Url);
        Assert.Equal(await File.ReadAllTextAsync(folder["web/index.html"]), await http.GetStringAsync(""));
        await AssertRangesAsync(http, "map.pmtiles");
        foreach (var path in new[] { "notes.txt", "..%2Fmap.geojson" })
            Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync(path)).StatusCode);
    }

    [Fact]
    public async Task Each_language_is_placed_by_itself_over_one_base_map()
    {
        const string Vienna = """
            {"type": "Feature", "properties": {"name": "Wien", "name_fr": "Vienne"},
             "geometry": {"type": "Point", "coordinates": [16.3, 48.2]}}
            """;
        using var folder = new TempFolder();
        var map = folder.Write("map.geojson", Vienna);

        var result = await MapLabelTool.RunAsync(
            "label", map, "--zoom", "9-10", "--languages", "fr,local,xx", "--labels-only", "--out", folder["web"]);

        using var archive = new OpenedArchive(await File.ReadAllBytesAsync(folder["web/map.pmtiles"]));
        var layers = archive.Archive.Tiles(zoom: 8).SelectMany(tile => tile.Layers(_ => true));
        var labels = layers.SelectMany(layer => layer.Features());
        var named = labels.Select(label => $"{label.Properties["language"]} {label.Properties["text"]}");
        Assert.Equal(["fr Vienne", "local Wien", "xx Wien"], named.Order());
        Assert.Contains("No feature has a field name:xx", result.Error);
        Assert.DoesNotContain("index.html", ResultFiles.In(folder["web"]).Keys);
    }

    [Theory]
    [InlineData("12-9", "--zoom")]
    [InlineData("9-30", "--zoom")]
    [InlineData("9-", "--zoom")]
    [InlineData("9-14 --max-tiles 50", "over the limit of 50")]
    [InlineData("9-11 --crs pixels", "place on the globe")]
    [InlineData("9-11 --style all.json", "overlap")]
    [InlineData("9-11 --solver prl", "sa or greedy")]
    [InlineData("9-11 --width 800", "only one")]
    public async Task A_range_that_cannot_be_made_is_refused_with_its_cause(string options, string cause)
    {
        using var folder = new TempFolder();
        var map = folder.Write("map.geojson", SampleMaps.Mixed());

        var style = folder.Write("all.json", """{"objective": "show-all"}""");
        var words = options.Split(' ').Select(word => word == "all.json" ? style : word);

        var result = await MapLabelTool.RunAsync(["label", map, "--out", folder["web"], "--zoom", .. words]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.False(Directory.Exists(folder["web"]));
    }

    [Fact]
    public async Task A_sheet_and_a_web_map_take_each_other_s_place_in_a_folder()
    {
        using var folder = new TempFolder();
        var map = folder.Write("map.geojson", SampleMaps.Mixed());

        foreach (var zoom in new[] { "10", "9-10", "10" })
        {
            await MapLabelTool.RunAsync("label", map, "--zoom", zoom, "--out", folder["out"]);
            Assert.Equal(await ResultFiles.OfLabelAsync("map.geojson", SampleMaps.Mixed(), "--zoom", zoom), ResultFiles.In(folder["out"]));
        }
    }

    internal static async Task AssertRangesAsync(HttpClient http, string path)
    {
        Task<HttpResponseMessage> GetAsync(long? from, long? to) =>
            http.SendAsync(new HttpRequestMessage(HttpMethod.Get, path) { Headers = { Range = new RangeHeaderValue(from, to) } });

        var whole = await http.GetByteArrayAsync(path);
        (long? From, long? To, Range Bytes)[] ranges = [(0, 126, ..127), (200, 200, 200..201), (300, null, 300..), (null, 50, ^50..),
            (9, 1L << 40, 9..)];
        foreach (var (from, to, bytes) in ranges)
        {
            using var answer = await GetAsync(from, to);
            Assert.Equal(HttpStatusCode.PartialContent, answer.StatusCode);
            Assert.Equal(whole.Length, answer.Content.Headers.ContentRange.Length);
            Assert.Equal(whole[bytes], await answer.Content.ReadAsByteArrayAsync());
        }

        using var beyond = await GetAsync(whole.Length, null);
        Assert.Equal(HttpStatusCode.RequestedRangeNotSatisfiable, beyond.StatusCode);
    }
}
