using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using static MapLabel.Workflow.Tests.Releases.Release;
using static MapLabel.Workflow.Tests.Releases.TodaysTool;

namespace MapLabel.Workflow.Tests.Releases;

public sealed class StoredFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_earlier_result_keeps_its_frame_and_its_labels()
    {
        // The stored labels stand below and to the left, which this style allows but does not like.
        var style = File.ReadAllText(Release1.Given("style.json"))
            .Replace("""["BL"]""", """["TR", "BL"]""")
            .Replace("most-labels", "readable");
        var styleFile = folder.Write("style.json", style);
        var fresh = await LabelTownsAsync("--style", styleFile);

        var kept = await LabelTownsAsync("--style", styleFile, "--previous", Release1.Written("result"));

        Assert.All(fresh.Values, label => Assert.Equal("TR", (string)label["position"]));
        foreach (var (id, old) in LabelsById(Release1.Written("result")))
        {
            Assert.Equal((double)old["x"], (double)kept[id]["x"], SamePlace);
            Assert.Equal((double)old["y"], (double)kept[id]["y"], SamePlace);
        }

        var view = ResultFiles.Report(folder["out"])["view"];
        Assert.Equal((9.5, 480, 320), ((double)view["zoom"], (int)view["width"], (int)view["height"]));
    }

    [Fact]
    public async Task Replacing_an_earlier_result_removes_the_files_that_its_report_lists()
    {
        Release1.CopyWritten("result", folder["out"]);
        folder.Write("out/map.pdf", "The report does not list this.");

        await RunAsync("label", Release1.Given("towns.geojson"), "--formats", "png", "--out", folder["out"]);

        Assert.Equal(["map.pdf", "map.png", "report.json"], ResultFiles.In(folder["out"]).Keys);
    }

    [Fact]
    public async Task A_style_sets_its_keys_and_rules()
    {
        string[] roomyFrame = ["--zoom", "10", "--bbox", "9.8,49.9,10.8,50.5"];

        var labels = await LabelTownsAsync([.. roomyFrame, "--style", Release1.Given("style.json")]);

        Assert.All(labels.Values, label => Assert.Equal(("#204060", "BL"), ((string)label["color"], (string)label["position"])));
        Assert.Equal((18, "ASHFORD"), ((int)labels[1]["font_size"], (string)labels[1]["lines"][0]));
        Assert.Equal((14, "Brook (900)"), ((int)labels[2]["font_size"], (string)labels[2]["text"]));
        Assert.Equal("most-labels", (string)ResultFiles.Report(folder["out"])["settings"]["objective"]);
    }

    [Fact]
    public async Task Pins_fix_and_hide_labels()
    {
        var labels = await LabelTownsAsync("--zoom", "10", "--pins", Release1.Given("pins.json"));

        Assert.Equal([1, 3, 4], labels.Keys.Order());
        Assert.Equal(10.3, (double)labels[3]["x"], SamePlace);
        Assert.Equal(50.25, (double)labels[3]["y"], SamePlace);
        Assert.Equal(30, (double)labels[3]["angle"]);
    }

    [Fact]
    public async Task A_profile_puts_labels_where_its_reader_liked_them()
    {
        var labels = await LabelTownsAsync("--zoom", "10", "--preferences", Release1.Written("profile.json"));

        Assert.Equal(["B", "B", "B", "B"], labels.Values.Select(label => (string)label["position"]));
    }

    [Theory]
    [InlineData("answers.json")]
    [InlineData("answers.csv")]
    public async Task Answers_fit_the_profile_that_they_did(string answers)
    {
        await RunAsync("preferences", "fit", Release1.Given(answers), "--out", folder["profile.json"]);

        var old = Release1.WrittenJson("profile.json");
        var fitted = JsonNode.Parse(File.ReadAllText(folder["profile.json"]));
        Assert.All(["alignment", "distance", "weights"], key => Assert.Equal(old[key], fitted[key], JsonNode.DeepEquals));
    }

    [Fact]
    public async Task A_guideline_index_is_used_and_agrees_with_fresh_vectors()
    {
        var index = Release1.WrittenJson("house.md.index.json");
        var fresh = await ScoreOfHarboursAsync(index: null);

        var stored = await ScoreOfHarboursAsync(index);
        var spoiled = await ScoreOfHarboursAsync(WithVectorsOfSummits(index));

        // Another kind of processor may round a component to the next step.
        Assert.Equal(fresh, stored, tolerance: 0.005);
        Assert.True(spoiled < stored / 2, $"Wrong vectors scored {spoiled}, and right ones {stored}.");
    }

    [Fact]
    public async Task A_data_set_gives_the_scores_that_it_did()
    {
        var output = await RunAsync("evaluate", Release1.Written("dataset.json"), "--split", "train", "--json");

        var old = Release1.WrittenJson("evaluation.json");
        var evaluation = JsonNode.Parse(output);
        Assert.Equal(old["types"], evaluation["types"], JsonNode.DeepEquals);
        Assert.Equal(ErrorsOf(old), ErrorsOf(evaluation));
    }

    [Fact]
    public async Task A_data_set_gives_pairs_to_tune_on()
    {
        await RunAsync("tune", Release1.Written("dataset.json"), "--guidelines", "none", "--out", folder.Path);

        var pairs = File.ReadAllLines(folder["train.jsonl"]);
        var messages = JsonNode.Parse(pairs[0])["messages"];
        Assert.Equal(11, pairs.Length);
        Assert.Contains("Larch Cafe", (string)messages[1]["content"]);
        Assert.Equal("""{"x": 127, "y": 91}""", (string)messages[2]["content"]);
    }

    [Fact]
    public async Task An_area_model_finds_the_points_that_it_did()
    {
        var lots = Release1.Given("lots.geojson");
        var model = Release1.Written("area-model.onnx");

        await RunAsync("areas", "predict", lots, "--crs", "pixels", "--area-model", model, "--out", folder["points"]);

        var oldPoints = Release1.WrittenJson("area-points.geojson")["features"].AsArray();
        var points = JsonNode.Parse(File.ReadAllText(folder["points"]))["features"].AsArray();
        Assert.Equal(oldPoints.Count, points.Count);
        foreach (var (old, point) in oldPoints.Zip(points))
        {
            Assert.Equal("network", (string)point["properties"]["source"]);
            Assert.Equal((double)old["properties"]["score"], (double)point["properties"]["score"], tolerance: 0.005);
            foreach (var axis in new[] { 0, 1 })
                Assert.Equal((double)old["geometry"]["coordinates"][axis], (double)point["geometry"]["coordinates"][axis], tolerance: 2);
        }
    }

    private static Dictionary<int, JsonNode> LabelsById(string result) =>
        LabelsIn(result).ToDictionary(label => (int)label["feature_id"]);

    private static IEnumerable<(string Method, double Rmse)> ErrorsOf(JsonNode evaluation) =>
        evaluation["scores"].AsArray().Select(score => ((string)score["method"], (double)score["rmse"]));

    private static JsonNode WithVectorsOfSummits(JsonNode index)
    {
        var spoiled = index.DeepClone();
        foreach (var (key, _) in index["vectors"].AsObject())
            spoiled["vectors"][key] = (string)index["vectors"]["summits"];
        return spoiled;
    }

    private async Task<Dictionary<int, JsonNode>> LabelTownsAsync(params string[] options)
    {
        await RunAsync(["label", Release1.Given("towns.geojson"), "--formats", "geojson", "--out", folder["out"], .. options]);
        return LabelsById(folder["out"]);
    }

    private async Task<double> ScoreOfHarboursAsync(JsonNode index)
    {
        var guidelines = folder.Write("house.md", File.ReadAllText(Release1.Given("house.md")));
        if (index is not null)
            folder.Write("house.md.index.json", index.ToJsonString());

        var hits = JsonNode.Parse(await RunAsync("guidelines", "search", "a port for boats", "--guidelines", guidelines, "--json"));
        return (double)hits.AsArray().Single(hit => (string)hit["title"] == "Harbours")["score"];
    }
}
