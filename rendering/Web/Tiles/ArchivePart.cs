using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Web.Glyphs;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>A range of the archive's tiles, packed. Offsets count from the start of its own data.</summary>
internal sealed record ArchivePart(List<TileRun> Runs, byte[] Data)
{
    /// <summary>The default takes twice as long, and saves one part in fifty.</summary>
    private static readonly ZLibCompressionOptions Packing = new() { CompressionLevel = 3 };

    /// <summary>
    /// Most tiles hold a name or two, and fit into one packet either way. Working out codes for each took most of the
    /// time, and saved a twentieth of the archive.
    /// </summary>
    private static readonly ZLibCompressionOptions WithFixedCodes = new() { CompressionLevel = 1 };
    private const int SmallTile = 1500;

    /// <summary>Equal tiles, such as those of the open sea, are stored once.</summary>
    public static ArchivePart Of(
        List<byte[]> buckets, ZoomRange range, List<Alphabet> alphabets, CancellationToken cancellation)
    {
        List<TileRun> runs = [];
        Dictionary<UInt128, TileRun> stored = [];
        var writer = new VectorTile(range, alphabets);
        void WriteTiles(MemoryStream data)
        {
            foreach (var fragments in Fragments.ByTile(buckets))
            {
                cancellation.ThrowIfCancellationRequested();
                var bytes = writer.Of(CollectionsMarshal.AsSpan(fragments));
                var hash = XxHash128.HashToUInt128(bytes);
                if (!stored.TryGetValue(hash, out var run))
                    stored[hash] = run = Append(data, bytes);
                (run with { Tile = fragments[0].Tile }).AddTo(runs);
            }
        }

        return new ArchivePart(runs, Spares.Written(WriteTiles));
    }

    public static byte[] Packed(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        Pack(packed, bytes);
        return packed.ToArray();
    }

    private static void Pack(MemoryStream output, ReadOnlySpan<byte> bytes)
    {
        var start = output.Length;
        using (var gzip = new GZipStream(output, bytes.Length < SmallTile ? WithFixedCodes : Packing, leaveOpen: true))
            gzip.Write(bytes);
        GzipHeader.MakePortable(output, start);
    }

    private static TileRun Append(MemoryStream data, ReadOnlySpan<byte> tile)
    {
        var start = data.Length;
        Pack(data, tile);
        return new TileRun(Tile: 0, start, (int)(data.Length - start), Count: 1);
    }
}
