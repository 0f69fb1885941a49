using MapLabel.Orchestrations.Direct;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

public sealed class ResultFolderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Stale_results_go_and_the_users_own_files_stay()
    {
        folder.Write("index.html", "my own page");
        folder.Write("notes.txt", "mine");
        folder.Write("map.png", "earlier");
        folder.Write("report.json", """{"formatVersion": 1, "files": ["map.png", "notes.txt", "report.json"]}""");
        folder.Write(".maplabel-partial/map.svg", "left by a killed run");

        Publish("labels.geojson", "report.json");

        Assert.Equal(["index.html", "labels.geojson", "notes.txt", "report.json"], ResultFiles.In(folder.Path).Keys);
    }

    [Fact]
    public void If_one_file_cannot_be_put_in_place_the_earlier_ones_come_back()
    {
        folder.Write("labels.geojson", "earlier");
        folder.Write("report.json", "earlier");
        Directory.CreateDirectory(folder["map.svg"]);
        var before = ResultFiles.In(folder.Path);

        Assert.ThrowsAny<IOException>(() => Publish("labels.geojson", "map.svg", "report.json"));

        Assert.Equal(before, ResultFiles.In(folder.Path));
    }

    [Fact]
    public void Two_runs_cannot_write_to_one_folder_at_once()
    {
        using var first = new ResultFolder(folder.Path);

        Assert.Contains("Another run", Assert.Throws<IOException>(() => new ResultFolder(folder.Path)).Message);
    }

    private void Publish(params string[] files)
    {
        using var results = new ResultFolder(folder.Path);
        foreach (var file in files)
        {
            using var stream = results.Create(file);
            stream.Write("new"u8);
        }

        results.Commit(files);
    }
}
