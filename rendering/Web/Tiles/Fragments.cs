using System.Runtime.InteropServices;
using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Scratch;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>The source layers of a tile, in their order.</summary>
internal enum SourceLayerKind { Areas, Lines, Labels }

/// <summary>What one feature puts into one tile.</summary>
/// <param name="Rank">Orders a layer's fragments, before their bytes do.</param>
internal readonly record struct Fragment(long Tile, SourceLayerKind Layer, long Rank, ArraySegment<byte> Body)
    : IComparable<Fragment>
{
    /// <summary>By content, so that neither the rows' order nor the cells change a byte.</summary>
    public int CompareTo(Fragment other)
    {
        if (Tile != other.Tile)
            return Tile.CompareTo(other.Tile);
        if (Layer != other.Layer)
            return Layer - other.Layer;

        return Rank != other.Rank ? Rank.CompareTo(other.Rank) : Body.AsSpan().SequenceCompareTo(other.Body);
    }
}

/// <summary>
/// Collects fragments in buckets of neighbouring tiles, for whichever part of the archive will hold them.
/// </summary>
internal sealed class Fragments
{
    private const int BucketBits = 4;
    private readonly Dictionary<long, int> bucketSizes = [];
    private readonly ByteWriter all = Spares<ByteWriter>.Take();

    /// <summary>Each tile's fragments in their order. A list is valid until the next.</summary>
    public static IEnumerable<List<Fragment>> ByTile(IEnumerable<byte[]> buckets)
    {
        var tiles = new List<Fragment>[1 << BucketBits];
        for (var i = 0; i < tiles.Length; i++)
            tiles[i] = [];

        var byKey = buckets.GroupBy(bucket => (long)new ByteReader(bucket).Unsigned() >> BucketBits);
        foreach (var shares in byKey.OrderBy(shares => shares.Key))
        {
            foreach (var share in shares)
                Deal(share, tiles);
            foreach (var tile in tiles.Where(tile => tile.Count > 0))
            {
                tile.Sort();
                yield return tile;
                tile.Clear();
            }
        }
    }

    /// <summary>Paths of x, y, x, y and so on, each as steps from the tile's corner.</summary>
    public static void WritePaths(ByteWriter to, ReadOnlySpan<int[]> paths)
    {
        to.Count(paths.Length);
        foreach (var path in paths)
        {
            to.Count(path.Length);
            for (var i = 0; i < path.Length; i++)
                to.Signed(path[i] - (i < 2 ? 0 : path[i - 2]));
        }
    }

    public void Add(long tile, SourceLayerKind layer, long rank, ReadOnlySpan<byte> body)
    {
        var start = all.Length;
        all.Unsigned((ulong)tile);
        all.Byte((int)layer);
        all.Signed(rank);
        all.Bytes(body);
        CollectionsMarshal.GetValueRefOrAddDefault(bucketSizes, tile >> BucketBits, out _) += all.Length - start;
    }

    /// <summary>Nothing can be added afterwards.</summary>
    public Shelf<byte[]> ToShelf()
    {
        var buckets = bucketSizes.ToDictionary(size => size.Key, size => new ByteWriter(new byte[size.Value]));
        for (var from = new ByteReader(new ArraySegment<byte>(all.Buffer, 0, all.Length)); !from.IsAtEnd;)
        {
            var rest = from.Rest;
            buckets[Read(from).Tile >> BucketBits].Raw(rest[..^from.Rest.Count]);
        }
        all.Clear();
        Spares<ByteWriter>.Return(all, all.Buffer.Length);

        var shelf = new Shelf<byte[]>();
        foreach (var (key, bucket) in buckets)
            shelf.Add(key, bucket.Buffer);
        return shelf;
    }

    private static Fragment Read(ByteReader from) =>
        new(Tile: (long)from.Unsigned(), (SourceLayerKind)from.Byte(), Rank: from.Signed(), Body: from.Bytes());

    private static void Deal(byte[] bucket, List<Fragment>[] tiles)
    {
        for (var from = new ByteReader(bucket); !from.IsAtEnd;)
        {
            var fragment = Read(from);
            tiles[fragment.Tile % tiles.Length].Add(fragment);
        }
    }
}
