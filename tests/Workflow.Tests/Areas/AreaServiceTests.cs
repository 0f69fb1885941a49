using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Areas;

public sealed class AreaServiceTests(RunningAreaService service) : IClassFixture<RunningAreaService>, IDisposable
{
    private const string Square = "[[[0,0],[9,0],[9,9],[0,9],[0,0]]]";

    private readonly TempFolder _folder = new();
    private readonly HttpClient _http = new() { BaseAddress = new(service.Url) };

    [Theory]
    [InlineData("center")]
    [InlineData("upper-left")]
    public async Task The_service_predicts_the_same_points_as_the_process_over_several_batches(string placement)
    {
        string[] predict = ["areas", "predict", _folder.Write("lots.geojson", Cadastre.GeoJson(300)), "--placement", placement];

        await RunAsync([.. predict, "--out", _folder["here.geojson"]]);
        await RunAsync([.. predict, "--out", _folder["there.geojson"], "--area-model", service.Url]);

        Assert.Equal(File.ReadAllText(_folder["here.geojson"]), File.ReadAllText(_folder["there.geojson"]));
        Assert.DoesNotContain("\"source\":\"geometry\"", File.ReadAllText(_folder["there.geojson"]));
    }

    [Fact]
    public async Task A_map_has_the_same_labels_through_the_service_as_in_process()
    {
        var here = await LabelAsync("here", 120);
        var there = await LabelAsync("there", 120, "--area-model", service.Url);
        var without = await LabelAsync("without", 120, "--area-model", "none");

        Assert.Equal(("ran", "ran", "skipped"), (here.Status, there.Status, without.Status));
        Assert.Equal(here.Labels, there.Labels);
        Assert.NotEqual(here.Labels, without.Labels);
    }

    [Fact]
    public async Task A_map_completes_from_geometry_when_the_service_stays_down()
    {
        // Bound but not listening, so that the port stays ours and refuses every connection.
        using var silent = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        silent.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var down = await LabelAsync("down", 1, "--area-model", $"http://{silent.LocalEndPoint}");

        Assert.Equal("degraded", down.Status);
        Assert.Equal(40, JsonNode.Parse(down.Labels)["features"].AsArray().Count);
    }

    [Fact]
    public async Task Health_needs_no_key_and_names_the_device()
    {
        var health = JsonNode.Parse(await _http.GetStringAsync("health"));

        Assert.Equal(("ready", "cpu"), ((string)health["status"], (string)health["device"]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("wrong")]
    public async Task A_batch_needs_the_key(string key) =>
        Assert.Equal(HttpStatusCode.Unauthorized, (await PostAsync($$"""{"areas":[{{Square}}]}""", key)).Status);

    [Theory]
    [InlineData("{", "JSON")]
    [InlineData("null", "missing")]
    [InlineData("""{"areas":[null]}""", "areas[0]")]
    [InlineData("""{"areas":[[[[0,0],[1,0],[1,1],[0,1]]]]}""", "not closed")]
    [InlineData("""{"areas":[[[[0,0],[1],[1,1],[0,0]]]]}""", "position")]
    [InlineData("""{"areas":[],"style":"left"}""", "upper-left")]
    public async Task A_broken_batch_is_refused_with_its_cause(string body, string cause)
    {
        var (status, reply) = await PostAsync(body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, reply);
    }

    [Fact]
    public async Task Too_many_areas_or_bytes_are_refused()
    {
        var squares = string.Join(',', Enumerable.Repeat(Square, 1025));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await PostAsync($$"""{"areas":[{{squares}}]}""")).Status);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await PostAsync(new string(' ', 33 << 20))).Status);
    }

    [Fact]
    public async Task The_service_does_not_start_without_a_key()
    {
        var run = await MapLabelTool.RunAsync(RunningAreaService.StartInfo(key: ""));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("MAPLABEL_AREA_KEY", run.Error);
    }

    public void Dispose()
    {
        _http.Dispose();
        _folder.Dispose();
    }

    private static async Task RunAsync(string[] args, int waitSeconds = 120)
    {
        var start = MapLabelTool.StartInfo(args);
        start.Environment["MAPLABEL_AREA_KEY"] = RunningAreaService.Key;
        start.Environment["MAPLABEL_AREA_WAIT"] = $"{waitSeconds}";
        var run = await MapLabelTool.RunAsync(start);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    private async Task<(string Status, string Labels)> LabelAsync(string name, int waitSeconds, params string[] options)
    {
        var lots = _folder.Write("lots.geojson", Cadastre.GeoJson(40));
        string[] map = ["--scale", "1000", "--formats", "geojson", "--guidelines", "none"];
        await RunAsync(["label", lots, "--out", _folder[name], .. map, .. options], waitSeconds);
        var report = JsonNode.Parse(File.ReadAllText(_folder[$"{name}/report.json"]));
        return ((string)report["stages"]["areas"]["status"], File.ReadAllText(_folder[$"{name}/labels.geojson"]));
    }

    private async Task<(HttpStatusCode Status, string Body)> PostAsync(string body, string key = RunningAreaService.Key)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "v1/locate") { Content = new StringContent(body) };
        request.Headers.Authorization = key == "" ? null : new("Bearer", key);
        request.Headers.ExpectContinue = true;
        using var response = await _http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
