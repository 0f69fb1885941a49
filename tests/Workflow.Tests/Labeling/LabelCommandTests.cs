using System.Diagnostics;
using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

public sealed class LabelCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Out => folder["out"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task With_no_options_a_map_gets_its_files_a_full_report_and_a_summary()
    {
        var result = await LabelAsync(SampleMaps.Mixed(towns: 1500));

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("", result.Output);
        Assert.Matches(@"^Placed [\d,]+ labels and left out", result.Error.TrimEnd().Split('\n')[^1]);
        Assert.Equal(["index.html", "labels.geojson", "labels.qml", "map.png", "map.svg", "report.json"], ResultFiles.In(Out).Keys);

        var report = ResultFiles.Report(Out);
        var labelled = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray()
            .Select(label => label["properties"]["feature_id"].ToJsonString()).ToHashSet();
        var omitted = report["omissions"].AsArray().Select(omission => omission["feature_id"].ToJsonString()).ToList();
        Assert.Equal((1505, labelled.Count, omitted.Count, 2), (
            (int)report["features"], (int)report["placed"], (int)report["unplaced"], (int)report["skipped"]));
        Assert.Equal(1503, labelled.Union(omitted).Count());
        Assert.NotEmpty(omitted);
        Assert.All(report["omissions"].AsArray(), omission => Assert.NotNull(report["reasons"][(string)omission["reason"]]));
        Assert.Equal(["nowhere", "nameless"], report["skippedFeatures"].AsArray().Select(skipped => (string)skipped["feature_id"]));
        Assert.Equal(["ran", "skipped", "ran", "ran"], report["stages"].AsObject().Select(stage => (string)stage.Value["status"]));
        Assert.DoesNotContain(folder.Path, report.ToJsonString());
    }

    [Fact]
    public async Task Threads_and_folders_leave_no_trace_in_any_file()
    {
        string[] options = ["--zoom", "11", "--tile-size", "128", "--effort", "fast"];

        Assert.Equal(
            await ResultFiles.OfLabelAsync("map.geojson", SampleMaps.Mixed(), [.. options, "--threads", "1"]),
            await ResultFiles.OfLabelAsync("map.geojson", SampleMaps.Mixed(), [.. options, "--threads", "4"]));
    }

    [Fact]
    public async Task Broken_input_exits_2_and_leaves_earlier_results_untouched()
    {
        await LabelAsync(SampleMaps.Towns(20), "--formats", "geojson");
        var before = ResultFiles.In(Out);

        var result = await LabelAsync(SampleMaps.Towns(30)[..^40]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("map.geojson", result.Error);
        Assert.Equal(before, ResultFiles.In(Out));
    }

    [Fact]
    public async Task A_run_that_is_stopped_leaves_earlier_results_untouched()
    {
        await LabelAsync(SampleMaps.Towns(20), "--formats", "geojson");
        var before = ResultFiles.In(Out);
        var asked = new TaskCompletionSource();
        await using var silentModel = await LoopbackServer.StartAsync(context =>
        {
            asked.TrySetResult();
            return Task.Delay(-1, context.RequestAborted);
        });

        // TERM takes the path of Ctrl-C, and unlike INT is never inherited as ignored.
        using var process = Process.Start(MapLabelTool.StartInfo(
            "label", folder["map.geojson"], "--out", Out, "--guidelines", "none",
            "--llm", silentModel.Urls.Single(), "--llm-model", $"{Guid.NewGuid()}"));
        await asked.Task.WaitAsync(Eventually.Patience);
        await MapLabelTool.SignalAsync(process, "TERM");
        await process.WaitForExitAsync();

        Assert.Equal((1, "maplabel: Canceled."), (process.ExitCode, process.StandardError.ReadToEnd().Trim()));
        Assert.Equal(before, ResultFiles.In(Out));
    }

    [Theory]
    [InlineData("--zoom abc", "--zoom: 'abc' is not a number")]
    [InlineData("--solver gredy", "Did you mean 'greedy'?")]
    [InlineData("--formats geojson,gif", "--formats")]
    [InlineData("--threads 0", "--threads")]
    [InlineData("--zom 3", "--zoom")]
    [InlineData("--style missing.json", "missing.json")]
    [InlineData("--guidelines missing.md", "missing.md")]
    [InlineData("--zoom 11 --tile-size 64 --max-tiles 3", "--max-tiles")]
    public async Task A_bad_option_exits_2_with_its_name_and_makes_no_folder(string options, string expected)
    {
        var result = await LabelAsync(SampleMaps.Towns(20), options.Split(' '));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public async Task Results_never_replace_their_input()
    {
        var input = folder.Write("out/labels.geojson", SampleMaps.Towns(5));

        Assert.Equal(2, (await MapLabelTool.RunAsync("label", input, "--out", Out)).ExitCode);
        Assert.Equal(SampleMaps.Towns(5), File.ReadAllText(input));
    }

    [Fact]
    public async Task Pins_and_the_previous_result_reach_the_engine()
    {
        var pins = folder.Write(
            "pins.json", """{"formatVersion": 1, "pins": [{"feature_id": 3, "x": 10.5, "y": 50.25}], "hidden": [{"feature_id": 4}]}""");
        await LabelAsync(SampleMaps.Towns(30), "--formats", "geojson", "--zoom", "10");

        var result = await LabelAsync(SampleMaps.Towns(30), "--formats", "geojson", "--pins", pins, "--previous", Out);

        Assert.True(result.ExitCode == 0, result.Error);
        var labels = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray()
            .ToDictionary(label => (int)label["properties"]["feature_id"], label => label["properties"]);
        Assert.Equal(10.5, (double)labels[3]["x"], 4);
        Assert.Equal(("pin", "previous"), ((string)labels[3]["placed_by"], (string)labels[5]["placed_by"]));
        Assert.DoesNotContain(4, labels.Keys);
        Assert.Equal(10, (double)ResultFiles.Report(Out)["view"]["zoom"]);
    }

    [Fact]
    public async Task An_earlier_result_without_GeoJSON_is_refused_with_what_it_lacks()
    {
        await LabelAsync(SampleMaps.Towns(5), "--formats", "gpkg");

        var result = await LabelAsync(SampleMaps.Towns(5), "--previous", Out);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("needs 'geojson' among its --formats", result.Error);
    }

    [Fact]
    public async Task A_readers_profile_moves_the_labels()
    {
        await LabelAsync(SampleMaps.Towns(30), "--formats", "geojson", "--zoom", "11", "--preferences", "top-first");

        var positions = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray()
            .CountBy(label => (string)label["properties"]["position"]);
        Assert.Equal("T", positions.MaxBy(position => position.Value).Key);
    }

    [Fact]
    public async Task Notes_on_a_guess_hold_no_path()
    {
        const string Table = "Ort;x;y\nGraz;15,44;47,07\nLinz;14,29;48,31\nNirgends;;\n";

        var first = await ResultFiles.OfLabelAsync("orte.csv", Table, "--formats", "geojson,html");

        Assert.Equal(first, await ResultFiles.OfLabelAsync("orte.csv", Table, "--formats", "geojson,html"));
    }

    [Fact]
    public async Task Plain_labelling_loads_nothing_of_Azure_or_the_models()
    {
        var start = MapLabelTool.StartInfo(
            "label", folder.Write("map.geojson", SampleMaps.Towns(20)), "--out", Out, "--formats", "geojson");
        start.Environment["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location;

        // Another test's start-up profile would load what that test needed.
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];

        var loaded = (await MapLabelTool.RunAsync(start)).Output.Split('\n');

        Assert.Contains("MapLabel.Engine", loaded);
        Assert.DoesNotContain(
            loaded, name => name.Split('.').Intersect(["Azure", "AspNetCore", "OnnxRuntime", "SkiaSharp", "LLamaSharp"]).Any());
    }

    [Fact]
    public async Task Every_command_has_an_example_in_its_help()
    {
        var pending = new Queue<string[]>([[]]);
        var seen = new List<string>();
        while (pending.TryDequeue(out var command))
        {
            var help = (await MapLabelTool.RunAsync([.. command, "--help"])).Output.ReplaceLineEndings("\n");
            Assert.Contains(string.Join(' ', command.Prepend("maplabel")), help.Split("\nExample").ElementAtOrDefault(1) ?? "");
            seen.Add(string.Join(' ', command));
            var listed = help.Split("\nCommands:\n").ElementAtOrDefault(1)?.Split("\n\n")[0].Split('\n') ?? [];
            foreach (var line in listed.Where(line => line[2] != ' '))
                pending.Enqueue([.. command, line.Trim().Split(' ')[0]]);
        }

        Assert.Superset(new HashSet<string> { "label", "serve", "submit", "guidelines search" }, seen.ToHashSet());
    }

    private Task<ToolResult> LabelAsync(string map, params string[] options) =>
        MapLabelTool.RunAsync(["label", folder.Write("map.geojson", map), "--out", Out, .. options]);
}
