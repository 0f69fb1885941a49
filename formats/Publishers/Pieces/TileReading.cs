using MapLabel.Engine.Shapes;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Publishers.Joining;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Publishers.Pieces;

/// <summary>
/// Reads a large archive in the steps of <see cref="TileLoader"/>: some tiles are scanned, some names are joined,
/// and some region's features are stored.
/// </summary>
internal sealed class TileReading : StagedReading
{
    private const string SurveyName = "survey", CatalogName = "catalog", NumbersName = "numbers";

    /// <summary>A piece gives a sample of some hundreds.</summary>
    private const int BytesPerSampledSighting = 1 << 16;

    private readonly ArchiveFacts archive;
    private readonly ReadingStage scanning, joining, storing;

    public TileReading(ArchiveFacts archive, ReadingJob job)
        : base(job)
    {
        this.archive = archive;
        var shares = archive.Pieces * (job.Options.Languages?.Count ?? 1);
        scanning = new("scanning", archive.Pieces);
        joining = new("joining", shares, scanning) { IsBoundToReport = true };
        storing = new("regions", shares, joining);
    }

    public override IReadOnlyList<ReadingStage> Stages => [scanning, joining, storing];

    public override async Task<MapCatalog?> SettleAsync(ReadingStage ended)
    {
        if (ended == storing)
        {
            var withoutCells = await GetAsync<MapCatalog>(CatalogName);
            return await ReportsAsync<MapCatalog>(storing).AggregateAsync(withoutCells, CatalogParts.Plus);
        }

        using var context = NewContext();
        await (ended == scanning ? SurveyAsync(context) : NumberAsync(context));
        return null;
    }

    protected override Task ReadAsync(ReadingPiece piece) =>
        piece.Stage == scanning ? ScanAsync(piece) : piece.Stage == joining ? JoinAsync(piece) : StoreAsync(piece);

    private static long SpotAt(double x, double y) =>
        Regions.SpotAt(x / WebMercator.WorldWidth + 0.5, y / WebMercator.WorldWidth + 0.5);

    private PublisherKit OpenKit(FileContent file, byte[] tiles, ReadContext context) =>
        PublisherKit.Around(new ArchivePiece(archive, tiles, context), file, context);

    private async Task ScanAsync(ReadingPiece piece)
    {
        var tiles = await Job.Store.Work.GetAsync<byte[]>(ArchivePieces.NameOf(piece.Number), Job.Cancellation);
        using var file = FileContent.Open(Job.Store.Input, piece.Context);
        using var kit = OpenKit(file, tiles, piece.Context);
        var scanner = new TileLoader(kit, piece.Context).NewScanner();

        var outbox = piece.OutboxFor(joining);
        var stride = archive.PieceBytes / BytesPerSampledSighting + 1;
        List<long> spots = [];
        foreach (var (index, sighting) in scanner.Scan().Index())
        {
            sighting.Write(outbox.To(joining.OwnerOf(TileLoader.HashOf(sighting)), Topic.Sightings));
            if (index % stride == 0 && sighting.Shape.Bounds() is var box && box != Rect.Empty)
                spots.Add(SpotAt(TileShapes.OnPlane(box.MinX, sighting.Zoom), TileShapes.OnPlane(box.MinY, sighting.Zoom)));
        }

        await ReportAsync(piece, new Scanned(scanner.Findings, spots, piece.Context.Used));
    }

    private async Task SurveyAsync(ReadContext context)
    {
        context.CountBytes(archive.Name, archive.Size);
        List<long> spots = [];
        ScanFindings? findings = null;
        await foreach (var piece in ReportsAsync<Scanned>(scanning))
        {
            context.Count(archive.Name, piece.Used);
            spots.AddRange(piece.Spots);
            findings = findings?.Plus(piece.Findings) ?? piece.Findings;
        }

        await PutAsync(SurveyName, new Survey(findings!, Regions.Of(spots, storing.Pieces)));
    }

    private async Task JoinAsync(ReadingPiece piece)
    {
        var regions = (await GetAsync<Survey>(SurveyName)).Regions;
        using var file = FileContent.Open(Job.Store.Input, piece.Context);
        using var kit = OpenKit(file, tiles: [], piece.Context);
        var sightings = piece.Received(Topic.Sightings).Select(Sighting.Read);
        var builder = new TileLoader(kit, piece.Context).Join(sightings, archive.PieceBytes);

        var outbox = piece.OutboxFor(storing);
        foreach (var record in builder.Records.Records())
        {
            var box = RecordHead.At(record).Bounds();
            var region = regions.RegionOf(SpotAt((box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2));
            var parcel = outbox.To(region, Topic.CellRecords);
            parcel.Count(piece.Number);
            parcel.Bytes(record);
        }

        await ReportAsync(piece, builder.Tally);
    }

    /// <summary>Each piece has numbered its own classes and styles, which now get their numbers in the whole.</summary>
    private async Task NumberAsync(ReadContext context)
    {
        var tallies = new TileTallies();
        var numbers = await ReportsAsync<TileTally>(joining).Select(tallies.Add).ToListAsync();
        await PutAsync(NumbersName, numbers);

        var findings = (await GetAsync<Survey>(SurveyName)).Findings;
        using var file = FileContent.Open(Job.Store.Input, context);
        using var kit = OpenKit(file, tiles: [], context);
        context.Notes.AddRange(archive.Notes.Except(context.Notes));
        await PutAsync(CatalogName, new TileLoader(kit, context).CatalogOf(tallies.Whole, findings));
    }

    private async Task StoreAsync(ReadingPiece piece)
    {
        var numbers = await GetAsync<List<Renumbering>>(NumbersName);
        var whole = await GetAsync<MapCatalog>(CatalogName);
        var records = new RecordLog(piece.Context.NewSpool());
        var record = new ByteWriter();
        foreach (var parcel in piece.Received(Topic.CellRecords))
        {
            var own = numbers[parcel.Count()];
            record.Clear();
            CellRecord.WriteRenumbered(record, parcel.Bytes(), own.Classes, own.Styles);
            records.Add(record.Written);
        }

        // The whole has counted all but the cells.
        var bare = whole with
        {
            Layers = [],
            Classes = [],
            Notes = [],
            LineGroups = 0,
            Drawn = new DrawnAmount(Features: 0, Vertices: 0, Span: 0, Cover: 0),
            Published = null,
        };
        using var region = TileStoreBuilder.Store(records, bare, Job.ChunksPerCell);
        await ReportAsync(piece, await Job.Store.KeepPartAsync(region, Job.Cancellation));
    }

    private sealed record Scanned(ScanFindings Findings, List<long> Spots, ReadUsage Used);

    private sealed record Survey(ScanFindings Findings, Regions Regions);
}
