using System.IO.Compression;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Inputs;

/// <summary>
/// Each limit is passed by the real tool with a heap of 200 MB. Most of these inputs would need far more if they were read.
/// </summary>
public sealed class LimitTests : IDisposable
{
    private const string TwoTowns = "name,lon,lat\nA,0,0\nB,90,60\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task A_file_of_101_GB_is_refused_unread()
    {
        using (var file = File.Create(folder["big.geojson"]))
            file.SetLength(101_000_000_000);
        return AssertRefused("--max-bytes", folder["big.geojson"]);
    }

    [Fact]
    public Task A_gzip_bomb_is_refused()
    {
        var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Optimal))
            packer.Write(new byte[10_000_000]);
        File.WriteAllBytes(folder["bomb.gz"], [.. Enumerable.Repeat(member.ToArray(), 300).SelectMany(bytes => bytes)]);
        return AssertRefused("--max-unpacked-bytes", folder["bomb.gz"]);
    }

    [Fact]
    public Task A_zip_bomb_is_refused()
    {
        using (var archive = ZipFile.Open(folder["bomb.zip"], ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("a.csv", CompressionLevel.Fastest).Open())
        {
            var zeros = new byte[1_000_000];
            for (var i = 0; i < 250; i++)
                entry.Write(zeros);
        }
        return AssertRefused("--max-unpacked-bytes", folder["bomb.zip"], "--max-unpacked-bytes", "100000000");
    }

    [Theory]
    [InlineData("a.json", "{\"properties\":", "{\"a\":")]
    [InlineData("a.osm", "<osm>", "<a>")]
    [InlineData("a.csv", "wkt\n", "GEOMETRYCOLLECTION(")]
    public Task Endless_nesting_is_refused(string name, string start, string level) =>
        AssertRefused("--max-nesting", folder.Write(name, start + Repeat(level, 300_000)));

    [Fact]
    public Task Too_many_features_are_refused_at_the_limit() =>
        AssertRefused("--max-features", folder.Write("a.csv", "name,x,y\n" + Repeat("A,1,1\n", 4_000_000)), "--max-features", "50000");

    [Fact]
    public Task Too_many_vertices_are_refused_at_the_limit() => AssertRefused(
        "--max-vertices",
        folder.Write("a.json", $"{{\"type\":\"LineString\",\"coordinates\":[{Repeat("[1,1],[2,2],", 4_000_000)}[3,3]]}}"),
        "--max-vertices",
        "500000");

    [Fact]
    public Task A_name_of_a_million_letters_is_refused() =>
        AssertRefused("--max-text-length", folder.Write("a.csv", $"name,x,y\n{Repeat("a", 1_000_000)},1,1"));

    [Fact]
    public Task A_continent_at_street_zoom_is_refused() => AssertRefused("--max-map-side", folder.Write("a.csv", TwoTowns), "--zoom", "22");

    [Fact]
    public Task Too_many_tiles_are_refused() =>
        AssertRefused("--max-tiles", folder.Write("a.csv", TwoTowns), "--zoom", "8", "--max-tiles", "1");

    [Theory, InlineData("--max-picture-features"), InlineData("--max-picture-vertices")]
    public async Task Pictures_of_too_large_a_map_are_left_out_with_a_note_or_refused_if_nothing_else_is_asked_for(string limit)
    {
        var towns = folder.Write("a.csv", TwoTowns);
        await AssertRefused(limit, towns, limit, "1", "--formats", "png,svg");

        var result = await Label(towns, limit, "1");

        Assert.Contains("too large for one picture (map.svg, map.png, index.html)", result.Error);
        Assert.Equal(["labels.geojson", "labels.qml", "report.json"], ResultFiles.In(folder["out"]).Keys);
    }

    [Fact]
    public async Task A_picture_over_the_limit_is_scaled_down_with_a_note()
    {
        var result = await Label(folder.Write("a.csv", TwoTowns), "--zoom", "12", "--formats", "png", "--max-picture-pixels", "1000000");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("scaled", result.Error);
        var header = File.ReadAllBytes(Path.Combine(folder["out"], "map.png"));
        int Side(int offset) => System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(offset));
        Assert.InRange(Side(16) * Side(20), 900_000, 1_003_000);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    // The time allowed is far beyond a refusal's, even on a busy machine. It is there to catch a hang.
    private Task<ToolResult> Label(params string[] args)
    {
        var start = MapLabelTool.StartInfo(["label", .. args, "--guidelines", "none", "--out", folder["out"]]);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{200_000_000:X}";
        return MapLabelTool.RunAsync(start).WaitAsync(TimeSpan.FromMinutes(2));
    }

    private async Task AssertRefused(string option, params string[] args)
    {
        var result = await Label(args);

        Assert.Contains(option, result.Error);
        Assert.Equal(2, result.ExitCode);
        Assert.False(File.Exists(Path.Combine(folder["out"], "report.json")));
    }
}
