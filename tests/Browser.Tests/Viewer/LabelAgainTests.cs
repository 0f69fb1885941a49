using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Browser.Tests.Home;
using MapLabel.Browser.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Viewer;

/// <summary>The loop of correcting a map and labelling it again, under <c>maplabel view</c>.</summary>
public sealed class LabelAgainTests(Chromium chromium)
{
    private const string Style = """
        { "positions": ["R"], "fitting": ["wrap"], "repeat": 300, "duplicateDistance": 60 }
        """;

    private const string Outlines = """
        [...viewer.edits.changes].filter(([, change]) => !change.hidden).map(([item]) => viewer.stage.previewOf(item))
          .filter(preview => !preview.isRough).map(preview => preview.outline.flat())
        """;

    private const string Camera = "['x', 'y', 'zoom'].map(key => viewer.stage.camera[key])";

    [Fact]
    public async Task Corrections_come_back_as_they_were_shown_and_a_failed_run_loses_nothing()
    {
        using var folder = new TempFolder();
        var input = folder.Write("valley.geojson", Valley());
        var run = await MapLabelTool.RunAsync(
            "label", input, "--crs", "pixels", "--bbox", "0,0,900,600", "--style", folder.Write("style.json", Style),
            "--guidelines", "none", "--area-model", "none", "--formats", "geojson,html", "--out", folder["out"]);
        Assert.True(run.ExitCode == 0, run.Error);
        var before = Labels(folder);
        using var view = await ViewProcess.StartAsync(folder["out"]);
        await using var tab = await chromium.OpenAsync(view.Url);
        var viewer = await Panel.InFrameAsync(tab.Page);

        await CorrectAsync(viewer);
        await tab.Page.ReloadAsync();
        await Expect(viewer["#edits"]).ToContainTextAsync("6 changes");
        await viewer.FindAsync("Long Narrow");
        await viewer.ScreenshotAsync("again-before");
        var shown = await viewer.EvaluateAsync<double[][]>(Outlines);
        var camera = await viewer.EvaluateAsync<double[]>(Camera);

        var files = ResultFiles.In(folder["out"]);
        File.Move(input, folder["away"]);
        await viewer["#relabel"].ClickAsync();
        await Expect(viewer["#problem"]).ToContainTextAsync("valley.geojson");
        await viewer.ScreenshotAsync("again-failed");
        Assert.Equal(files, ResultFiles.In(folder["out"]));

        File.Move(folder["away"], input);
        await viewer["#relabel"].ClickAsync();
        Assert.Equal("Labelled again: 6 corrected, 1 lost", await viewer.ChangesAsync());
        await viewer.ScreenshotAsync("again-after");
        await Expect(viewer["#change-list .lost"]).ToContainTextAsync("Capital");
        Assert.Equal(camera, await viewer.EvaluateAsync<double[]>(Camera));
        var made = await viewer.EvaluateAsync<double[][]>("map.labels.map(label => label.boxes.flat())");
        Assert.Equal(3, shown.Length);
        Assert.Equal(8 * "Winding River".Length, shown[0].Length);
        Assert.All(shown, outline => Assert.Contains(made, label => AreAlike(outline, label)));
        AssertCorrected(before, Labels(folder));
        await viewer.FindAsync("upper twin");
        await Expect(viewer["#reword"]).ToHaveValueAsync("Upper\nTwin");
        Assert.Equal("; overlaps Twin West", await viewer.EvaluateAsync<string>(
            "overlapsOf({ boxes: map.labels.find(label => label.text === 'Twin West').boxes })"));

        // A second correction builds on the first.
        var first = ResultFiles.Report(folder["out"])["corrections"].AsArray().Select(row => row["entry"]).ToList();
        await viewer.FindAsync("Long Narrow");
        await viewer["#map"].PressAsync("Shift+ArrowUp");
        var second = JsonNode.Parse(await viewer.SaveAsync())["corrections"].AsArray();
        Assert.Equal(first.Select(entry => entry["was"]), second.Select(entry => entry["was"]), JsonNode.DeepEquals);
        Assert.Single(first.Zip(second), pair => !JsonNode.DeepEquals(pair.First, pair.Second));

        await AssertOnlyOwnPageStartsRunAsync(view, folder);
    }

