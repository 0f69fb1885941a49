using System.Text.Json;
using MapLabel.Browser.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using SkiaSharp;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>Names stand in a column, and each line of the page's picture is held against the sheet's.</summary>
public sealed class WebScriptTests(Chromium chromium)
{
    private const string Centred = """
        {"fontSize": 32, "positions": ["C"], "symbolRadius": 0, "color": "#000000", "haloWidth": 0, "fitting": []}
        """;

    /// <summary>In degrees: 70 px at zoom 16.</summary>
    private const double Apart = 0.0015;

    [Fact]
    public Task Names_in_the_bundled_scripts_are_drawn_from_glyph_ranges_as_on_a_sheet() => AssertDrawnAsOnSheetAsync(
        "bundled", "Springfield", "الإسكندرية (12)", "תֵּל אָבִיב 5", "दिल्ली क्षेत्र",
        "กรุงเทพ น้ำที่", "北京市 서울", "Ọ̀yọ́ Việt");

    [Fact]
    public Task Two_part_vowels_and_joined_letters_are_drawn_as_on_a_sheet()
    {
        Assert.SkipUnless(
            File.Exists("/usr/share/fonts/truetype/noto/NotoSansTamil-Regular.ttf"), "Needs fonts-noto-core.");
        return AssertDrawnAsOnSheetAsync(
            "installed", "கோவை", "புதூர்", "කොළඹ", "কোলকাতা", "കൊച്ചി", "សៀមរាប", "ᠬᠥᠬᠡᠬᠣᠲᠠ", "ߞߊ߲ߞߊ߲߫", "ܢܨܝܒܝܢ");
    }

    [Fact]
    public Task Tall_letters_are_raised_as_on_a_sheet()
    {
        Assert.SkipUnless(
            File.Exists("/usr/share/fonts/truetype/noto/NotoSerifTibetan-Regular.ttf"), "Needs fonts-noto-core.");
        return AssertDrawnAsOnSheetAsync("tall", "སྐུ་སྒྲུབ་སྐུ", "မြို့ကျွန်း", "Springfield", "ಕ್ಷ್ಮಿ ಕೃಷ್ಣ", "جميل إلى");
    }

    /// <summary>Upright, the name is four level strokes, and the widest gap follows the first.</summary>
    [Theory]
    [InlineData(0, 0.003, 0)]
    [InlineData(0.0005, 0.003, 0)]
    [InlineData(0.003, 0, 90)]
    public async Task Ideographs_stand_upright_beside_a_line_that_is_steep_on_the_screen(
        double east, double north, double bearing)
    {
        const string Beside = """
            {"fontSize": 40, "color": "#000000", "haloWidth": 0, "stroke": "#ffffff", "lineSides": ["above"]}
            """;
        double[][] coordinates = [[10 - east, -north], [10 + east, north]];
        var geometry = new { type = "LineString", coordinates };
        var street = JsonSerializer.Serialize(new { type = "Feature", properties = new { name = "一三" }, geometry });
        using var map = await WebMap.OfAsync(street, "--zoom", "16-17", "--style", Beside, "--guidelines", "none");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        await tab.Page.MapLoadedAsync();
        await tab.Page.EvaluateAsync("bearing => { map.setBearing(bearing); }", bearing);
        await tab.Page.LookAtAsync(16, 10, 0);

        var middle = new Microsoft.Playwright.Clip { X = 420, Y = 60, Width = 360, Height = 680 };
        var strokes = LinesOf(await tab.Page.ScreenshotAsync(new() { Clip = middle }), leastGap: 2);
        var heights = strokes.ConvertAll(stroke => stroke.Average(spot => spot.Y));

        Assert.Equal(4, strokes.Count);
        Assert.True(heights[1] - heights[0] > 1.3 * (heights[3] - heights[2]));

        // It keeps its room, which is east of a steep line, and north of a level one.
        var ink = await tab.Page.InkAsync();
        Assert.True(bearing == 0 ? ink.Left > 0 : ink.Right < 0, $"The name is at {ink}.");
        Assert.Contains(tab.Requests, url => url.EndsWith("Regular/19968-20223.pbf", StringComparison.Ordinal));
    }

