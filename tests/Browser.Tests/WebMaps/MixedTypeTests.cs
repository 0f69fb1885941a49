using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Browser.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Data.Sqlite;
using SkiaSharp;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>
/// Names in blue with a part in red stand in a column, and every picture of them is held against the PNG.
/// </summary>
public sealed class MixedTypeTests(Chromium chromium) : IDisposable
{
    private const string Style = """
        {"fontSize": 24, "positions": ["C"], "symbolRadius": 0, "color": "#0000ff", "fitting": [],
            "orientation": "upright",
         "text": {"expression": ["format", ["get", "name"], {}, ["get", "gap"], {},
           ["get", "note"], {"font-scale": ["get", "scale"], "text-color": "#ff0000", "italic": true}]}}
        """;

    /// <summary>In px at zoom 16, between the names.</summary>
    private const int Apart = 120;
    private const double DegreesPerPixel = 360.0 / (256 << 16);
    private const int Reach = 170;

    /// <summary>The last runs along a line.</summary>
    private static readonly (string Name, string Gap, string Note, double Scale)[] Names =
    [
        ("Rigi", " ", "1797 m", 0.6), ("Biel", "\n", "Bienne\nBienna", 0.5), ("Little", " ", "Big", 2),
        ("חיפה", " ", "1948", 0.7), ("Canal", " ", "du Midi", 0.6),
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task MapLibre_draws_each_part_where_a_sheet_has_it()
    {
        var sheet = await SheetAsync("png");
        using var map = await WebMap.OfAsync(Column(), "--zoom", "16-17", "--style", Style, "--guidelines", "none");
        using var view = await ViewProcess.StartAsync(map.Folder);
        await using var tab = await chromium.OpenAsync(view.Url);
        await tab.Page.MapLoadedAsync();
        await tab.Page.LookAtAsync(16, 10, 0);

        var drawn = PartsIn(await tab.ScreenshotAsync("web-map-mixed-type"));

        Assert.Empty(map.Archive["styleErrors"].AsArray());
        Assert.Equal(
            Names.Select(name => name.Name + name.Gap + name.Note).Order(), (await tab.Page.NamesAsync()).Order());
        AssertAlike(sheet, drawn);
    }

    [Theory]
    [InlineData]
    [InlineData("--live-text")]
    public async Task The_SVG_and_the_PDF_draw_each_part_where_the_PNG_has_it(params string[] options)
    {
        var sheet = await SheetAsync("png,svg,pdf", options);
        await using var tab = await chromium.OpenAsync(folder["out/map.svg"]);
        await tab.Page.EvaluateAsync("() => document.fonts.ready");
        var printed = await MapLabelTool.RunAsync(
            new ProcessStartInfo(
                "pdftoppm", ["-r", "96", "-png", "-singlefile", folder["out/map.pdf"], folder["page"]]));

        Assert.True(printed.ExitCode == 0, printed.Error);
        AssertAlike(sheet, PartsIn(await tab["svg"].ScreenshotAsync()));
        AssertAlike(sheet, PartsIn(await File.ReadAllBytesAsync(folder["page.png"])));
    }

    [Fact]
    public async Task The_files_keep_the_text_plain_and_list_its_parts_and_the_viewer_paints_them()
    {
        var sheet = await SheetAsync("png,geojson,gpkg,html");
        await using var tab = await chromium.OpenAsync(folder["out/index.html"]);
        await tab.Page.WaitForFunctionAsync("() => map.labels.every(label => label.runPaths)");

        var labels = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray();
        var rigi = labels.Select(label => label["properties"]).Single(label => (string)label["text"] == "Rigi 1797 m");
        const string Parts = """
            [{"text":"Rigi ","line":0,"font_size":24,"font":"Noto Sans","bold":false,"italic":false,"color":"#0000ff"},
            {"text":"1797 m","line":0,"font_size":14.4,"font":"Noto Sans","bold":false,"italic":true,"color":"#ff0000"}]
            """;
        Assert.Equal(Parts.Replace("\n", ""), rigi["parts"].ToJsonString());
        Assert.Null(rigi["lines"]);

        using var database = new SqliteConnection($"Data Source={folder["out/labels.gpkg"]};Pooling=false");
        database.Open();
        using var query = new SqliteCommand("SELECT parts FROM labels WHERE text = 'Rigi 1797 m'", database);
        Assert.Equal(Parts.Replace("\n", ""), query.ExecuteScalar());

        // Digits and capitals stand on the baseline.
        var (name, note) = (sheet[^2], sheet[^1]);
        Assert.InRange(name.Bottom - note.Bottom, -1, 1);
        using var page = SKBitmap.Decode(await tab.ScreenshotAsync("viewer-mixed-type"));
        Assert.InRange(page.Pixels.Count(IsRed), 200, 100_000);
    }

    private static bool IsRed(SKColor pixel) => pixel is { Red: > 200, Green: < 130, Blue: < 130 };

    private static bool IsBlue(SKColor pixel) => pixel is { Blue: > 200, Green: < 130, Red: < 130 };

    private static string Column() => JsonSerializer.Serialize(new
    {
        type = "FeatureCollection",
        features = Names.Select((each, row) => new
        {
            type = "Feature",
            properties = new { name = each.Name, gap = each.Gap, note = each.Note, scale = each.Scale },
            geometry = GeometryAt(DegreesPerPixel * Apart * (Names.Length / 2 - row), isLine: row == Names.Length - 1),
        }),
    });

    private static object GeometryAt(double latitude, bool isLine) => isLine
        ? new { type = "LineString", coordinates = (double[][])[[9.9984, latitude], [10.0016, latitude]] }
        : new { type = "Point", coordinates = new[] { 10, latitude } };

    /// <summary>For each name, the bounds of its blue and of its red ink, from the middle of the picture.</summary>
    private static List<SKRectI> PartsIn(byte[] png)
    {
        using var picture = SKBitmap.Decode(png);
        var ink = picture.Pixels.Index()
            .Select(pixel => (
                X: pixel.Index % picture.Width - picture.Width / 2,
                Y: pixel.Index / picture.Width - picture.Height / 2,
                Color: pixel.Item))
            .Where(spot => Math.Abs(spot.X) < Reach && Math.Abs(spot.Y) < Apart * Names.Length / 2)
            .Where(spot => IsRed(spot.Color) || IsBlue(spot.Color));
        return
        [
            .. ink.GroupBy(spot => (Math.Round((double)spot.Y / Apart), IsRed(spot.Color)))
                .OrderBy(part => part.Key)
                .Select(part => new SKRectI(
                    part.Min(spot => spot.X), part.Min(spot => spot.Y),
                        part.Max(spot => spot.X), part.Max(spot => spot.Y))),
        ];
    }

    private static void AssertAlike(List<SKRectI> sheet, List<SKRectI> drawn)
    {
        Assert.Equal([2 * Names.Length, 2 * Names.Length], [sheet.Count, drawn.Count]);
        foreach (var (wanted, found) in sheet.Zip(drawn))
        {
            var across = Math.Max(Math.Abs(wanted.Left - found.Left), Math.Abs(wanted.Right - found.Right));
            var down = Math.Max(Math.Abs(wanted.Top - found.Top), Math.Abs(wanted.Bottom - found.Bottom));
            Assert.True(across <= 2 && down <= 1, $"A part lies in {found}, and on the sheet in {wanted}.");
        }
    }

    private async Task<List<SKRectI>> SheetAsync(string formats, params string[] options)
    {
        var (across, up) = (200 * DegreesPerPixel, 320 * DegreesPerPixel);
        var made = await MapLabelTool.RunAsync(
        [
            "label", folder.Write("map.geojson", Column()), "--style", folder.Write("style.json", Style),
                "--zoom", "16",
            "--bbox", FormattableString.Invariant($"{10 - across},{-up},{10 + across},{up}"),
            "--guidelines", "none", "--formats", formats, "--out", folder["out"], .. options,
        ]);
        Assert.True(made.ExitCode == 0, made.Error);
        return PartsIn(await File.ReadAllBytesAsync(folder["out/map.png"]));
    }
}
