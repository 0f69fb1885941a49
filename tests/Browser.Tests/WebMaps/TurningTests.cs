using System.Text.Json;
using MapLabel.Browser.Tests.Support;
using MapLabel.Formats.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Playwright;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>MapLibre's own collision is on, so these ask MapLibre itself what it shows.</summary>
public sealed class TurningTests(Chromium chromium)
{
    private const string Shown = """
        () => map.queryRenderedFeatures().filter(label => label.sourceLayer === 'labels').map(label => {
          const { layer, properties, geometry } = label;
          const spots = geometry.coordinates.flat(2);
          const middle = 2 * (spots.length >> 2);
          const { x, y } = map.project(spots.slice(middle, middle + 2));
          const onLine = layer.layout['symbol-placement'] === 'line-center';
          return {
            Text: properties.text,
            Layer: layer.id,
            Colour: String(layer.paint['text-color']),
            Size: layer.layout['text-size'],
            IsUpright: onLine ? layer.layout['text-keep-upright'] : layer.layout['text-rotation-alignment'] !== 'map',
            FromCentre: Math.max(Math.abs(x / innerWidth - 0.5), Math.abs(y / innerHeight - 0.5)),
          };
        })
        """;

    private const string AllowOverlap = """
        () => {
          const style = map.getStyle();
          style.layers = style.layers.filter(layer => !layer.id.includes('when turned'));
          for (const layer of style.layers.filter(layer => layer.type === 'symbol'))
            Object.assign(layer.layout, { 'text-allow-overlap': true, 'icon-allow-overlap': true });
          map.setStyle(style);
        }
        """;

    [Fact]
    public async Task In_a_publisher_s_style_north_up_MapLibre_hides_nothing_and_no_name_vanishes()
    {
        using var map = await WebMap.OfAsync(TestKit.Town(seed: 3), "--zoom", "12-16", "--tile-size", "256");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        var (longitude, latitude) = TestKit.DegreesOf(TestKit.Side, TestKit.Side);
        double[] zooms = [12, 12.99, 13.5, 13.99, 14, 14.25, 14.6, 14.99, 15, 15.5, 16, 17.2];

        var views = await AssertNothingHiddenAsync(tab.Page, zooms, longitude, latitude);

        Assert.Empty(map.Archive["styleErrors"].AsArray());
        for (var i = 1; i < zooms.Length; i++)
        {
            var staying = views[i - 1].Where(label => label.FromCentre * Math.Pow(2, zooms[i] - zooms[i - 1]) < 0.4);
            var shown = views[i].Select(label => label.Text).ToHashSet();
            Assert.Superset(staying.Select(label => label.Text).ToHashSet(), shown);
        }

        var atFifteen = views[Array.IndexOf(zooms, 15)];
        IEnumerable<Label> Named(string sort) => atFifteen.Where(label => label.Text.StartsWith(sort));
        Assert.All(["Shop", "Street", "Ward"], sort => Assert.InRange(Named(sort).Count(), 8, 250));
        Assert.Equal(2, Named("Shop").DistinctBy(label => label.Colour).Count());
        Assert.All(Named("Ward"), label => Assert.Equal(15.75, label.Size));
    }

    [Fact]
    public async Task In_mixed_type_north_up_MapLibre_hides_nothing()
    {
        const string Style = """
            {"padding": 0, "text": {"expression": ["format", ["get", "name"], {"font-scale": 1.3},
              ["match", ["get", "type"], "village", "\n", " "], {},
                  ["get", "type"], {"font-scale": 0.6, "italic": true}]}}
            """;
        using var map = await WebMap.OfAsync(SampleMaps.County(seed: 2), "--zoom", "10-12", "--style", Style);
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);

        var views = await AssertNothingHiddenAsync(tab.Page, [10, 10.6, 11.3, 12], 10.15, 50.1);

        Assert.InRange(views[^1].Count(label => label.Layer.Contains("in mixed type")), 50, 1000);
        Assert.Contains(views[^1], label => label.Layer.Contains("in mixed type along lines"));
    }

    [Fact]
    public async Task In_a_publisher_s_style_turned_every_name_is_upright_and_some_take_another_side()
    {
        using var map = await WebMap.OfAsync(TestKit.Town(seed: 4), "--zoom", "14-15");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        var (longitude, latitude) = TestKit.DegreesOf(TestKit.Side, TestKit.Side);

        var turned = await AssertLegibleWhenTurnedAsync(tab.Page, 15, longitude, latitude);

        Assert.Contains(turned, label => label.Layer == "shop when turned, side 2");
        Assert.Contains(turned, label => label.Layer == "shop when turned, side 3");
        var shops = turned.Where(label => label.Text.StartsWith("Shop"));
        Assert.DoesNotContain(shops.CountBy(label => label.Text), name => name.Value > 1);
        await tab.ScreenshotAsync("publisher-turned");
    }

    [Theory]
    [InlineData("readable")]
    [InlineData("most-labels")]
    public async Task In_our_own_style_MapLibre_hides_nothing_north_up_nor_beyond_the_last_zoom_and_little_when_turned(
        string objective)
    {
        var style = $$"""{"objective": "{{objective}}"}""";
        using var map = await WebMap.OfAsync(SampleMaps.County(seed: 2), "--zoom", "10-12", "--style", style);
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);

        await AssertLegibleWhenTurnedAsync(tab.Page, 11, 10.15, 50.1);
        await AssertNothingHiddenAsync(tab.Page, [10.3, 11, 11.8, 12, 14.5], 10.15, 50.1);
    }

    private static async Task<Label[]> LabelsAtAsync(IPage page, double zoom, double longitude, double latitude)
    {
        await page.MapLoadedAsync();
        await page.LookAtAsync(zoom, longitude, latitude);
        var shown = await page.EvaluateAsync<JsonElement>(Shown);
        return shown.EnumerateArray().Select(label => label.Deserialize<Label>()).ToArray();
    }

    /// <summary>Returns what is shown at each zoom.</summary>
    private static async Task<List<Label[]>> AssertNothingHiddenAsync(
        IPage page, double[] zooms, double longitude, double latitude)
    {
        static IEnumerable<string> WellInView(Label[] labels) =>
            labels.Where(label => label.FromCentre < 0.45).Select(label => $"{label.Text} in {label.Layer}").Order();

        List<Label[]> views = [];
        foreach (var zoom in zooms)
            views.Add(await LabelsAtAsync(page, zoom, longitude, latitude));
        await page.EvaluateAsync(AllowOverlap);
        foreach (var (zoom, shown) in zooms.Zip(views))
        {
            Assert.NotEmpty(shown);
            Assert.Equal(WellInView(await LabelsAtAsync(page, zoom, longitude, latitude)), WellInView(shown));
        }

        return views;
    }

    private static async Task<Label[]> AssertLegibleWhenTurnedAsync(
        IPage page, double zoom, double longitude, double latitude)
    {
        var northUp = await LabelsAtAsync(page, zoom, longitude, latitude);
        await page.EvaluateAsync("() => { map.jumpTo({ bearing: 160 }); }");
        var turned = await LabelsAtAsync(page, zoom, longitude, latitude);
        await page.EvaluateAsync("() => { map.jumpTo({ bearing: 0 }); }");

        Assert.All(turned, label => Assert.True(label.IsUpright, label.Text));
        Assert.InRange(turned.Length, 0.6 * northUp.Length, 1.5 * northUp.Length);
        return turned;
    }

    /// <param name="FromCentre">Of its anchor, as a share of the window.</param>
    private sealed record Label(
        string Text, string Layer, string Colour, double Size, bool IsUpright, double FromCentre);
}
