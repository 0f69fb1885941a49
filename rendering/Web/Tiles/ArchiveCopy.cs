using System.IO.Hashing;
using MapLabel.Formats.Tiles;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// Writes a publisher's archive as PMTiles. The directories come before the tiles and the output cannot seek,
/// so the archive is read twice: once for the tiles' places, and once for their bytes.
/// </summary>
internal static class ArchiveCopy
{
    /// <summary>What is gathered for one write.</summary>
    private const int PieceSize = 1 << 20;

    /// <summary>The tiles that come again are those of seas and forests, which are soon met again once they are forgotten.</summary>
    private const int MostRemembered = 200_000;

    public static async Task WriteAsync(TileArchive archive, Stream output, CancellationToken cancellation)
    {
        using var index = new PmTilesIndex();
        foreach (var run in Placed(archive, tile => Gzipped(tile).Length, cancellation))
            index.Add(run);
        index.Write(output, archive.Degrees, archive.Metadata.ToJsonString());

        using var piece = new MemoryStream();
        int Append(ArchiveTile tile)
        {
            var bytes = Gzipped(tile);
            piece.Write(bytes);
            return bytes.Length;
        }

        foreach (var _ in Placed(archive, Append, cancellation))
        {
            if (piece.Length >= PieceSize)
                await FlushAsync();
        }

        await FlushAsync();

        async Task FlushAsync()
        {
            await output.WriteAsync(piece.GetBuffer().AsMemory(0, (int)piece.Length), cancellation);
            piece.SetLength(0);
        }
    }

    /// <summary>Equal tiles get one place, and empty ones none.</summary>
    /// <param name="store">Is given each tile that is new, and returns the bytes that it takes.</param>
    private static IEnumerable<TileRun> Placed(
        TileArchive archive, Func<ArchiveTile, int> store, CancellationToken cancellation)
    {
        Dictionary<UInt128, TileRun> stored = [];
        long bytes = 0;
        byte[]? previous = null;
        TileRun place = default;
        foreach (var tile in archive.AllTiles())
        {
            cancellation.ThrowIfCancellationRequested();
            if (tile.Bytes != previous && XxHash128.HashToUInt128(tile.Bytes) is var hash && !stored.TryGetValue(hash, out place))
            {
                if (stored.Count == MostRemembered)
                    stored.Clear();
                stored[hash] = place = new TileRun(tile.Id, bytes, store(tile), Count: 1);
                bytes += place.Length;
            }

            previous = tile.Bytes;
            if (place.Length > 0)
                yield return place with { Tile = tile.Id };
        }
    }

    /// <summary>Browsers unpack only gzip. A tile that has it is kept as it is, once it has proved to unpack.</summary>
    private static byte[] Gzipped(ArchiveTile tile)
    {
        var plain = tile.Unpack();
        if (plain.Length == 0)
            return [];

        return tile.Packing == TilePacking.Gzip ? tile.Bytes : ArchivePart.Packed(plain);
    }
}
