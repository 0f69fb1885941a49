using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Formats.Tests.Support;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

/// <summary>A file that is read in pieces gives the map of one that is read whole.</summary>
public sealed class PiecewiseReadingTests : IDisposable
{
    private const int Whole = LargeFiles.UsualPieceBytes;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>With 110 pieces, the parcels for the later stages are merged first.</summary>
    [Theory]
    [InlineData(1, 9, 20, false)]
    [InlineData(2, 9, 110, true)]
    [InlineData(3, 179.985, 20, false)]
    public async Task A_sheet_of_OpenStreetMap(int seed, double west, int pieces, bool isShuffled)
    {
        var path = Write(TestPbf.Town(seed, west), isShuffled ? new Random(seed) : null);
        double[] frame = west > 170 ? [west, 46.999, -179.98, 47.023] : null;
        var settings = new MapSettings { Load = new() { Bbox = frame }, Formats = ["geojson"] };

        var whole = await LabelAsync(path, settings, "whole", Whole);
        var pieced = await LabelAsync(path, settings, "pieces", (int)new FileInfo(path).Length / pieces);

        Assert.Equal((1, pieces + 1), (whole.Parts, pieced.Parts));
        Assert.Equal(whole.Features, pieced.Features);
        Assert.Equal(whole.Files, pieced.Files);
        Assert.Contains("Eastby", File.ReadAllText(folder["pieces/labels.geojson"]));
        string[] joined = ["Long Lake.*POLYGON", "Westmark.*POINT", "B 7.*LINESTRING", "sea sea.*POLYGON"];
        Assert.All(joined, wanted => Assert.Matches(wanted, string.Join('\n', pieced.Features)));

    }

    [Fact]
    public async Task A_web_map_of_OpenStreetMap()
    {
        var path = Write(TestPbf.Town(seed: 4));
        var settings = new MapSettings { Load = new() { Zoom = 16, Zooms = new ZoomRange(13, 16) } };

        var whole = await LabelAsync(path, settings, "whole", Whole);
        var pieced = await LabelAsync(path, settings, "pieces", pieceBytes: 3000);

        Assert.True(pieced.Parts > LargeFiles.LeastPieces);
        Assert.Equal(whole.Files, pieced.Files);
    }

    [Theory, InlineData(".mbtiles"), InlineData(".pmtiles")]
    public async Task A_publishers_tiles(string extension)
    {
        await File.WriteAllBytesAsync(folder["town.zip"], TestKit.Zip(TestKit.Town(seed: 2).Files(extension)));
        var settings = new MapSettings { Load = new() { Zoom = 16, Zooms = new ZoomRange(13, 16) } };

        var whole = await LabelAsync(folder["town.zip"], settings, "whole", Whole);
        var pieced = await LabelAsync(folder["town.zip"], settings, "pieces", pieceBytes: 150);

        Assert.True(pieced.Parts > 3);
        Assert.Equal(whole.Files, pieced.Files);
    }

    [Theory, InlineData(0), InlineData(6)]
    public async Task A_damaged_block_is_named_though_its_piece_passes_over_it(int damagedByte)
    {
        var bytes = File.ReadAllBytes(Write(TestPbf.Town(seed: 1)));
        var block = 10_000 + bytes.AsSpan(10_000).IndexOf("\n\u0007OSMData"u8) - sizeof(int);
        bytes[block + damagedByte] = 0x7f;
        await File.WriteAllBytesAsync(folder["bad.pbf"], bytes);

        var error = await Assert.ThrowsAsync<InputException>(() => LabelAsync(folder["bad.pbf"], new(), "out", pieceBytes: block / 4));

        Assert.Contains($"bad.pbf, the block at byte {block:N0}: ", error.Message);
    }

    [Fact]
    public async Task The_limits_hold_for_all_pieces_together()
    {
        var path = Write(TestPbf.Town(seed: 1));
        var limits = new InputLimits { MaxFeatures = 400 };

        var error = await Assert.ThrowsAsync<InputException>(() => LabelAsync(path, new(), "out", pieceBytes: 2000, limits));

        Assert.Contains("--max-features", error.Message);
    }

    /// <summary>Padding makes the file large enough for the pieces that users get.</summary>
    [Fact]
    public async Task The_service_reads_a_large_file_in_pieces_and_gives_the_bytes_of_the_command_line()
    {
        var path = Write(TestPbf.Town(seed: 5), padding: 3_800_000);
        Assert.InRange(new FileInfo(path).Length, LargeFiles.LeastPieces * Whole, 20 * Whole);
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync("--max-upload-bytes", "400000000");

        var id = await serve.PostAsync(new StreamContent(File.OpenRead(path)), "name=town.osm.pbf&formats=geojson");
        var served = await serve.ResultsAsync(id);

        Assert.True(serve.Ran(id, Steps.ReadPiece) > 4 * LargeFiles.LeastPieces);
        Assert.Equal((await LabelAsync(path, new() { Formats = ["geojson"] }, "out", Whole)).Files, served);
    }

    private string Write(TestPbf town, Random shuffle = null, int padding = 0)
    {
        using var file = File.Create(folder["town.osm.pbf"]);
        town.Write(file, shuffle, padding);
        return file.Name;
    }

    private async Task<(int Parts, string[] Features, SortedDictionary<string, string> Files)> LabelAsync(
        string path, MapSettings settings, string name, int pieceBytes, InputLimits limits = null)
    {
        List<string> features = [];
        int parts;
        using (var results = new ResultFolder(folder[name]))
        {
            using var local = new LocalJobStore([InputFile.FromPath(path)], results);
            using var scratch = new ScratchWorkStore();
            IJobStore store = pieceBytes == Whole ? local : new InPieces(local, InputFile.FromPath(path), scratch);
            var host = new HostSettings { PieceBytes = pieceBytes, Limits = limits ?? new() };
            using var job = new JobContext(store, settings, host, new DiskAdviceStore(folder["advice"]));
            await new DirectHost(job).RunAsync(default);

            var map = await store.OpenMapAsync(default);
            parts = map.Catalog.Parts.Count;
            for (var cell = 0; cell < map.Cells.Count; cell++)
            {
                features.AddRange((await map.ReadAsync(cell, null, default))
                    .Select(feature => $"{feature.Id} {feature.Type} {string.Concat(feature.Fields)} {feature.Geometry}"));
            }
        }

        return (parts, [.. features.Order()], ResultFiles.In(folder[name]));
    }

    /// <summary>Reads as the service does, without one.</summary>
    private sealed class InPieces(LocalJobStore local, InputFile input, IWorkStore work) : IJobStore
    {
        public IWorkStore Work => work;

        public IReadingStore ForLargeInput(long bytes, CancellationToken cancellation) => new ReadingStore(input, work, work);

        public Task<CellStore> OpenMapAsync(CancellationToken cancellation) => StoredCells.OpenAsync(work, cancellation);

        public Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation) => throw new NotSupportedException();

        public Task KeepMapAsync(StoredMap map, CancellationToken cancellation) => throw new NotSupportedException();

        public Task CountDoneAsync(int block, int tiles, CancellationToken cancellation) => Task.CompletedTask;

        public Task WriteResultAsync(string file, Func<Stream, Task> write, CancellationToken cancellation) =>
            local.WriteResultAsync(file, write, cancellation);

        public Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation) =>
            local.CommitAsync(summary, work, cancellation);
    }
}
