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
    private const int UsualFragments = 8;

    private readonly Dictionary<long, ByteWriter> buckets = [];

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
        if (!buckets.TryGetValue(tile >> BucketBits, out var to))
            buckets[tile >> BucketBits] = to = new ByteWriter(new byte[UsualFragments * body.Length]);
        to.Unsigned((ulong)tile);
        to.Byte((int)layer);
        to.Signed(rank);
        to.Bytes(body);
    }

    public Shelf<byte[]> ToShelf()
    {
        var shelf = new Shelf<byte[]>();
        foreach (var (key, bucket) in buckets)
            shelf.Add(key, bucket.Written.ToArray());
        return shelf;
    }

    private static void Deal(byte[] bucket, List<Fragment>[] tiles)
    {
        for (var from = new ByteReader(bucket); !from.IsAtEnd;)
        {
            var tile = (long)from.Unsigned();
            var layer = (SourceLayerKind)from.Byte();
            var rank = from.Signed();
            tiles[tile % tiles.Length].Add(new Fragment(tile, layer, rank, Body: from.Bytes()));
        }
    }
}
