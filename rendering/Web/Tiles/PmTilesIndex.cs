using System.Text;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// Writes all of a PMTiles 3 archive but its tiles, which follow it: the header, the directories and the metadata.
/// Runs of tiles stream in, and go to scratch space a leaf directory at a time.
/// </summary>
internal sealed class PmTilesIndex : IDisposable
{
    /// <summary>A client's first request fetches this much, which must hold the header and the root directory.</summary>
    private const int FirstRequest = 16_384;
    private const int RunsPerLeaf = 4096;

    private readonly Spool leaves = new();
    private readonly List<TileRun> open = [];
    private readonly long[] tilesByZoom = new long[TileId.LastZoom + 1];

    /// <summary>An entry for a leaf has a count of zero.</summary>
    private List<TileRun> pointers = [];
    private long runsInLeaves;
    private long contents;

    /// <summary>Of all tiles that differ.</summary>
    public long TileBytes { get; private set; }

    public long TilesAt(int zoom) => zoom < 0 ? 0 : tilesByZoom[zoom];

    /// <param name="run">The next in order. Its bytes are those of an earlier run, or else follow all so far.</param>
    public void Add(TileRun run)
    {
        tilesByZoom[TileId.ZoomOf(run.Tile)] += run.Count;
        contents += run.Offset >= TileBytes ? 1 : 0;
        TileBytes = Math.Max(TileBytes, run.Offset + run.Length);
        run.AddTo(open);
        if (open.Count <= RunsPerLeaf)
            return;

        pointers.Add(AddLeaf(open[..RunsPerLeaf]));
        open.RemoveRange(0, RunsPerLeaf);
        runsInLeaves += RunsPerLeaf;
    }

    /// <summary>
    /// The header's zooms are those of the tiles, as the format demands. A client magnifies the header's last zoom,
    /// so a style whose last zooms may be empty states its source's <c>maxzoom</c>, which takes precedence.
    /// </summary>
    /// <param name="degrees">West, south, east and north.</param>
    public void Write(Stream output, Rect degrees, string metadata)
    {
        var root = Root();
        var described = ArchivePart.Packed(Encoding.UTF8.GetBytes(metadata));
        var rootSection = new ArchiveSection(PmTilesHeader.Size, root.Length);
        var metadataSection = new ArchiveSection(rootSection.End, described.Length);
        var leafSection = new ArchiveSection(metadataSection.End, leaves.Length);
        var header = new PmTilesHeader
        {
            Root = rootSection,
            Metadata = metadataSection,
            Leaves = leafSection,
            Tiles = new ArchiveSection(leafSection.End, TileBytes),
            TileCount = tilesByZoom.Sum(),
            RunCount = runsInLeaves + open.Count,
            ContentCount = contents,
            MinZoom = Math.Max(0, Array.FindIndex(tilesByZoom, tiles => tiles > 0)),
            MaxZoom = open.Count > 0 ? TileId.ZoomOf(open[^1].End - 1) : 0,
            Degrees = degrees,
        };
        header.Write(output);
        output.Write([.. root, .. described]);
        using var inLeaves = leaves.Open();
        inLeaves.CopyTo(output);
    }

    public void Dispose() => leaves.Dispose();

    private static byte[] Directory(IReadOnlyList<TileRun> entries) => ArchivePart.Packed(PmTilesDirectory.Encode(entries));

    private static bool FitsRoot(byte[] directory) => PmTilesHeader.Size + directory.Length <= FirstRequest;

    /// <summary>If it cannot list every tile, it lists leaves that do, or leaves that list those.</summary>
    private byte[] Root()
    {
        if (pointers.Count == 0 && Directory(open) is var whole && FitsRoot(whole))
            return whole;

        pointers.Add(AddLeaf(open));
        while (!FitsRoot(Directory(pointers)))
            pointers = [.. pointers.Chunk(RunsPerLeaf).Select(AddLeaf)];
        return Directory(pointers);
    }

    private TileRun AddLeaf(IReadOnlyList<TileRun> entries)
    {
        var leaf = Directory(entries);
        return new TileRun(entries[0].Tile, leaves.Append(leaf), leaf.Length, Count: 0);
    }
}
