using MapLabel.Engine;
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

    [Theory]
    [InlineData("""{"files": ["map.png"], "counts": {"files": []}, "formatVersion": 1}""", true)]
    [InlineData("""{"formatVersion": 1, "notes": [{"files": ["map.png"]}]}""", false)]
    [InlineData("\uFEFF{\"formatVersion\": 1, \"files\": [\"map.png\"]}", true)]
    [InlineData("""{"files": ["map.png"]}""", false)]
    [InlineData("""{"formatVersion": 1, "files": ["map.png""", false)]
    [InlineData("""["formatVersion", "files"]""", false)]
    [InlineData("", false)]
    public void Only_the_list_of_one_of_our_reports_makes_a_file_stale(string report, bool isStale)
    {
        folder.Write("map.png", "earlier");
        folder.Write("report.json", report);

        Publish("report.json");

        Assert.Equal(!isStale, File.Exists(folder["map.png"]));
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
    public void Stale_files_in_subfolders_go_with_the_folders_that_they_leave_empty()
    {
        folder.Write("font-1.ttf", "earlier");
        folder.Write("glyphs/Old/0-255.pbf", "earlier");
        folder.Write("glyphs/Mine/0-255.pbf", "mine");
        folder.Write("report.json", """{"formatVersion": 1, "files": ["font-1.ttf", "glyphs/Old/0-255.pbf"]}""");

        Publish("glyphs/Noto Sans Bold/0-255.pbf", "report.json");

        Assert.Equal("new", File.ReadAllText(folder["glyphs/Noto Sans Bold/0-255.pbf"]));
        Assert.Equal(
            ["Mine", "Noto Sans Bold"], Directory.GetDirectories(folder["glyphs"]).Select(Path.GetFileName).Order());
        Assert.False(File.Exists(folder["font-1.ttf"]));
    }

    [Fact]
    public void A_failed_commit_leaves_no_new_folder()
    {
        Directory.CreateDirectory(folder["style.json"]);

        Assert.ThrowsAny<IOException>(() => Publish("glyphs/Noto Sans Bold/0-255.pbf", "style.json", "report.json"));

        Assert.False(Directory.Exists(folder["glyphs"]));
    }

    [Theory]
    [InlineData("../style.json")]
    [InlineData("glyphs/../0-255.pbf")]
    [InlineData("glyphs/.. /0-255.pbf")]
    [InlineData("glyphs/a/../../../0-255.pbf")]
    [InlineData(@"glyphs/..\..\a/0-255.pbf")]
    [InlineData("glyphs/C:/0-255.pbf")]
    [InlineData("/glyphs/a/0-255.pbf")]
    public void A_name_cannot_leave_the_folder(string name) => Assert.Throws<ArgumentException>(() => Publish(name));

    [Fact]
    public void Nothing_is_written_or_removed_through_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need a privilege there.");
        using var elsewhere = new TempFolder();
        elsewhere.Write("Mine/0-255.pbf", "mine");
        Directory.CreateSymbolicLink(folder["glyphs"], elsewhere.Path);
        folder.Write("report.json", """{"formatVersion": 1, "files": ["glyphs/Mine/0-255.pbf"]}""");

        Assert.Throws<InputException>(() => Publish("glyphs/Mine/0-255.pbf", "report.json"));
        Publish("report.json");

        Assert.Equal("mine", File.ReadAllText(elsewhere["Mine/0-255.pbf"]));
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
