using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;
using SkiaSharp;

namespace MapLabel.Workflow.Tests.Areas;

public sealed class AreasCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Predict_writes_a_point_inside_each_lot_in_the_inputs_system()
    {
        var result = await PredictAsync(Cadastre.GeoJson(20), "--placement", "upper-left");

        Assert.Contains("2056", (string)result["crs"]["properties"]["name"]);
        Assert.Equal(Enumerable.Range(100, 20), result["features"].AsArray().Select(feature => (int)feature["properties"]["feature_id"]));
        foreach (var (lot, feature) in Cadastre.Lots(20).Zip(result["features"].AsArray()))
        {
            var point = PointOf(feature);
            Assert.True(lot.Contains(point) && point.X < lot.Centroid.X - 5 && point.Y > lot.Centroid.Y + 5);
            Assert.Equal("network", (string)feature["properties"]["source"]);
        }
    }

    [Fact]
    public async Task Predict_gives_an_island_group_one_point_on_its_main_island_in_degrees()
    {
        var result = await PredictAsync("""
            {"type":"FeatureCollection","features":[{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[9,60]}},
            {"type":"Feature","id":"isles","properties":{},"geometry":{"type":"MultiPolygon","coordinates":[
              [[[8,60],[8.1,60],[8.1,60.1],[8,60]]],[[[10,60],[12,60],[12,61],[10,61],[10,60]]]]}}]}
            """);

        var feature = Assert.Single(result["features"].AsArray());
        Assert.Equal("isles", (string)feature["properties"]["feature_id"]);
        Assert.InRange(PointOf(feature).Distance(new Point(11, 60.5)), 0, 0.1);
    }

    [Fact]
    public async Task Evaluate_measures_in_metres_beside_the_baselines_and_draws_the_heat()
    {
        var lots = _folder.Write("lots.geojson", Cadastre.GeoJson(10));

        var run = await MapLabelTool.RunAsync("areas", "evaluate", lots, "--json", "--heat-map", _folder["heat.png"]);

        Assert.True(run.ExitCode == 0, run.Error);
        var scores = JsonNode.Parse(run.Output)["scores"];
        Assert.Equal(2, (double)scores["centroid"]["meanError"], 0.001);
        Assert.Equal((9, 0), ((int)scores["pole"]["areas"], (int)scores["network"]["failures"]));
        Assert.InRange((double)scores["network"]["meanError"], 1, 3);
        using var picture = SKBitmap.Decode(_folder["heat.png"]);
        Assert.Contains(picture.Pixels, pixel => pixel is { Red: > 240, Blue: < 110 });
    }

    [Fact]
    public async Task Evaluate_says_when_its_labels_are_rule_generated()
    {
        var run = await MapLabelTool.RunAsync("areas", "evaluate", _folder.Write("lots.geojson", Cadastre.GeoJson(10)), "--rule-labels");

        Assert.StartsWith("10 areas, center, against rule-generated labels", run.Output);
        Assert.Matches(@"within 1\.2 m.*failures\s+network .* 100\.0% +0 +0\s+centroid .*\s+pole ", run.Output);
    }

    [Theory]
    [InlineData("--label-x", "evaluate", "--label-y", "north")]
    [InlineData("--max-size", "evaluate", "--max-size", "1")]
    [InlineData("replace an input", "predict", "--out", "INPUT")]
    [InlineData("not an ONNX model", "evaluate", "--area-model", "INPUT")]
    public async Task Bad_input_exits_2_with_its_cause(string cause, string command, string option, string value)
    {
        var lots = _folder.Write("lots.geojson", Cadastre.GeoJson(3));

        var run = await MapLabelTool.RunAsync("areas", command, lots, option, value == "INPUT" ? lots : value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Equal(Cadastre.GeoJson(3), File.ReadAllText(lots));
    }

    [Fact]
    public async Task Without_onnx_runtime_a_map_is_degraded_and_predict_says_why()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need a privilege there.");
        var files = Directory.EnumerateFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(AppContext.BaseDirectory, file))
            .Where(file => !file.StartsWith("cache", StringComparison.Ordinal) && !file.Contains("libonnxruntime"));
        foreach (var file in files)
        {
            var (built, copy) = (Path.Combine(AppContext.BaseDirectory, file), _folder[$"tool/{file}"]);
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            // The runtime follows a link to an assembly, and would find the library beside its target.
            if (file.StartsWith("maplabel.", StringComparison.Ordinal) || file.Contains("OnnxRuntime"))
                File.Copy(built, copy);
            else
                File.CreateSymbolicLink(copy, built);
        }

        var lots = _folder.Write("lots.geojson", Cadastre.GeoJson(3));

        var label = await RunCopyAsync("label", lots, "--out", _folder["map"], "--formats", "geojson", "--guidelines", "none");
        var predict = await RunCopyAsync("areas", "predict", lots, "--out", _folder["points.geojson"]);

        Assert.Equal((0, 1), (label.ExitCode, predict.ExitCode));
        Assert.Equal("degraded", (string)JsonNode.Parse(File.ReadAllText(_folder["map/report.json"]))["stages"]["areas"]["status"]);
        Assert.Contains("ONNX Runtime cannot be loaded", predict.Error);

        Task<ToolResult> RunCopyAsync(params string[] args)
        {
            var start = MapLabelTool.StartInfo(args);
            start.ArgumentList[0] = _folder["tool/maplabel.dll"];
            return MapLabelTool.RunAsync(start);
        }
    }

    public void Dispose() => _folder.Dispose();

    private static Point PointOf(JsonNode feature) =>
        new((double)feature["geometry"]["coordinates"][0], (double)feature["geometry"]["coordinates"][1]);

    private async Task<JsonNode> PredictAsync(string map, params string[] options)
    {
        var run = await MapLabelTool.RunAsync(
            ["areas", "predict", _folder.Write("map.geojson", map), "--out", _folder["points.geojson"], .. options]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(File.ReadAllText(_folder["points.geojson"]));
    }
}
