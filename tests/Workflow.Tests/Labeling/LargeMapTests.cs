using System.Diagnostics;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

/// <summary>What only a large map meets: many cells, work that is packed, and scratch files.</summary>
public sealed class LargeMapTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task Many_cells_and_packed_work_give_the_bytes_of_one_cell_in_memory(int seed)
    {
        var input = InputFile.FromPath(folder.Write("valley.geojson", SampleMaps.Valley(seed)));
        var settings = new MapSettings
        {
            Load = new() { Zoom = 13 },
            Solve = new() { TileSize = 512, BlockSize = 2000, Seed = seed },
            Formats = ["geojson", "svg"],
        };

        var (_, whole) = await LabelAsync(input, settings, "whole", chunksPerCell: int.MaxValue, mostInMemory: long.MaxValue);
        var (cells, streamed) = await LabelAsync(input, settings, "streamed", chunksPerCell: 1, mostInMemory: 0);

        Assert.True(cells >= 4);
        Assert.Equal(whole, streamed);
        var labels = File.ReadAllLines(folder["streamed/labels.geojson"]);
        Assert.Single(labels, label => label.Contains("Long Lake"));
        Assert.InRange(labels.Count(label => label.Contains("Silver River")), 3, 20);
        Assert.InRange(labels.Count(label => label.Contains("High Street")), 3, 20);
    }

    [Theory, InlineData(1), InlineData(2)]
    public async Task So_they_do_for_a_web_map(int seed)
    {
        var input = InputFile.FromPath(folder.Write("valley.geojson", SampleMaps.Valley(seed)));
        var settings = new MapSettings
        {
            Load = new() { Zoom = 13, Zooms = new ZoomRange(10, 13) },
            Solve = new() { TileSize = 512, BlockSize = 2000, Seed = seed, Effort = Effort.Fast },
        };

        var (_, whole) = await LabelAsync(input, settings, "whole", chunksPerCell: int.MaxValue, mostInMemory: long.MaxValue);
        var (cells, streamed) = await LabelAsync(input, settings, "streamed", chunksPerCell: 1, mostInMemory: 0);

        Assert.True(cells >= 4);
        Assert.Contains("map.pmtiles", whole.Keys);
        Assert.Equal(whole, streamed);
    }

    [Theory, InlineData("INT"), InlineData("KILL")]
    public async Task No_scratch_file_outlives_a_run_that_is_stopped(string signal)
    {
        using var run = Process.Start(InScratch(MapLabelTool.StartInfo("label", "/dev/stdin", "--out", folder["out"])));
        await run.StandardInput.WriteAsync(LargeTable());
        await Eventually.TrueAsync(() => OpenScratchFiles(run) > 0);

        await MapLabelTool.SignalAsync(run, signal);
        run.StandardInput.Close();
        await run.WaitForExitAsync().WaitAsync(Eventually.Patience);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Empty(Directory.GetFiles(folder["scratch"], "maplabel*"));
    }

    [Fact]
    public async Task A_disk_without_room_is_named_with_the_remedy()
    {
        // A limit on the size of files stands in for a full disk, which only root could make.
        var start = InScratch(MapLabelTool.StartInfo("label", folder.Write("a.csv", LargeTable()), "--out", folder["out"]));
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        foreach (var word in new[] { start.FileName, "trap '' XFSZ; ulimit -f 1000; exec \"$0\" \"$@\"", "-c" })
            start.ArgumentList.Insert(0, word);
        start.FileName = "sh";

        var result = await MapLabelTool.RunAsync(start);

        Assert.Equal(1, result.ExitCode);
        Assert.Matches("The disk of .*scratch.* is full.*TMPDIR", result.Error);
        Assert.Empty(Directory.GetFiles(folder["scratch"], "maplabel*"));
        Assert.False(Directory.Exists(folder["out"]));
    }

    private static string LargeTable() =>
        "name,x,y,note\n" + string.Concat(Enumerable.Range(0, 20_000).Select(row => $"A,8,{47 + row / 1e5},{new string('n', 600)}\n"));

    private int OpenScratchFiles(Process run) => new DirectoryInfo($"/proc/{run.Id}/fd").GetFiles()
        .Count(link => link.LinkTarget?.StartsWith(folder["scratch/maplabel"], StringComparison.Ordinal) == true);

    private ProcessStartInfo InScratch(ProcessStartInfo start)
    {
        start.Environment["TMPDIR"] = Directory.CreateDirectory(folder["scratch"]).FullName;
        start.RedirectStandardInput = true;
        return start;
    }

    private async Task<(int Cells, SortedDictionary<string, string> Files)> LabelAsync(
        InputFile input, MapSettings settings, string name, int chunksPerCell, long mostInMemory)
    {
        int cells;
        using (var results = new ResultFolder(folder[name]))
        {
            using var store = new LocalJobStore([input], results, mostInMemory);
            var host = new HostSettings { ChunksPerCell = chunksPerCell };
            using var job = new JobContext(store, settings, host, new DiskAdviceStore(folder["advice"]));
            await new DirectHost(job).RunAsync(default);
            cells = (await store.OpenMapAsync(default)).Cells.Count;
        }

        return (cells, ResultFiles.In(folder[name]));
    }
}
