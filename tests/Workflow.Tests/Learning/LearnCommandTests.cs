using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Learning;

public sealed class LearnCommandTests : IDisposable
{
    private const string House = """
        {
          "fontSize": 9, "color": "#102030", "bold": false, "icon": null, "minZoom": 0, "distance": 7,
          "positions": ["BL", "L"],
          "rules": [
            { "kind": "line", "italic": true, "uppercase": true, "lineSides": ["below"] },
            { "class": "office", "text": false },
            { "type": "cafe", "color": "#c05000", "positions": ["T"], "text": "{name} ({type})" },
            { "where": { "population": { "min": 10000 } }, "fontSize": 14, "bold": true }
          ]
        }
        """;

    private readonly TempFolder folder = new();
    private readonly Town town = new(seed: 1);

    public void Dispose() => folder.Dispose();

    private string Data => folder.Write("first/town.geojson", town.ToGeoJson());

    private static async Task<ToolResult> RunAsync(params string[] args)
    {
        var result = await MapLabelTool.RunAsync(args);
        Assert.True(result.ExitCode == 0, result.Error);
        return result;
    }

    private Task<ToolResult> LearnAsync(string labels, params string[] options) =>
        MapLabelTool.RunAsync(["learn", Data, "--labels", labels, "--out", folder["learnt.json"], .. options]);

    private async Task<List<JsonNode>> LabelAsync(string data, string style, string name, string formats = "geojson")
    {
        await RunAsync(
            "label", data, "--scale", Town.Scale, "--style", style, "--formats", formats, "--out", folder[name]);
        var labels = JsonNode.Parse(File.ReadAllText(folder[$"{name}/labels.geojson"]))["features"].AsArray();
        return [.. labels.Select(label => label["properties"])];
    }

    private JsonNode RuleWith(string key) =>
        JsonNode.Parse(File.ReadAllText(folder["learnt.json"]))["rules"].AsArray().First(rule => rule[key] is not null);

    /// <summary>A table of the names' lower left corners, 5 px to the right of their points and as far above.</summary>
    private string TextPoints(IEnumerable<Place> places) => folder.Write("points.csv", "text;x;y;font size;colour\n"
        + string.Concat(places.Select(place => $"{place.Name};{place.X + 5:0.00};{place.Y + 5:0.00};9pt;navy\n")));

    [Fact]
    public async Task A_style_learnt_from_one_town_labels_another_as_the_house_does()
    {
        var house = folder.Write("house.json", House);
        await LabelAsync(Data, house, "finished", "geojson,gpkg");
        var learnt = await RunAsync("learn", Data, "--labels", folder["finished"], "--out", folder["learnt.json"]);
        var backwards = folder.Write("backwards/town.geojson", town.ToGeoJson(backwards: true));
        await RunAsync("learn", backwards, "--labels", folder["finished/labels.gpkg"], "--out", folder["again.json"]);

        var other = folder.Write("other/town.geojson", new Town(seed: 2).ToGeoJson());
        string[] keys = ["text", "lines", "font_size", "bold", "italic", "color", "position", "icon"];
        HashSet<string> Looks(List<JsonNode> labels) =>
            [.. labels.Select(label => string.Join('|', keys.Select(key => label[key]?.ToJsonString())))];
        Assert.Equal(Looks(await LabelAsync(other, house, "wanted")),
            Looks(await LabelAsync(other, folder["learnt.json"], "got")));
        Assert.Equal("""["below"]""", RuleWith("lineSides")["lineSides"].ToJsonString());
        Assert.Equal(7, (double)RuleWith("distance")["distance"]);
        Assert.Matches(@"In the same type +100%", learnt.Output);
        Assert.InRange(File.ReadAllLines(folder["learnt.json"]).Length, 10, 30);
        Assert.Equal(File.ReadAllText(folder["learnt.json"]), File.ReadAllText(folder["again.json"]));
    }

    [Fact]
    public async Task Labels_that_qgis_extracted_tell_their_own_scale_and_are_reprojected()
    {
        var ours = await LabelAsync(Data, folder.Write("house.json", House), "finished");
        var outlines = JsonNode.Parse(File.ReadAllText(folder["finished/labels.geojson"]))["features"].AsArray()
            .Select(label => label["geometry"]["coordinates"][0]);

        // The older Swiss grid has the same metres, without the millions.
        var extracted = ours.Zip(outlines)
            .Where(label => (string)label.First["kind"] == "point").Select(label => Town.Point(
            new
            {
                Layer = "town",
                LabelText = (string)label.First["text"],
                LabelWidth = (double)label.Second[2][0] - (double)label.Second[0][0],
                LabelHeight = (double)label.Second[2][1] - (double)label.Second[0][1],
                LabelRotation = 0,
                LabelUnplaced = false,
                Family = "Noto Sans",
                Size = 0.75 * (double)label.First["font_size"],
                Bold = (bool?)label.First["bold"] ?? false,
                Color = (string)label.First["color"],
            },
            (double)label.Second[0][0] - 2_000_000, (double)label.Second[0][1] - 1_000_000));
        var labels = folder.Write("extracted.geojson", Town.Collection(extracted, "EPSG:21781"));

        var result = await LearnAsync(labels);
        var wrong = await LearnAsync(labels, "--scale", "2500");

        Assert.Contains("--scale 3780", result.Error);
        Assert.Equal(9, (double)RuleWith("fontSize")["fontSize"]);
        Assert.Equal("BL", (string)RuleWith("positions")["positions"][0]);
        Assert.DoesNotContain("highway", File.ReadAllText(folder["learnt.json"]));
        Assert.Equal((2, true), (wrong.ExitCode, wrong.Error.Contains("They fit at --scale 3780")));
    }

