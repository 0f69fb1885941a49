using System.Text;
using System.Text.Json;
using MapLabel.Formats.Reading;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Inputs;

/// <summary>A table of which one row has a place, and whose other rows fill several pages.</summary>
public sealed class SkippedRowTests
{
    private const int Skipped = 60_000;
    private const int UnnamedEvery = 10;

    private static readonly int[] Ids = [.. Enumerable.Range(1, Skipped)];

    [Fact]
    public void The_catalog_counts_the_rows_and_names_only_the_first_few()
    {
        var file = InputFile.FromBytes("farms.csv", Encoding.UTF8.GetBytes(TableOf(Ids)));

        using var map = MapLoader.Read([file], new LoadOptions(), default);

        Assert.Equal((Skipped, Skipped), (map.Catalog.Skipped.Count, map.Catalog.Layers.Single().Skipped));
        Assert.True(map.Catalog.Skipped.Pages > 1);
        Assert.Contains(NameOf(1), Assert.Single(map.Catalog.Notes));
        Assert.DoesNotContain(NameOf(9), JsonSerializer.Serialize(map.Catalog));
    }

    [Fact]
    public async Task The_report_lists_every_row_with_its_reason_in_the_same_bytes_for_any_host_threads_and_order()
    {
        using var folder = new TempFolder();
        var table = folder.Write("farms.csv", TableOf(Ids));
        var shuffled = Ids.ToArray();
        new Random(1).Shuffle(shuffled);
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync("--threads", "4");

        await MapLabelTool.RunAsync("label", table, "--formats", "geojson", "--threads", "1", "--out", folder["out"]);
        var id = await serve.PostAsync(TableOf(shuffled), "name=farms.csv&formats=geojson");

        var report = ResultFiles.Report(folder["out"]);
        var listed = report["skippedFeatures"].AsArray()
            .Select(row => (row["feature_id"].ToString(), (string)row["text"], (string)row["reason"]));
        Assert.Equal((Skipped + 1, Skipped), ((int)report["features"], (int)report["skipped"]));
        Assert.Equal(Ids.Select(row => ($"{row}", NameOf(row), "it has no geometry")), listed);
        Assert.Equal(ResultFiles.In(folder["out"]), await serve.ResultsAsync(id));
    }

    private static string NameOf(int id) => id % UnnamedEvery == 0 ? null : $"Farm {id}";

    private static string TableOf(int[] ids) =>
        "id,name,lon,lat\n0,Ashford,10,50\n" + string.Concat(ids.Select(id => $"{id},{NameOf(id)},,\n"));
}