    private static async Task CorrectAsync(Panel viewer)
    {
        await viewer.FindAsync("Winding River", match: 0);
        await viewer.DragAsync((0, 0), (0, -24));
        await viewer.FindAsync("Winding River", match: 1);
        await viewer["#hide"].ClickAsync();

        await viewer.FindAsync("Long Narrow");
        await viewer.DragAsync(await viewer.HandleAsync(), (-40, -80));

        await viewer.FindAsync("Twin East");
        await viewer["#reword"].FillAsync("Upper\nTwin");
        await viewer["#color"].FillAsync("#aa0000");
        foreach (var key in new[] { "#bold", "#italic", "#uppercase" })
            await viewer[key].ClickAsync();
        await viewer.FindAsync("Twin West");
        await viewer["#font-size"].FillAsync("20");

        await viewer.FindAsync("Beyond");
        await Expect(viewer["#pin"]).ToBeHiddenAsync();
        await viewer.FindAsync("Hamlet");
        await viewer["#pin"].ClickAsync();
    }

    private static void AssertCorrected(ILookup<string, JsonNode> before, ILookup<string, JsonNode> after)
    {
        Assert.Equal(3, before["Winding River"].Count());
        Assert.Equal(2, after["Winding River"].Count());
        var untouched = Assert.Single(after["Winding River"], label => label["correction"] is null);
        Assert.Contains(before["Winding River"], label => JsonNode.DeepEquals(label["x"], untouched["x"]));

        var park = after["Long Narrow Nature Park"].Single();
        Assert.Equal(27, (double)park["angle"]);
        Assert.True(JsonNode.DeepEquals(before["Long Narrow Nature Park"].Single()["lines"].AsArray(), park["lines"]));

        var east = after["Twin East"].Single();
        Assert.Equal(["UPPER", "TWIN"], east["lines"].AsArray().GetValues<string>());
        Assert.Equal((true, true, "#aa0000"), ((bool)east["bold"], (bool)east["italic"], (string)east["color"]));
        Assert.Equal(20, (double)after["Twin West"].Single()["font_size"]);
        Assert.Null(after["Twin West"].Single()["bold"]);
        Assert.InRange((double)after["Hamlet"].Single()["x"], 720, 760);
    }

    private static async Task AssertOnlyOwnPageStartsRunAsync(ViewProcess view, TempFolder folder)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new Uri(view.Url);
        var version = (await http.GetAsync("index.html")).Headers.ETag.ToString();
        async Task<HttpResponseMessage> PostAsync(string origin, string shown)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "run");
            request.Content = JsonContent.Create(new { });
            request.Headers.Add("Origin", origin);
            request.Headers.Add("If-Match", shown);
            return await http.SendAsync(request);
        }

        var own = view.Url.TrimEnd('/');
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("https://elsewhere.invalid", version)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("null", version)).StatusCode);
        using var plain = await http.PostAsync("run", new StringContent("{}"));
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, plain.StatusCode);
        Assert.Equal(HttpStatusCode.PreconditionFailed, (await PostAsync(own, "\"older\"")).StatusCode);

        // Other results have been put into the folder.
        File.AppendAllText(folder["out/report.json"], "\n");
        Assert.Contains("does not know how", await (await PostAsync(own, version)).Content.ReadAsStringAsync());
    }

    private static bool AreAlike(double[] first, double[] second) =>
        first.Length == second.Length && first.Zip(second).All(pair => Math.Abs(pair.First - pair.Second) < 0.05);

    private static ILookup<string, JsonNode> Labels(TempFolder folder) =>
        HomeActions.Labels(File.ReadAllText(folder["out/labels.geojson"])).ToLookup(label => (string)label["text"]);

    /// <summary>A curved river, a wrapped name, two rows with one id, and two names without room.</summary>
    private static string Valley()
    {
        static object Feature(object id, string name, int priority, string type, object coordinates) =>
            new { type = "Feature", id, properties = new { name, priority }, geometry = new { type, coordinates } };

        var river = Enumerable.Range(0, 171).Select(step => new[] { 20 + 5 * step, 480 + 9 * Math.Sin(step / 4.0) });
        int[][][] park = [[[380, 240], [480, 240], [480, 340], [380, 340], [380, 240]]];
        object[] features =
        [
            Feature("river", "Winding River", 5, "LineString", river),
            Feature("park", "Long Narrow Nature Park", 5, "Polygon", park),
            Feature("twin", "Twin West", 5, "Point", new[] { 150, 280 }),
            Feature("twin", "Twin East", 5, "Point", new[] { 600, 320 }),
            Feature("capital", "Capital", 9, "Point", new[] { 700, 208 }),
            Feature("hamlet", "Hamlet", 1, "Point", new[] { 700, 200 }),
            Feature("beyond", "Beyond", 5, "Point", new[] { 905, 100 }),
        ];
        return JsonSerializer.Serialize(new { type = "FeatureCollection", features });
    }
}
