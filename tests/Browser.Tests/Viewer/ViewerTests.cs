using System.Text.RegularExpressions;
using MapLabel.Browser.Tests.Home;
using MapLabel.Browser.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using SkiaSharp;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Viewer;

public sealed class ViewerTests(Chromium chromium, Towns towns) : IClassFixture<Towns>
{
    [Fact]
    public async Task Searching_finds_a_label_and_clicking_explains_it()
    {
        await using var tab = await OpenAsync();

        await FindAsync(tab, "zurich");
        await tab.Page.Keyboard.PressAsync("Escape");
        await Expect(tab["#details"]).ToBeHiddenAsync();
        await tab["#map"].ClickAsync();

        await Expect(tab["#name"]).ToHaveTextAsync("Zürich");
        await Expect(tab["#facts"]).ToContainTextAsync(new Regex("Guideline.*Top right.*None needed.*Proposal"));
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
        await Expect(tab["#sentence-list"]).ToContainTextAsync("1 name left out · 0% of 1 label obey");
        await Expect(tab["#sentence-list"]).ToContainTextAsync(Towns.Markup);
        await Expect(tab["#sentence-list [open] code"]).ToContainTextAsync("\"over\": \"sea\"");
        await tab["#sentence-list button"].Filter(new() { HasText = "is left out" }).ClickAsync();
        await Expect(tab["#name"]).ToHaveTextAsync("Hamlet");
        await tab["#sentence-list button"].First.ClickAsync();
        await Expect(tab["#name"]).ToHaveTextAsync("Quiet");
        await ShootAsync(tab, "viewer-sentences");
    }

    [Fact]
    public async Task A_finger_moves_and_turns_a_label_and_the_work_outlasts_a_reload_on_this_map_only()
    {
        await using var tab = await chromium.OpenAsync(towns.Page, isPhone: true);
        var viewer = new Panel(tab.Page);
        await viewer.FindAsync("Zürich");
        var before = await viewer.PlaceAsync();

        await viewer.SwipeAsync(from: (0, 0), to: (30, 0));
        var knob = await viewer.HandleAsync();
        await viewer.SwipeAsync(knob, to: (-30, 0));
        await viewer.ScreenshotAsync("viewer-phone");
        await tab.Page.ReloadAsync();

        await viewer.FindAsync("Zürich");
        Assert.Equal([before[0] + 20, before[1], 90], await viewer.PlaceAsync(), (a, b) => Math.Abs(a - b) < 0.01);
        await Expect(viewer["#hint"]).ToContainTextAsync("--pins pins.json --previous");
        await Expect(viewer["#relabel"]).ToBeHiddenAsync();
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        using var folder = new TempFolder();
        var other = folder.Write("index.html", File.ReadAllText(towns.Page).Replace("\"Quiet\"", "\"Quiot\""));
        await tab.Page.GotoAsync(new Uri(other).AbsoluteUri);
        await Expect(viewer["#counts"]).ToContainTextAsync("label");
        await Expect(viewer["#edits"]).ToBeEmptyAsync();
    }

    [Fact]
    public async Task Keys_alone_hide_pin_release_and_save_and_other_entries_are_kept()
    {
        using var folder = new TempFolder();
        var earlier = folder.Write("earlier.json", """
            { "formatVersion": 2, "hidden": [{ "feature_id": 4 }],
              "corrections": [{ "text": "Atlantis", "hidden": true }],
              "pins": [{ "feature_id": 2, "x": 8.3, "y": 46.6 }, { "layer": "elsewhere", "feature_id": "gone", "x": 1, "y": 2 }] }
            """);
        await Towns.LabelAsync(folder, "--pins", earlier);
        await using var tab = await chromium.OpenAsync(folder["out/index.html"]);
        await Expect(tab["#correction-list .alarm"])
            .ToHaveTextAsync([new Regex("Atlantis.*No feature matches"), new Regex("gone.*No feature")]);

        await FindAsync(tab, "Zürich");
        await tab.Page.Keyboard.PressAsync("h");
        await FindAsync(tab, "Hamlet");
        await PressAsync(tab, "Shift+ArrowUp", "[", "[", "Control+z");
        await FindAsync(tab, "Quiet");
        await tab.Page.Keyboard.PressAsync("r");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.Keyboard.PressAsync("Control+s"));
        await download.SaveAsAsync(folder[download.SuggestedFilename]);
        await Towns.LabelAsync(folder, "--pins", folder["pins.json"], "--previous", folder["out"]);

        var labels = HomeActions.Labels(File.ReadAllText(folder["out/labels.geojson"]))
            .ToDictionary(label => (string)label["text"]);
        Assert.DoesNotContain("Zürich", labels);
        Assert.Contains("Quiet", labels);
        Assert.Equal(5, (double)labels["Hamlet"]["angle"]);
        Assert.Equal(8.3, (double)labels["Capital"]["x"], 1e-4);
        Assert.Matches("(?s)Atlantis.*\"gone\"", File.ReadAllText(folder["pins.json"]));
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

        await Expect(tab["#name"]).ToHaveTextAsync(Towns.Markup);
        await Expect(tab["img"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_SVG_looks_like_the_PNG()
    {
        await using var tab = await chromium.OpenAsync(towns.Folder["out/map.svg"]);
        using var png = SKBitmap.Decode(towns.Folder["out/map.png"]);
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

    private Task<Tab> OpenAsync() => chromium.OpenAsync(towns.Page);
}
