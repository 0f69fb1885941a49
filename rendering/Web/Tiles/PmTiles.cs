using System.Text;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Writes all of a PMTiles 3 archive but its tiles, which follow it: the header, the directories and the metadata.</summary>
internal static class PmTiles
{
    private const int HeaderSize = 127;

    /// <summary>A client's first request fetches this much, which must hold the header and the root directory.</summary>
    private const int FirstRequest = 16_384;
    private const int LeastLeaf = 4096;

    private const byte Version = 3, Clustered = 1, Gzip = 2, VectorTiles = 1;
    private const double UnitsPerDegree = 1e7;

    /// <param name="runs">In order, with offsets from the start of all tiles.</param>
    /// <param name="degrees">West, south, east and north.</param>
    public static void WriteHead(Stream output, List<TileRun> runs, long tileBytes, ZoomRange range, Rect degrees, string metadata)
    {
        var (root, leaves) = Directories(runs);
        var described = Packed(Encoding.UTF8.GetBytes(metadata));

        using var header = new BinaryWriter(output, Encoding.UTF8, leaveOpen: true);
        header.Write("PMTiles"u8);
        header.Write(Version);
        long offset = HeaderSize;
        foreach (var length in new[] { root.Length, described.Length, leaves.Length, tileBytes })
        {
            header.Write(offset);
            header.Write(length);
            offset += length;
        }

        header.Write(runs.Sum(run => (long)run.Count));
        header.Write((long)runs.Count);
        header.Write((long)runs.DistinctBy(run => run.Offset).Count());
        header.Write([Clustered, Gzip, Gzip, VectorTiles, (byte)(range.First - 1), (byte)(range.Last - 1)]);
        void WriteSpot(double longitude, double latitude)
        {
            header.Write((int)Math.Round(longitude * UnitsPerDegree));
            header.Write((int)Math.Round(latitude * UnitsPerDegree));
        }

        WriteSpot(degrees.MinX, degrees.MinY);
        WriteSpot(degrees.MaxX, degrees.MaxY);
        header.Write((byte)(range.First - 1));
        WriteSpot((degrees.MinX + degrees.MaxX) / 2, (degrees.MinY + degrees.MaxY) / 2);
        header.Write([.. root, .. described, .. leaves]);
    }

    /// <summary>If the root cannot list every tile, it lists leaves that do. An entry for a leaf has a count of zero.</summary>
    private static (byte[] Root, byte[] Leaves) Directories(List<TileRun> runs)
    {
        var root = Directory(runs);
        using var leaves = new MemoryStream();
        for (var leafSize = LeastLeaf; HeaderSize + root.Length > FirstRequest; leafSize *= 2)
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

    /// <summary>Column by column. An offset of zero stands for the end of the entry before, and any other is one too high.</summary>
    private static byte[] Directory(IReadOnlyList<TileRun> runs)
    {
        var to = new ByteWriter();
        to.Count(runs.Count);
        for (var i = 0; i < runs.Count; i++)
            to.Unsigned((ulong)(runs[i].Tile - (i == 0 ? 0 : runs[i - 1].Tile)));
        foreach (var run in runs)
            to.Count(run.Count);
        foreach (var run in runs)
            to.Count(run.Length);
        for (var i = 0; i < runs.Count; i++)
        {
            var follows = i > 0 && runs[i].Offset == runs[i - 1].Offset + runs[i - 1].Length;
            to.Unsigned(follows ? 0 : (ulong)runs[i].Offset + 1);
        }

        return Packed(to.Written);
    }

    private static byte[] Packed(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        ArchivePart.Pack(packed, bytes);
        return packed.ToArray();
    }
}
