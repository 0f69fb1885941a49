using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Tiles;

/// <summary>
/// An MBTiles or PMTiles file of vector tiles. Zooms are the tiles' own, as in MapLibre.
/// One thread at a time may list its tiles, and any thread may then decode one.
/// </summary>
internal abstract class TileArchive(FileContent file, ReadContext context) : IDisposable
{
    private readonly Lock counting = new();
    private Rect? degrees;
    private long tileCount;

    /// <summary>What messages call it.</summary>
    public string Name => file.Name;

    /// <summary>In bytes.</summary>
    public long Size => file.Bytes.Length;

    /// <summary>"MBTiles" or "PMTiles".</summary>
    public abstract string Format { get; }

    /// <summary>Of the tiles that are there, whatever the file states.</summary>
    public int MinZoom { get; protected set; } = int.MaxValue;

    public int MaxZoom { get; protected set; }

    /// <summary>West, south, east and north: as the file states them, or else those of its last zoom's tiles.</summary>
    public Rect Degrees => degrees ??= TileMetadata.SoundBounds(StatedDegrees) ?? DegreesOfTiles();

    /// <summary>It may hold HTML.</summary>
    public string? Attribution => TileMetadata.Text(StatedMetadata["attribution"]);

    /// <summary>The attribution as plain text.</summary>
    public string? Credit => TileMetadata.PlainText(Attribution);

    /// <summary>As in TileJSON. If the file states no <c>vector_layers</c>, all its tiles are read for them.</summary>
    public JsonObject Metadata => field ??= TileMetadata.Completed(StatedMetadata, this);

    public TilePacking StatedPacking { get; protected set; }

    protected FileContent File => file;

    protected ReadContext Context => context;

    protected JsonObject StatedMetadata { get; set; } = [];

    protected Rect? StatedDegrees { get; set; }



    /// <summary>A damaged file counts by its extension, so that <see cref="Open"/> can say what is wrong.</summary>
    public static bool Recognises(FileContent file) =>
        PmTilesArchive.HasSignature(file)
        || MbTilesArchive.HasTiles(file)
        || (file.Extension is ".mbtiles" or ".pmtiles" && !MbTilesArchive.IsGeoPackage(file));

    /// <summary>Checks the whole index of tiles. The file stays the caller's, and must outlive the archive.</summary>
    public static TileArchive Open(FileContent file, ReadContext context)
    {
        TileArchive archive = file switch
        {
            _ when PmTilesArchive.HasSignature(file) => new PmTilesArchive(file, context),
            _ when MbTilesArchive.IsSqlite(file) => new MbTilesArchive(file, context),
            _ => throw file.Fault(
                "offset 0", "the file does not start as MBTiles or PMTiles 3 do. It is damaged, or of another format."),
        };
        try
        {
            archive.ReadIndex();
            if (archive.tileCount == 0)
                throw new InputException($"{file.Name}: the archive holds no tiles.");

            // Pictures that are not declared as such show in any tile.
            archive.Tiles(archive.MinZoom).First().Unpack();
            return archive;
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    /// <summary>In the order of <see cref="TileId"/>.</summary>
    public IEnumerable<ArchiveTile> Tiles(int zoom)
    {
        if (zoom < MinZoom || zoom > MaxZoom)
            yield break;

        foreach (var (id, bytes) in Read(zoom))
        {
            context.Cancel.ThrowIfCancellationRequested();
            yield return new ArchiveTile(this, id, bytes, Unpacker.PackingOf(bytes, StatedPacking));
        }
    }

    /// <summary>Those of every zoom.</summary>
    public IEnumerable<ArchiveTile> AllTiles() => Enumerable.Range(MinZoom, MaxZoom - MinZoom + 1).SelectMany(Tiles);

    public InputException Fault(long tile, string cause, Exception? inner = null) =>
        file.Fault(TileId.Describe(tile), cause, inner);

    /// <summary>Unpacks within the job's limit.</summary>
    /// <param name="place">Where the bytes are in the file, for a message.</param>
    public byte[] Unpack(byte[] bytes, TilePacking packing, string place)
    {
        try
        {
            var plain = Unpacker.Unpack(bytes, packing);
            lock (counting)
                context.CountUnpackedBytes($"{Name}, {place}", plain.Length);
            return plain;
        }
        catch (FormatException error)
        {
            throw file.Fault(place, error.Message, error);
        }
    }

    public abstract void Dispose();

    /// <summary>Reads what the file states, and tells <see cref="CountTiles"/> of every tile.</summary>
    protected abstract void ReadIndex();

    protected abstract IEnumerable<long> Ids(int zoom);

    protected abstract IEnumerable<(long Id, byte[] Bytes)> Read(int zoom);

    protected void CountTiles(long first, int count)
    {
        context.Cancel.ThrowIfCancellationRequested();
        tileCount += count;
        var most = context.Limits.MaxTiles;
        if (tileCount > most)
            throw InputLimits.Exceeded($"{Name}, {TileId.Describe(first)}", most, "tiles", "--max-tiles");

        MinZoom = Math.Min(MinZoom, TileId.ZoomOf(first));
        MaxZoom = Math.Max(MaxZoom, TileId.ZoomOf(first + count - 1));
    }

    protected void CheckType(TileType type, string place)
    {
        if (ArchiveTile.RefusalOf(type) is { } cause)
            throw file.Fault(place, cause);
    }

    private Rect DegreesOfTiles()
    {
        var places = Ids(MaxZoom).Select(TileId.PlaceOf);
        var tiles = Rect.Enclosing(
            places.Select(tile => new Rect(tile.Column, tile.Row, tile.Column + 1, tile.Row + 1)));
        double Metres(double index) => (index / (1 << MaxZoom) - 0.5) * WebMercator.WorldWidth;
        return new Rect(
            WebMercator.Longitude(Metres(tiles.MinX)),
            WebMercator.Latitude(-Metres(tiles.MaxY)),
            WebMercator.Longitude(Metres(tiles.MaxX)),
            WebMercator.Latitude(-Metres(tiles.MinY)));
    }
}
