using System.Text.Json;
using MapLabel.Browser.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.WebMaps;

public sealed class WebPageTests(Chromium chromium)
{
    private const string Centred = """{"fontSize": 40, "positions": ["C"], "symbolRadius": 0, "color": "#000000", "fitting": []}""";

    [Fact]
    public async Task MapLibre_draws_the_labels_that_the_tiles_hold_with_nothing_from_elsewhere()
    {
        using var map = await WebMap.OfAsync(SampleMaps.County(seed: 1), "--zoom", "9-13");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        await tab.Page.MapLoadedAsync();

        var screen = new Screen(map);
        foreach (var zoom in new[] { 9, 10.4, 11.9, 12.55, 13, 14.3 })
        {
            await tab.Page.LookAtAsync(zoom, 10.15, 50.1);
            var world = 256 * Math.Pow(2, zoom);
            var (x, y) = (world * 190.15 / 360, world * (0.5 - Math.Asinh(Math.Tan(double.DegreesToRadians(50.1))) / Math.Tau));
            var labels = screen.At(zoom);
            var inView = labels.Where(label => Math.Abs(label.Anchor.X - x) < 600 && Math.Abs(label.Anchor.Y - y) < 360);

            var drawn = (await tab.Page.NamesAsync()).ToHashSet();
            Assert.NotEmpty(drawn);
            Assert.Subset(labels.Select(label => label.Text).ToHashSet(), drawn);
            Assert.Superset(inView.Select(label => label.Text).ToHashSet(), drawn);
        }

        Assert.All(tab.Requests, url => Assert.Contains(view.Url, url));
        await tab.ScreenshotAsync("web-map");
    }

    [Fact]
    public async Task Search_flies_to_a_name_and_a_click_explains_it_as_text()
    {
        const string Name = "<img src=x onerror=alert(1)> {é}";
        using var map = await WebMap.OfAsync(Places(Name, "Elsewhere"), "--zoom", "9-12", "--style", Centred);
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        await tab.Page.MapLoadedAsync();

        await tab["#search input"].FillAsync("nowhere");
        await Expect(tab["#search p"]).ToContainTextAsync("No such name");
        await tab["#search input"].FillAsync("ALERT(1)> {e");
        await Expect(tab["#search bdi"]).ToHaveTextAsync(Name);
        await tab["#search input"].PressAsync("Enter");
        await tab.Page.WaitForFunctionAsync("() => Math.abs(map.getCenter().lng - 10) < 0.001 && !map.isMoving() && map.loaded()");
        await tab.Page.LookAtAsync(11, 10, 50);
        await tab.Page.Mouse.ClickAsync(600, 400);

        await Expect(tab[".why h2"]).ToHaveTextAsync(Name);
        await Expect(tab[".why"]).ToContainTextAsync("Shown from zoom 9");
        await Expect(tab["img"]).ToHaveCountAsync(0);
        await tab.ScreenshotAsync("web-map-why");
    }

    [Fact]
    public async Task Icons_and_shields_are_drawn_at_their_size()
    {
        const string Road = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"name": "."}, "geometry": {"type": "Point", "coordinates": [11, 50]}},
              {"type": "Feature", "properties": {"ref": "E 45;A 7"}, "geometry": {"type": "LineString", "coordinates": [[10, 49.95], [10, 50.05]]}}]}
            """;
        const string Style = """
            {"icon": "<svg><rect width='4' height='2'/></svg>", "iconSize": 60, "fill": "black", "color": "white",
             "shield": "ref", "shieldColor": "black", "fontSize": 20, "repeat": false}
            """;
        using var map = await WebMap.OfAsync(Road, "--zoom", "11-12", "--style", Style, "--guidelines", "none");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        await tab.Page.MapLoadedAsync();

        await tab.Page.LookAtAsync(12, 11, 50);
        var icon = await tab.Page.InkAsync();
        await tab.Page.LookAtAsync(12, 10, 50);
        var shield = await tab.Page.InkAsync();

        Assert.True(Math.Abs(icon.Width - 60) <= 1 && Math.Abs(icon.Height - 30) <= 1, $"{icon}");
        Assert.True(shield is { Width: > 42 and < 52, Height: > 42 and < 48 }, $"{shield}");
        Assert.Equal(["A 7\nE 45"], await tab.Page.NamesAsync());
    }

    /// <summary>A degree apart, from 10° E, 50° N.</summary>
    private static string Places(params string[] names) => JsonSerializer.Serialize(new
    {
        type = "FeatureCollection",
        features = names.Select((name, index) => new
        {
            type = "Feature",
            properties = new { name },
            geometry = new { type = "Point", coordinates = new[] { 10 + index, 50 } },
        }),
    });
}
