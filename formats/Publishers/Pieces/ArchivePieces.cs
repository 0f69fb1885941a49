using System.Text.Json.Nodes;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Publishers.Joining;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Publishers.Pieces;

/// <summary>What a piece knows of the archive that its tiles are from.</summary>
internal sealed record ArchiveFacts(
    string Name, string Format, long Size, int MinZoom, int MaxZoom, Rect Degrees, JsonObject Metadata, TilePacking Packing)
{
    public int Pieces { get; init; }

    public int PieceBytes { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>
/// Copies an archive's tiles into pieces, still packed. That is far quicker than reading them, and serves a database
/// or a zip too, in which no piece could find its tiles by itself.
/// </summary>
internal static class ArchivePieces
{
    public static string NameOf(int piece) => $"reading/tiles/{piece}";

    public static async Task<ArchiveFacts> CutAsync(PublisherKit kit, ReadContext context, ReadingJob job)
    {
        var archive = kit.Archive;
        var pieces = 0;
        var open = new ByteWriter();
        async Task SendAsync()
        {
            await job.Store.AtOnce.PutAsync(NameOf(pieces++), open.Written.ToArray(), job.Cancellation);
            open.Clear();
        }

        var zooms = TileScanner.LevelsByZoom(kit.Style, job.Options.Zooms!).Select(levels => levels.Key);
        foreach (var tile in zooms.SelectMany(archive.Tiles))
        {
            if (open.Length >= job.PieceBytes)
                await SendAsync();

            open.Signed(tile.Id);
            open.Bytes(tile.Bytes);
        }

        await SendAsync();
        return new ArchiveFacts(
            archive.Name, archive.Format, archive.Size, archive.MinZoom, archive.MaxZoom,
            archive.Degrees, archive.Metadata, archive.StatedPacking)
        {
            Pieces = pieces,
            PieceBytes = job.PieceBytes,
            Notes = context.Notes,
        };
    }
}

/// <summary>Passes for the whole archive, but holds only the tiles of one piece.</summary>
internal sealed class ArchivePiece : TileArchive
{
    private readonly byte[] tiles;

    public ArchivePiece(ArchiveFacts facts, byte[] tiles, ReadContext context)
        : base(new FileContent(facts.Name, FileContent.LastSegment(facts.Name), new StreamBytes(Stream.Null)), context)
    {
        this.tiles = tiles;
        Format = facts.Format;
        (MinZoom, MaxZoom) = (facts.MinZoom, facts.MaxZoom);
        (StatedDegrees, StatedMetadata, StatedPacking) = (facts.Degrees, facts.Metadata, facts.Packing);
    }

    public override string Format { get; }

    public override void Dispose() { }

    protected override void ReadIndex() => throw new NotSupportedException("The whole archive's has been read.");

    protected override IEnumerable<long> Ids(int zoom) => Read(zoom).Select(tile => tile.Id);

    protected override IEnumerable<(long Id, byte[] Bytes)> Read(int zoom)
    {
        for (var reader = new ByteReader(tiles); !reader.IsAtEnd;)
        {
            var (id, bytes) = (reader.Signed(), reader.Bytes());
            if (TileId.ZoomOf(id) == zoom)
                yield return (id, bytes.ToArray());
        }
    }
}
