using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Guidelines;

public sealed class AdviceInHostsTests : IDisposable
{
    private readonly TempFolder folder = new();
    private int calls;

    public void Dispose() => folder.Dispose();

    // It reads any prose as red, and wants every label below and to the left, where the engine would not put it.
    private Task<WebApplication> StartModelAsync(int status = 200) => LoopbackServer.StartAsync(async context =>
    {
        Interlocked.Increment(ref calls);
        var asksForPlace = $"{await context.Request.ReadFromJsonAsync<JsonNode>()}".Contains("Location (");
        var content = asksForPlace ? """{"x": 70, "y": 115}""" : """{"rules": [{"cites": [1], "color": "#ff0000"}]}""";
        var message = new { role = "assistant", content };
        context.Response.StatusCode = status;
        await context.Response.WriteAsJsonAsync(new
        {
            choices = new[] { new { index = 0, message, finish_reason = "stop" } },
            usage = new { prompt_tokens = 10, completion_tokens = 1, total_tokens = 11 },
        });
    });

    private async Task<(List<JsonNode> Labels, JsonNode Stages)> LabelAsync(string map, params string[] options)
    {
        var start =
            MapLabelTool.StartInfo(["label", folder.Write("towns.geojson", map), "--out", folder["out"], "--zoom", "10", .. options]);
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];
        var result = await MapLabelTool.RunAsync(start);
        Assert.True(result.ExitCode == 0, result.Error);
        var labels = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray();
        return ([.. labels.Select(label => label["properties"])], ResultFiles.Report(folder["out"])["stages"]);
    }

    [Fact]
    public async Task Editing_one_guideline_changes_its_labels_and_the_picture()
    {
        await MapLabelTool.RunAsync("guidelines", "export", folder["house"]);
        string[] options = ["--guidelines", folder["house"], "--formats", "geojson,png", "--area-model", "none"];
        var (before, _) = await LabelAsync(SampleMaps.Mixed(towns: 5), options);
        var picture = File.ReadAllBytes(folder["out/map.png"]);
        folder.Write("house/water.md", File.ReadAllText(folder["house/water.md"]).Replace("#36709e", "#ff0000"));

        var (after, _) = await LabelAsync(SampleMaps.Mixed(towns: 5), options);

        var changed = after.Where(label => !before.Exists(other => JsonNode.DeepEquals(label, other)));
        Assert.Equal(
            [("Rivers and streams", "#ff0000")], changed.Select(label => ((string)label["guideline"], (string)label["color"])).Distinct());
        Assert.NotEqual(picture, File.ReadAllBytes(folder["out/map.png"]));
    }

    [Fact]
    public async Task A_model_shapes_the_map_within_its_budget_and_in_the_same_bytes_in_the_service()
    {
        await using var model = await StartModelAsync();
        var map = SampleMaps.Towns(12);
        string[] advice =
            ["--guidelines", folder.Write("house.txt", "TOWNS\nThey are red."), "--llm", model.Urls.Single(), "--llm-budget", "6"];

        var (labels, stages) = await LabelAsync(map, [.. advice, "--formats", "geojson", "--tile-size", "512"]);

        Assert.All(labels, label => Assert.Equal(("TOWNS", "#ff0000"), ((string)label["guideline"], (string)label["color"])));
        var proposed = labels.Where(label => (string)label["placed_by"] == "proposal");
        Assert.Equal(Enumerable.Repeat("BL", 5), proposed.Select(label => (string)label["position"]));
        Assert.Equal(("ran", "ran", 6), ((string)stages["guidelines"]["status"], (string)stages["proposals"]["status"], calls));
        Assert.Matches("\"inputTokens\":50", stages["proposals"].ToJsonString());

        var direct = ResultFiles.In(folder["out"]);
        await LabelAsync(map, [.. advice, "--formats", "geojson", "--tile-size", "512"]);
        Assert.Equal(6, calls);

        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync(advice);
        Assert.Equal(
            direct, await serve.ResultsAsync(await serve.PostAsync(map, "name=towns.geojson&zoom=10&formats=geojson&tile-size=512")));
    }

    [Fact]
    public async Task A_compiled_style_gives_the_labels_of_its_guidelines_without_a_model()
    {
        await using var model = await StartModelAsync();
        var map = SampleMaps.Towns(12);
        var house = folder.Write("house.txt", "TOWNS\nThey are red. They sing.");
        var (direct, _) = await LabelAsync(
            map, "--guidelines", house, "--llm", model.Urls.Single(), "--llm-proposals", "0");
        var start = MapLabelTool.StartInfo(
            "guidelines", "compile", house, "--for", folder["towns.geojson"], "--llm", model.Urls.Single(), "--out",
            folder["house.json"]);
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];

        var compiled = await MapLabelTool.RunAsync(start);
        var (styled, _) = await LabelAsync(map, "--style", folder["house.json"]);

        Assert.Contains("\"They sing.\" The model passed it over.", compiled.Error);
        Assert.Equal(direct.Select(label => $"{label["color"]} {label["x"]}"),
            styled.Select(label => $"{label["color"]} {label["x"]}"));
        Assert.Equal(
            [("They are red.", "applied", styled.Count), ("They sing.", "not-applied", 0)],
            ResultFiles.Report(folder["out"])["sentences"].AsArray()
                .Select(sentence => ((string)sentence["text"], (string)sentence["status"], (int)sentence["obeyed"])));
    }

    [Fact]
    public async Task A_failing_model_leaves_the_whole_map_and_a_degraded_stage()
    {
        await using var model = await StartModelAsync(status: 500);
        var (plain, _) = await LabelAsync(SampleMaps.Towns(40), "--formats", "geojson");

        var (labels, stages) = await LabelAsync(SampleMaps.Towns(40), "--formats", "geojson", "--llm", model.Urls.Single());

        Assert.Equal(plain, labels, JsonNode.DeepEquals);
        Assert.Equal("degraded", (string)stages["proposals"]["status"]);
        Assert.InRange(calls, 3, 20);
    }

    [Fact]
    public async Task Search_prints_a_ranked_list()
    {
        var result = await MapLabelTool.RunAsync("guidelines", "search", "a winding watercourse", "--json");

        var hits = JsonNode.Parse(result.Output).AsArray();
        Assert.Equal("Rivers and streams", (string)hits[0]["title"]);
        Assert.StartsWith("water.md:", (string)hits[0]["source"]);
        Assert.Equal(hits.Select(hit => (double)hit["score"]).OrderDescending(), hits.Select(hit => (double)hit["score"]));
    }
}
