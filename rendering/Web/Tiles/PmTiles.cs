using System.Text;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Tiles;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Writes all of a PMTiles 3 archive but its tiles, which follow it: the header, the directories and the metadata.</summary>
internal static class PmTiles
{
    /// <summary>A client's first request fetches this much, which must hold the header and the root directory.</summary>
    private const int FirstRequest = 16_384;
    private const int LeastLeaf = 4096;

    /// <summary>
    /// The header's zooms are those of the tiles, as the format demands. A client magnifies the header's last zoom,
    /// so a style whose last zooms may be empty states its source's <c>maxzoom</c>, which takes precedence.
    /// </summary>
    /// <param name="runs">In order, with offsets from the start of all tiles.</param>
    /// <param name="degrees">West, south, east and north.</param>
    public static void WriteHead(Stream output, List<TileRun> runs, long tileBytes, Rect degrees, string metadata)
    {
        var (root, leaves) = Directories(runs);
        var described = Packed(Encoding.UTF8.GetBytes(metadata));
        var rootSection = new ArchiveSection(PmTilesHeader.Size, root.Length);
        var metadataSection = new ArchiveSection(rootSection.End, described.Length);
        var leafSection = new ArchiveSection(metadataSection.End, leaves.Length);
        var header = new PmTilesHeader
        {
            Root = rootSection,
            Metadata = metadataSection,
            Leaves = leafSection,
            Tiles = new ArchiveSection(leafSection.End, tileBytes),
            TileCount = runs.Sum(run => (long)run.Count),
            RunCount = runs.Count,
            ContentCount = runs.DistinctBy(run => run.Offset).Count(),
            MinZoom = runs.Count > 0 ? TileId.ZoomOf(runs[0].Tile) : 0,
            MaxZoom = runs.Count > 0 ? TileId.ZoomOf(runs[^1].End - 1) : 0,
            Degrees = degrees,
        };
        header.Write(output);
        output.Write([.. root, .. described, .. leaves]);
    }

    /// <summary>If the root cannot list every tile, it lists leaves that do. An entry for a leaf has a count of zero.</summary>
    private static (byte[] Root, byte[] Leaves) Directories(List<TileRun> runs)
    {
        var root = Directory(runs);
        using var leaves = new MemoryStream();
        for (var leafSize = LeastLeaf; PmTilesHeader.Size + root.Length > FirstRequest; leafSize *= 2)
        {
            leaves.SetLength(0);
            List<TileRun> pointers = [];
            foreach (var some in runs.Chunk(leafSize))
            {
                var leaf = Directory(some);
                pointers.Add(new TileRun(some[0].Tile, leaves.Length, leaf.Length, Count: 0));
                leaves.Write(leaf);
            }

            root = Directory(pointers);
        }

        return (root, leaves.ToArray());
    }

    private static byte[] Directory(IReadOnlyList<TileRun> runs) => Packed(PmTilesDirectory.Encode(runs));

    public static byte[] Packed(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        ArchivePart.Pack(packed, bytes);
        GzipHeader.MakePortable(packed, start: 0);
        return packed.ToArray();
    }
}