    private static string Column(string[] names) => JsonSerializer.Serialize(new
    {
        type = "FeatureCollection",
        features = names.Select((name, index) => new
        {
            type = "Feature",
            properties = new { name },
            geometry = new { type = "Point", coordinates = new[] { 10, Apart * ((names.Length - 1) / 2.0 - index) } },
        }),
    });

    /// <summary>The dark pixels of each line of text, from the top.</summary>
    private static List<List<SKPointI>> LinesOf(byte[] png, int leastGap = 12)
    {
        using var picture = SKBitmap.Decode(png);
        List<List<SKPointI>> lines = [];
        foreach (var (index, _) in picture.Pixels.Index().Where(pixel => pixel.Item.Green < 128))
        {
            var spot = new SKPointI(index % picture.Width, index / picture.Width);
            if (lines.Count == 0 || spot.Y - lines[^1][^1].Y > leastGap)
                lines.Add([]);
            lines[^1].Add(spot);
        }

        return lines;
    }

    private static int WidthOf(List<SKPointI> ink) => ink.Max(spot => spot.X) - ink.Min(spot => spot.X);

    /// <summary>The share of one line's ink that has none of the other's beside it, once both are as wide.</summary>
    private static double StrayShare(List<SKPointI> ink, List<SKPointI> other)
    {
        var (left, otherLeft) = (ink.Min(spot => spot.X), other.Min(spot => spot.X));
        var scale = (double)WidthOf(other) / WidthOf(ink);
        var down = other[0].Y - ink[0].Y;
        int[] steps = [-1, 0, 1];
        var near = other
            .SelectMany(spot => steps.SelectMany(x => steps.Select(y => (spot.X + x, spot.Y + y))))
            .ToHashSet();
        var stray = ink.Count(
            spot => !near.Contains((otherLeft + (int)Math.Round((spot.X - left) * scale), spot.Y + down)));
        return (double)stray / ink.Count;
    }

    private async Task AssertDrawnAsOnSheetAsync(string title, params string[] names)
    {
        using var sheet = new TempFolder();
        var made = await MapLabelTool.RunAsync(
        [
            "label", sheet.Write("map.geojson", Column(names)), "--style", sheet.Write("style.json", Centred),
            "--zoom", "16", "--guidelines", "none", "--formats", "png", "--out", sheet["out"],
        ]);
        Assert.True(made.ExitCode == 0, made.Error);
        using var map = await WebMap.OfAsync(
            Column(names), "--zoom", "15-16", "--style", Centred, "--guidelines", "none");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        await tab.Page.MapLoadedAsync();
        await tab.Page.LookAtAsync(16, 10, 0);
        await tab.ScreenshotAsync($"web-map-scripts-{title}");

        var middle = new Microsoft.Playwright.Clip { X = 420, Y = 60, Width = 360, Height = 680 };
        var drawn = LinesOf(await tab.Page.ScreenshotAsync(new() { Clip = middle }));
        var printed = LinesOf(await File.ReadAllBytesAsync(sheet["out/map.png"]));

        Assert.Equal(names.Order(), (await tab.Page.NamesAsync()).Order());
        Assert.Contains(
            tab.Requests,
            url => url.EndsWith("/glyphs/Noto%20Sans%20Regular/57344-57599.pbf", StringComparison.Ordinal));
        Assert.DoesNotContain(tab.Requests, url => url.EndsWith(".ttf", StringComparison.Ordinal));
        Assert.Equal([names.Length, names.Length], [drawn.Count, printed.Count]);
        foreach (var (name, onPage, onSheet) in names.Zip(drawn, printed))
        {
            var stray = Math.Max(StrayShare(onPage, onSheet), StrayShare(onSheet, onPage));
            Assert.True(stray < 0.05, $"{stray:P0} of the ink of {name} is not where the sheet has it.");
            Assert.InRange((double)WidthOf(onPage) / WidthOf(onSheet), 0.96, 1.04);

            // The baseline lies as on the sheet, where the column is centred too.
            var height = 340 - onPage.Average(spot => spot.Y);
            var heightOnSheet =
                SKBitmap.DecodeBounds(sheet["out/map.png"]).Height / 2.0 - onSheet.Average(spot => spot.Y);
            Assert.InRange(height - heightOnSheet, -1.5, 1.5);
        }
    }
}
