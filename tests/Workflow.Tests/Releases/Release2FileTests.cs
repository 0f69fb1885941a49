using System.Text.Json.Nodes;
using MapLabel.Formats.Tests.Support;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;
using static MapLabel.Workflow.Tests.Releases.Release;
using static MapLabel.Workflow.Tests.Releases.TodaysTool;

namespace MapLabel.Workflow.Tests.Releases;

public sealed class Release2FileTests : IDisposable
{
    private static readonly string SampleModel =
        Path.Combine(MapLabelTool.Repository, "samples/tiny-cartographer.gguf");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_earlier_sheet_keeps_its_frame_and_the_labels_of_its_points_lines_and_areas()
    {
        // The stored names of points stand below and to the left, which this style allows but does not like.
        var style = File.ReadAllText(Release2.Given("style.json")).Replace("""["BL"]""", """["TR", "BL"]""");
        var styleFile = folder.Write("style.json", style);

        var kept = await LabelCountyAsync("--style", styleFile, "--previous", Release2.Written("result"));

        Assert.All(LabelsIn(Release2.Written("result")), old =>
        {
            var label = kept[(string)old["text"]].Single();
            Assert.Equal((double)old["x"], (double)label["x"], SamePlace);
            Assert.Equal((double)old["y"], (double)label["y"], SamePlace);
        });
        var oldView = Release2.WrittenJson("result/report.json")["view"];
        var view = ResultFiles.Report(folder["out"])["view"];
        Assert.All(["zoom", "width", "height"], key => Assert.Equal((double)oldView[key], (double)view[key]));
    }

    [Fact]
    public async Task An_earlier_web_map_keeps_the_labels_of_its_points_lines_and_areas()
    {
        string[] options = ["--zoom", "9-11", "--previous", Release2.Written("web"), "--out", folder["out"]];

        await RunAsync(["label", Release2.Given("county.geojson"), .. options]);

        var (stored, kept) = (LastTilesOf(Release2.Written("web")), LastTilesOf(folder["out"]));
        Assert.Equal(13, stored.Count);
        Assert.Equal(stored, kept.Intersect(stored));
    }

    [Theory]
    [InlineData("11", "it is a web map and this is a sheet")]
    [InlineData("9-10", "it has zooms 9-11 and this map 9-10")]
    public async Task An_earlier_web_map_of_other_zooms_says_that_it_cannot_keep_its_labels(string zoom, string cause)
    {
        string[] options = ["--zoom", zoom, "--previous", Release2.Written("web"), "--out", folder["out"]];

        await RunAsync(["label", Release2.Given("county.geojson"), "--formats", "geojson", .. options]);

        Assert.StartsWith($"map.pmtiles: {cause}", (string)ResultFiles.Report(folder["out"])["notes"][0]);
    }

    [Fact]
    public async Task A_style_sets_its_symbols_shields_sides_and_limits()
    {
        var labels = await LabelCountyAsync("--zoom", "10.5", "--style", Release2.Given("style.json"));

        string Of(string text, string property) => labels[text].Single()[property]?.ToString();
        Assert.Equal(("16", "BL"), (Of("Ashford", "font_size"), Of("Ashford", "position")));
        Assert.Equal("mountain", Of("High Knoll\n812 m", "icon"));
        Assert.Equal(("shield", "#ffe080"), (Of("B 12", "role"), Of("B 12", "shield_color")));
        Assert.Equal(("left", "right"), (Of("Northmark", "role"), Of("Southmark", "role")));
        Assert.Equal("line", Of("400", "kind"));
        Assert.Equal("10", Of("Oak Ward", "angle"));
        var omissions = ResultFiles.Report(folder["out"])["omissions"].AsArray();
        var reasons = omissions.Select(omission => ((string)omission["text"], (string)omission["reason"]));
        Assert.Contains(("Slowbridge", "above-max-zoom"), reasons);
        Assert.Contains(("Oak Ward", "merged"), reasons);
    }

    [Fact]
    public async Task A_GeoPackage_of_labels_is_read_as_a_map_with_its_fields()
    {
        var style = folder.Write("style.json", """{"text": "{kind}: {text}"}""");
        string[] options = ["--zoom", "12", "--style", style, "--formats", "geojson", "--out", folder["out"]];

        await RunAsync(["label", Release2.Written("result/labels.gpkg"), .. options]);

        var stored = LabelsIn(Release2.Written("result")).Select(label => $"{label["kind"]}: {label["text"]}");
        var omissions = ResultFiles.Report(folder["out"])["omissions"].AsArray();
        var read = LabelsIn(folder["out"]).Concat(omissions).Select(feature => (string)feature["text"]);
        Assert.Equal(stored.Order(), read.Distinct().Order());
    }

