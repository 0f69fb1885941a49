using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

public sealed class StartupProfileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_map_is_the_same_with_no_profile_a_good_one_a_damaged_one_and_no_room_for_one()
    {
        Assert.SkipWhen(Environment.ProcessorCount == 1, "The runtime keeps no profile on one core.");
        var first = await LabelAsync();
        var profile = Assert.Single(Directory.GetFiles(folder["cache/startup"]));

        Assert.Equal(first, await LabelAsync());
        Assert.Equal([profile], Directory.GetFiles(folder["cache/startup"]));

        File.WriteAllBytes(profile, File.ReadAllBytes(profile)[..1000]);
        Assert.Equal(first, await LabelAsync());

        Directory.Delete(folder["cache/startup"], recursive: true);
        folder.Write("cache/startup", "not a folder");
        Assert.Equal(first, await LabelAsync());
    }

    [Fact]
    public async Task A_profile_is_written_again_for_another_command_but_not_for_the_same_one_or_a_failed_one()
    {
        Assert.SkipWhen(Environment.ProcessorCount == 1, "The runtime keeps no profile on one core.");
        (string, DateTime) Only() =>
            Assert.Single(Directory.GetFileSystemEntries(folder["cache/startup"]).Select(path => (path, File.GetLastWriteTimeUtc(path))));
        await LabelAsync();
        var first = Only();

        await LabelAsync();
        var failed = await RunAsync("missing.csv", "out");
        Assert.Equal(2, failed.ExitCode);
        Assert.Equal(first, Only());

        await RunAsync("towns.csv", "other");
        Assert.NotEqual(first, Only());
    }

    private Task<ToolResult> RunAsync(string input, string output) => MapLabelTool.RunAsync(
        $"MAPLABEL_CACHE={folder["cache"]}", "label", folder[input], "--formats", "geojson", "--out", folder[output]);

    private async Task<string> LabelAsync()
    {
        folder.Write("towns.csv", "name,lon,lat\nAlpha,9.5,47.1\nBeta,9.6,47.2\n");
        var result = await RunAsync("towns.csv", "out");

        Assert.True(result.ExitCode == 0, result.Error);
        return File.ReadAllText(folder["out/labels.geojson"]);
    }
}
