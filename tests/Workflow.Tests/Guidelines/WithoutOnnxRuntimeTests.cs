using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Guidelines;

/// <summary>As on a system for which ONNX Runtime has no build.</summary>
public sealed class WithoutOnnxRuntimeTests(ToolWithoutOnnxRuntime tool) : IClassFixture<ToolWithoutOnnxRuntime>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Guidelines_are_matched_by_name_alone()
    {
        // No section names the second type, so it takes a search by meaning.
        var map = folder.Write("map.csv", "name,type,x,y\nThe Bean,cafe,100,100\nWillow Brew,teahouse,400,300\n");

        var (labels, stages) = await LabelAsync(map);

        Assert.Equal(["The Bean", "Willow Brew"], labels.Keys.Order());
        Assert.Equal("Food and drink", (string)labels["The Bean"]["guideline"]);
        AssertDegraded(stages["guidelines"], "matched by name alone");
    }

    [Fact]
    public async Task A_model_is_still_asked_with_the_section_of_the_class()
    {
        var prompts = new ConcurrentQueue<string>();
        await using var model = await LoopbackServer.StartAsync(async context =>
        {
            prompts.Enqueue($"{await context.Request.ReadFromJsonAsync<JsonNode>()}");
            var belowLeft = new { role = "assistant", content = """{"x": 70, "y": 115}""" };
            await context.Response.WriteAsJsonAsync(new { choices = new[] { new { message = belowLeft, finish_reason = "stop" } } });
        });
        var map = folder.Write("map.csv", "name,type,x,y\nThe Bean,cafe,100,100\nWillow Brew,teahouse,400,300\n");

        var (labels, stages) = await LabelAsync(map, "--llm", model.Urls.Single());

        Assert.Contains("Food and drink", prompts.Single(prompt => prompt.Contains("The Bean")));
        Assert.Equal("proposal", (string)labels["The Bean"]["placed_by"]);
        AssertDegraded(stages["guidelines"], "prompts have only their class's section");
    }

    [Fact]
    public async Task Areas_are_labelled_by_geometry()
    {
        var map = folder.Write("lots.csv", "name,wkt\n101,\"POLYGON ((0 0, 300 0, 300 200, 0 200, 0 0))\"\n");

        var (labels, stages) = await LabelAsync(map);

        Assert.Null(labels["101"]["area_hint"]);
        Assert.Equal(1, (int)stages["areas"]["work"]["fallbacks"]);
        AssertDegraded(stages["areas"], "on this system");
    }

    private static void AssertDegraded(JsonNode stage, string detail)
    {
        Assert.Equal("degraded", (string)stage["status"]);
        Assert.Contains("ONNX Runtime cannot be loaded", (string)stage["reason"]);
        Assert.Contains(detail, (string)stage["reason"]);
    }

    private async Task<(Dictionary<string, JsonNode> LabelsByText, JsonNode Stages)> LabelAsync(string map, params string[] options)
    {
        var start = tool.StartInfo(["label", map, "--crs", "pixels", "--formats", "geojson", "--out", folder["out"], .. options]);
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];
        var result = await MapLabelTool.RunAsync(start);
        Assert.True(result.ExitCode == 0, result.Error);

        var features = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray();
        var labels = features.Select(label => label["properties"]).ToDictionary(label => (string)label["text"]);
        return (labels, ResultFiles.Report(folder["out"])["stages"]);
    }
}