    [Fact]
    public async Task View_serves_every_file_of_a_web_map_unchanged()
    {
        using var view = await ViewProcess.StartAsync(Release2.Written("web"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var stored = ResultFiles.In(Release2.Written("web"));

        Assert.Contains("map.pmtiles", stored.Keys);
        foreach (var (file, hash) in stored)
            Assert.Equal(hash, ResultFiles.Hash(await http.GetByteArrayAsync(view.Url + file)));
    }

    [Theory]
    [InlineData("result")]
    [InlineData("web")]
    public async Task Replacing_an_earlier_result_removes_all_of_its_files_and_no_other(string result)
    {
        Release2.CopyWritten(result, folder["out"]);
        folder.Write("out/map.pdf", "The report does not list this.");

        await RunAsync("label", Release2.Given("towns.geojson"), "--formats", "png", "--out", folder["out"]);

        Assert.Equal(["map.pdf", "map.png", "report.json"], ResultFiles.In(folder["out"]).Keys);
    }

    [Fact]
    public async Task An_adapter_makes_the_sample_model_propose_the_side_that_it_was_taught()
    {
        var untuned = await ShareBelowLeftAsync();

        var tuned = await ShareBelowLeftAsync("--llm-adapter", Release2.Written("adapter.gguf"));

        Assert.InRange(untuned, 0, 0.1);
        Assert.InRange(tuned, 0.9, 1);
    }

    /// <summary>Each label of zoom 11 with its first zoom, its side, and its anchor to the px.</summary>
    private static List<string> LastTilesOf(string web)
    {
        using var archive = new OpenedArchive(File.ReadAllBytes(Path.Combine(web, "map.pmtiles")));
        var labels =
            from tile in archive.Archive.Tiles(zoom: 10)
            from layer in tile.Layers(name => name == "labels")
            from label in layer.Features()
            let anchor = MiddleOf([.. label.Paths()[0].Chunk(2).Select(spot => new Coordinate(spot[0], spot[1]))])
            let place = $"{tile.Id} {anchor.X / 16:F0} {anchor.Y / 16:F0}"
            let side = label.Properties.GetValueOrDefault("position")
            select $"{label.Properties["text"]} {label.Properties["first_zoom"]} {side} {place}";
        return [.. labels.Order()];
    }

    private static Coordinate MiddleOf(Coordinate[] path)
    {
        var line = new LineString([path[0], .. path]);
        return new LengthIndexedLine(line).ExtractPoint(line.Length / 2);
    }

    /// <summary>The labels' properties, by their text.</summary>
    private async Task<ILookup<string, JsonNode>> LabelCountyAsync(params string[] options)
    {
        var county = Release2.Given("county.geojson");
        await RunAsync(["label", county, "--formats", "geojson", "--out", folder["out"], .. options]);
        return LabelsIn(folder["out"]).ToLookup(label => (string)label["text"]);
    }

    /// <summary>The share of the model's proposals that lie below and to the left of their shops.</summary>
    private async Task<double> ShareBelowLeftAsync(params string[] adapter)
    {
        var shops = Release2.Given("shops.csv");
        string[] model = ["--llm", SampleModel, "--guidelines", Release2.Given("house.md"), .. adapter];

        // With a cache of its own, the model is really asked.
        string[] output = [$"MAPLABEL_CACHE={folder["cache"]}", "--formats", "geojson", "--out", folder["out"]];
        await RunAsync(["label", shops, "--zoom", "18", .. model, .. output]);

        var rows = File.ReadLines(shops).Skip(1).Select(line => line.Split(','));
        var places = rows.ToDictionary(row => row[0], row => (Lon: double.Parse(row[3]), Lat: double.Parse(row[4])));
        bool IsBelowLeft(JsonNode label)
        {
            var (lon, lat) = places[(string)label["text"]];
            return (double)label["proposal"][0] < lon && (double)label["proposal"][1] < lat;
        }

        var proposed = LabelsIn(folder["out"]).FindAll(label => label["proposal"] is not null);
        return proposed.Average(label => IsBelowLeft(label) ? 1 : 0);
    }
}