    [Fact]
    public async Task Text_points_may_be_corners_and_those_without_a_feature_are_listed()
    {
        town.Places[0] = town.Places[0] with { Name = "Zürich’s" };
        var typed = town.Places.Skip(1).Append(town.Places[0] with { Name = "Zu\u0308rich's" });

        var result = await LearnAsync(
            TextPoints(typed.Append(town.Places[5] with { Name = "Atlantis" })), "--scale", Town.Scale);

        Assert.Contains("1 label matches no feature: Atlantis.", result.Error);
        Assert.Contains("the lower-left of its text", result.Error);
        Assert.Equal((12, "#000080"), ((double)RuleWith("fontSize")["fontSize"], (string)RuleWith("color")["color"]));
        Assert.Equal("""["TR"]""", RuleWith("positions")["positions"].ToJsonString());
        Assert.Equal(7, (double)RuleWith("distance")["distance"]);
    }

    [Theory]
    [InlineData(19, Town.Scale, "At least 20 are needed")]
    [InlineData(100, "", "do not tell the scale")]
    [InlineData(100, "100000", "would overlap")]
    [InlineData(100, "500", "px from their points")]
    public async Task Too_few_labels_or_a_senseless_scale_are_refused(int count, string scale, string cause)
    {
        var result = await LearnAsync(TextPoints(town.Places.Take(count)), scale == "" ? [] : ["--scale", scale]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.False(File.Exists(folder["learnt.json"]));
    }

    [Fact]
    public async Task A_drawings_texts_bring_their_height_colour_and_anchor()
    {
        // Red capitals 10 m high, whose upper left corners lie 5 m to the right of their points and as far below.
        var texts = town.Places.Select(place =>
            $"0 MTEXT 8 NAMES 62 1 10 {place.X + 5} 20 {place.Y - 5} 40 10 71 1 1 {place.Name} ");
        var drawing = folder.Write(
            "names.dxf", $"0 SECTION 2 ENTITIES {string.Concat(texts)}0 ENDSEC 0 EOF ".Replace(' ', '\n'));

        var result = await LearnAsync(drawing, "--scale", Town.Scale, "--labels-crs", "EPSG:2056");

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Equal("14 #ff0000", $"{RuleWith("fontSize")["fontSize"]} {RuleWith("color")["color"]}");
        Assert.Equal("BR", (string)RuleWith("positions")["positions"][0]);
        Assert.Contains("shrink", RuleWith("never")["never"].AsArray().GetValues<string>());
    }

    [Fact]
    public async Task A_house_that_names_its_ports_on_the_water_gets_that_relation_and_no_other()
    {
        var samples = Path.Combine(MapLabelTool.Repository, "samples");
        var house = folder.Write("house.json", """
            { "rules": [{ "layer": "towns", "positions": ["TL", "TR", "BL", "BR"],
              "prefer": [{ "over": "water", "within": 10 }] }] }
            """);
        await RunAsync("label", samples, "--style", house, "--formats", "geojson", "--out", folder["finished"]);

        await RunAsync("learn", samples, "--labels", folder["finished"], "--out", folder["learnt.json"]);

        Assert.Equal("water", (string)Assert.Single(RuleWith("prefer")["prefer"].AsArray())["over"]);
        Assert.Equal("TL", (string)RuleWith("positions")["positions"][0]);
    }

    [Fact]
    public async Task Evaluate_scores_a_learnt_style_also_on_a_data_set_without_a_backdrop()
    {
        await LabelAsync(Data, folder.Write("house.json", """{ "positions": ["BL"], "distance": 12 }"""), "finished");
        var zoom = ResultFiles.Report(folder["finished"])["view"]["zoom"].ToString();
        await RunAsync(
            "dataset", Data, "--zoom", zoom, "--labels", folder["finished/labels.geojson"], "--maps", "4", "--out",
            folder["data"]);
        var older = JsonNode.Parse(File.ReadAllText(folder["data/dataset.json"])).AsObject();
        Assert.True(older.Remove("backdrop"));

        foreach (var dataset in new[] { folder["data"], folder.Write("older.json", older.ToJsonString()) })
        {
            var scores = JsonNode.Parse((await RunAsync("evaluate", dataset, "--json")).Output)["scores"].AsArray()
                .ToDictionary(score => (string)score["method"], score => (double)score["rmse"]);
            Assert.InRange(scores["centroid"], 25, 60);
            Assert.InRange(scores["learnt style"], 0, 2);
        }
    }
}
