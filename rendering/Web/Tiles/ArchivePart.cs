using System.IO.Compression;
using System.IO.Hashing;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Web.Glyphs;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>A range of the archive's tiles, packed. Offsets count from the start of its own data.</summary>
internal sealed record ArchivePart(List<TileRun> Runs, byte[] Data)
{
    /// <summary>The default takes twice as long, and saves one part in fifty.</summary>
    private static readonly ZLibCompressionOptions Packing = new() { CompressionLevel = 3 };

    /// <summary>Equal tiles, such as those of the open sea, are stored once.</summary>
    public static ArchivePart Of(
        IEnumerable<byte[]> buckets, ZoomRange range, List<Alphabet> alphabets, CancellationToken cancellation)
    {
        List<Fragment> fragments = [.. buckets.SelectMany(Fragments.In)];
        fragments.Sort(ByContent);

        List<TileRun> runs = [];
        Dictionary<UInt128, TileRun> stored = [];
        using var data = new MemoryStream();
        using var plain = new MemoryStream();
        foreach (var tile in fragments.GroupBy(fragment => fragment.Tile))
        {
            cancellation.ThrowIfCancellationRequested();
            plain.SetLength(0);
            VectorTile.Write(tile, range, alphabets, plain);
            var bytes = plain.GetBuffer().AsSpan(0, (int)plain.Length);
            var hash = XxHash128.HashToUInt128(bytes);
            if (!stored.TryGetValue(hash, out var run))
                stored[hash] = run = Append(data, bytes);

            (run with { Tile = tile.Key }).AddTo(runs);
        }

        return new ArchivePart(runs, data.ToArray());
    }

    public static void Pack(Stream output, ReadOnlySpan<byte> bytes)
    {
        using var gzip = new GZipStream(output, Packing, leaveOpen: true);
        gzip.Write(bytes);
    }

    private static TileRun Append(MemoryStream data, ReadOnlySpan<byte> tile)
    {
        var start = data.Length;
        Pack(data, tile);
        GzipHeader.MakePortable(data, start);
        return new TileRun(Tile: 0, start, (int)(data.Length - start), Count: 1);
    }

    /// <summary>So that neither the rows' order nor the cells change a byte.</summary>
    private static int ByContent(Fragment a, Fragment b)
    {
        if (a.Tile != b.Tile)
            return a.Tile.CompareTo(b.Tile);
        if (a.Layer != b.Layer)
            return a.Layer - b.Layer;
        return a.Rank != b.Rank ? a.Rank.CompareTo(b.Rank) : a.Body.AsSpan().SequenceCompareTo(b.Body);
    }
}
