using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Browser.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using SkiaSharp;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Viewer;

public sealed class ViewerTests(Chromium chromium) : IDisposable
{
    private const string Markup = "</script><img src=x>{script}";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Searching_finds_a_label_and_clicking_explains_it()
    {
        await using var tab = await OpenAsync();

        await FindAsync(tab, "zurich");
        await tab.Page.Keyboard.PressAsync("Escape");
        await Expect(tab["#details"]).ToBeHiddenAsync();
        await tab["#map"].ClickAsync();

        await Expect(tab["#name"]).ToHaveTextAsync("Zürich");
        await Expect(tab["#facts"]).ToContainTextAsync(
            new System.Text.RegularExpressions.Regex("Guideline.*Top right.*None needed.*Proposal"));
        await ShootAsync(tab, "viewer-explain");
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task An_unplaced_feature_shows_its_reason_and_leads_to_its_blocker()
    {
        await using var tab = await OpenAsync();

        await tab["#show-unplaced"].CheckAsync();
        await tab["#results button"].Filter(new() { HasText = "Hamlet" }).ClickAsync();

        await Expect(tab["#facts"]).ToContainTextAsync("Every position is taken");
        await ShootAsync(tab, "viewer-unplaced");
        await tab["#facts button"].ClickAsync();
        await Expect(tab["#name"]).ToHaveTextAsync("Capital");
    }

    [Fact]
    public async Task A_sentence_shows_its_rules_and_leads_to_the_labels_that_do_not_obey()
    {
        await using var tab = await OpenAsync();

        await tab["#sentences-count"].ClickAsync();
        await tab["#sentence-list summary"].Filter(new() { HasText = "Quiet is on the sea" }).ClickAsync();

        await Expect(tab["#sentences-count"]).ToHaveTextAsync("Guidelines: 1 of 2 sentences applied");
        await Expect(tab["#sentence-list"]).ToContainTextAsync("0% of 1 label obey");
        await Expect(tab["#sentence-list"]).ToContainTextAsync(Markup);
        await Expect(tab["#sentence-list [open] code"]).ToContainTextAsync("\"over\": \"sea\"");
        await tab["#sentence-list button"].ClickAsync();
        await Expect(tab["#name"]).ToHaveTextAsync("Quiet");
        await ShootAsync(tab, "viewer-sentences");
    }

    [Fact]
    public async Task A_dragged_label_stays_where_it_was_dropped_in_the_next_run()
    {
        await using var tab = await OpenAsync();
        var before = LabelOf("Zürich");

        await FindAsync(tab, "Zürich");
        var zoom = await tab.Page.EvaluateAsync<double>("viewer.stage.camera.zoom");
        await DragAsync(tab, 90, 0);
        await ShootAsync(tab, "viewer-pin");
        await LabelAsync("--pins", await SaveAsync(tab));

        var after = LabelOf("Zürich");
        Assert.Equal("pin", (string)after["placed_by"]);
        Assert.Equal((double)before["x"] + 90 / zoom * 360 / 256 / 256, (double)after["x"], 1e-4);
        Assert.Equal((double)before["y"], (double)after["y"], 1e-4);
    }

    [Fact]
    public async Task Keys_alone_hide_pin_release_and_save_and_other_pins_are_kept()
    {
        var earlier = folder.Write("earlier.json", """
            { "formatVersion": 1, "hidden": [{ "feature_id": 4 }],
              "pins": [{ "feature_id": 2, "x": 8.3, "y": 46.6 }, { "layer": "elsewhere", "feature_id": "gone", "x": 1, "y": 2 }] }
            """);
        await using var tab = await OpenAsync("--pins", earlier);

        await FindAsync(tab, "Zürich");
        await tab.Page.Keyboard.PressAsync("h");
        await FindAsync(tab, "Hamlet");
        await PressAsync(tab, "Shift+ArrowUp", "[", "[", "Control+z");
        await FindAsync(tab, "Quiet");
        await tab.Page.Keyboard.PressAsync("r");
        await LabelAsync("--pins", await SaveAsync(tab));

        Assert.Null(LabelOf("Zürich"));
        Assert.NotNull(LabelOf("Quiet"));
        Assert.Equal(5, (double)LabelOf("Hamlet")["angle"]);
        Assert.Equal(8.3, (double)LabelOf("Capital")["x"], 1e-4);
        Assert.Contains("\"gone\"", File.ReadAllText(folder["pins.json"]));
    }

    [Fact]
    public async Task The_map_pans_and_zooms_by_mouse_and_keys()
    {
        await using var tab = await OpenAsync();
        Task<double[]> CameraAsync() => tab.Page.EvaluateAsync<double[]>("['x', 'y', 'zoom'].map((key) => viewer.stage.camera[key])");
        var start = await CameraAsync();

        await DragAsync(tab, -60, 0);
        await PressAsync(tab, "ArrowDown", "+");
        var moved = await CameraAsync();
        await tab.Page.Keyboard.PressAsync("0");

        Assert.Equal([start[0] + 60 / start[2], start[1] + 80 / start[2], start[2] * 1.5], moved, (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal(start, await CameraAsync());
    }

    [Fact]
    public async Task Markup_in_a_name_stays_text()
    {
        await using var tab = await OpenAsync();

        await FindAsync(tab, "<img");

        await Expect(tab["#name"]).ToHaveTextAsync(Markup);
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_SVG_looks_like_the_PNG()
    {
        await LabelAsync();
        await using var tab = await chromium.OpenAsync(folder["out/map.svg"]);
        using var png = SKBitmap.Decode(folder["out/map.png"]);
        using var svg = SKBitmap.Decode(await tab.Page.ScreenshotAsync(new() { Clip = new() { Width = png.Width, Height = png.Height } }));

        AssertInkIsAlsoIn(png, svg);
        AssertInkIsAlsoIn(svg, png);
    }

    /// <summary>To within a pixel each way, since the PNG moves glyphs onto the pixels.</summary>
    private static void AssertInkIsAlsoIn(SKBitmap first, SKBitmap second)
    {
        var (width, others) = (first.Width, second.Pixels);
        var ink = first.Pixels.Index().Where(pixel => pixel.Item.Green < 110).Select(pixel => pixel.Index).ToList();
        int[] around = [0, -1, 1, -width - 1, -width, -width + 1, width - 1, width, width + 1];

        Assert.True(ink.Count > 100);
        Assert.All(ink, index => Assert.Contains(around, step => others[index + step].Green < 190));
    }

    private static async Task PressAsync(Tab tab, params string[] keys)
    {
        foreach (var key in keys)
            await tab.Page.Keyboard.PressAsync(key);
    }

    /// <summary>Leaves the first match selected, in the middle of the map.</summary>
    private static async Task FindAsync(Tab tab, string query)
    {
        await tab.Page.Keyboard.PressAsync("/");
        await tab.Page.Keyboard.TypeAsync(query);
        await PressAsync(tab, "ArrowDown", "Enter");
    }

    private static async Task DragAsync(Tab tab, float right, float down)
    {
        var map = await tab["#map"].BoundingBoxAsync();
        await tab["#map"].HoverAsync();
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(map.X + map.Width / 2 + right, map.Y + map.Height / 2 + down, new() { Steps = 4 });
        await tab.Page.Mouse.UpAsync();
    }

    private static async Task ShootAsync(Tab tab, string name)
    {
        await tab["#map[aria-busy=false]"].WaitForAsync();
        await tab.ScreenshotAsync(name);
    }

    private async Task<string> SaveAsync(Tab tab)
    {
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.Keyboard.PressAsync("Control+s"));
        await download.SaveAsAsync(folder[download.SuggestedFilename]);
        return folder["pins.json"];
    }

    private async Task<Tab> OpenAsync(params string[] options)
    {
        await LabelAsync(options);
        return await chromium.OpenAsync(folder["out/index.html"]);
    }

    /// <summary>With one position each, the capital's label leaves the hamlet none.</summary>
    private async Task LabelAsync(params string[] options)
    {
        (string Name, double X, double Y, int Priority)[] towns =
            [("Zürich", 8.54, 47.37, 5), ("Capital", 7.45, 46.95, 9), ("Hamlet", 7.45, 46.93, 1), ("Quiet", 9.2, 46.4, 5),
                (Markup, 7.2, 47.6, 5)];
        var features = towns.Select((town, row) => new
        {
            type = "Feature",
            id = row + 1,
            properties = new { name = town.Name, priority = town.Priority },
            geometry = new { type = "Point", coordinates = new[] { town.X, town.Y } },
        });
        var input = folder.Write("towns.geojson", JsonSerializer.Serialize(new { type = "FeatureCollection", features }));
        var style = folder.Write("style.json", $$"""
            { "positions": ["TR"], "fitting": [], "distance": 10, "objective": "most-labels",
              "rules": [{ "cites": "Quiet is on the sea.", "where": { "name": "Quiet" }, "prefer": [{ "over": "sea" }] }],
              "sentences": [{ "text": "{{Markup}}" }] }
            """);

        var run = await MapLabelTool.RunAsync(
        [
            "label", input, "--zoom", "8", "--bbox", "6.8,46,10,48", "--style", style, "--guidelines", "none",
            "--formats", "geojson,html,svg,png", "--out", folder["out"], .. options,
        ]);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    private JsonNode LabelOf(string name) => JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray()
        .Select(label => label["properties"]).SingleOrDefault(properties => (string)properties["text"] == name);
}
