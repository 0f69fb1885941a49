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

    private readonly Dictionary<long, ByteWriter> buckets = [];

    public static IEnumerable<Fragment> In(byte[] bucket)
    {
        var from = new ByteReader(bucket);
        while (!from.IsAtEnd)
        {
            var tile = (long)from.Unsigned();
            var layer = (SourceLayerKind)from.Byte();
            var rank = from.Signed();
            yield return new Fragment(tile, layer, rank, Body: from.Bytes());
        }
    }

    /// <summary>Paths of x, y, x, y and so on, each as steps from the tile's corner.</summary>
    public static void WritePaths(ByteWriter to, List<int[]> paths)
    {
        to.Count(paths.Count);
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
            buckets[tile >> BucketBits] = to = new ByteWriter(new byte[4 * body.Length]);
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
}
