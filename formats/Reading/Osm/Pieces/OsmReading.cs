using MapLabel.Engine.Shapes;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <summary>Reads a large PBF file in the stages of <see cref="OsmStages"/>.</summary>
internal sealed class OsmReading(PbfFacts file, ReadingJob job) : StagedReading(job)
{
    private const string SurveyName = "survey", FramingName = "framing", ShoresName = "shores", PlanName = "plan";

    private readonly OsmStages stages = new(file);

    public override IReadOnlyList<ReadingStage> Stages =>
        [stages.Decoding, stages.Nodes, stages.Ways, stages.Relations, stages.Places, stages.Regions];

    public override async Task<MapCatalog?> SettleAsync(ReadingStage ended)
    {
        using var context = NewContext();
        if (ended == stages.Decoding)
            await PutAsync(SurveyName, await SurveyAsync(context));
        else if (ended == stages.Ways)
            await ChooseFrameAsync(context);
        else if (ended == stages.Places)
            await PutAsync(PlanName, await PlanAsync(context));

        return ended == stages.Regions ? await JoinAsync() : null;
    }

    protected override Task ReadAsync(ReadingPiece piece) =>
        piece.Stage == stages.Decoding ? ReportAsync(piece, Decode(piece))
        : piece.Stage == stages.Regions ? StoreRegionAsync(piece)
        : MakeFeaturesAsync(piece);

    private Decoded Decode(ReadingPiece piece)
    {
        using var content = FileContent.Open(Job.Store.Input, piece.Context);
        using var data = new OsmData(file.File, file.Layer, PbfReader.Format, piece.Context);
        var start = (long)piece.Number * file.PieceBytes;
        var blocks = new PbfReader(content, data, piece.Context).ReadBlocksBetween(start, start + file.PieceBytes);

        var dealer = new OsmDealer(stages, piece, file.PieceBytes);
        dealer.Deal(data);
        return new Decoded(blocks, Rect.Of(data.Bounds), dealer.Spots, piece.Context.Used);
    }

    /// <summary>Each piece found its first block by its looks. Together they must have read the file without a gap.</summary>
    private async Task<Survey> SurveyAsync(ReadContext context)
    {
        context.CountBytes(file.File, file.Bytes);
        List<long> spots = [];
        var stated = Rect.Empty;
        long next = 0;
        await foreach (var piece in ReportsAsync<Decoded>(stages.Decoding))
        {
            context.Count(file.File, piece.Used);
            if (piece.Blocks is { } blocks)
                next = blocks.Start == next ? blocks.End : throw PbfReader.NoBlockAt(file.File, next);

            stated = piece.Stated == Rect.Empty ? stated : piece.Stated;
            spots.AddRange(piece.Spots);
        }

        return next == file.Bytes
            ? new Survey(stated, Regions.Of(spots, stages.Regions.Pieces))
            : throw PbfReader.NoBlockAt(file.File, next);
    }

    private async Task MakeFeaturesAsync(ReadingPiece piece)
    {
        var regions = (await GetAsync<Survey>(SurveyName)).Regions;
        var shores = piece.Stage == stages.Relations ? await GetAsync<Shores>(ShoresName) : null;
        using var owner = new OsmOwner(file, stages, piece);
        if (piece.Stage == stages.Places)
        {
            owner.TakePlaces();
            owner.Maker.AddPlaces();
        }
        else
        {
            owner.TakeElements();
            owner.Answer();
            if (shores is null)
                owner.Maker.AddNodesAndWays();
            else
                owner.Maker.AddAreas(shores.Frame.ToEnvelope(), () => shores.LandMarks);
            owner.SendPlaces();
        }

        var census = new OsmCensus { Extents = owner.Maker.Extents.OneIn(OsmExtents.StrideFor(file.Bytes)) };
        owner.SendFeatures(regions, census.CounterOf(owner.Layer, Job.Options, piece.Stage.Pieces));
        await ReportAsync(piece, census);
    }

    private async Task ChooseFrameAsync(ReadContext context)
    {
        var survey = await GetAsync<Survey>(SurveyName);
        using var spool = new Spool();
        var samples = new OsmExtents(spool);
        await foreach (var census in ReportsAsync<OsmCensus>(stages.Nodes, stages.Ways))
            census.Extents.ForEach(samples.Add);

        var extents = samples.Thinned(OsmExtents.StrideFor(file.Bytes));

        var framing = OsmFrame.ChooseForLargeFile(survey.Stated.ToEnvelope(), extents);
        var shown = framing.ShownUnder(context.Options);
        await PutAsync(FramingName, framing);
        await PutAsync(ShoresName, new Shores(Rect.Of(shown), CutWaters.LandMarksIn(shown, extents)));
    }

    private async Task<OsmPlan> PlanAsync(ReadContext context) => await OsmPlan.ChooseAsync(
        file, await GetAsync<OsmFraming>(FramingName), ReportsAsync<OsmCensus>(stages.Regions.From), context);

    private async Task StoreRegionAsync(ReadingPiece piece)
    {
        var plan = await GetAsync<OsmPlan>(PlanName);
        var layer = plan.NewLayer(piece.Context);
        foreach (var feature in piece.Received(Topic.Features))
            layer.Add(feature.Feature(layer.Schema));
        foreach (var name in piece.Received(Topic.LeftOut))
            layer.LeftOut.Add(LeftOutName.Read(name));

        using var region = plan.Store(layer, Job.ChunksPerCell, piece.Context);
        await ReportAsync(piece, await Job.Store.KeepPartAsync(region, Job.Cancellation));
    }

    private async Task<MapCatalog> JoinAsync()
    {
        MapCatalog? whole = null;
        List<(string? Language, int Names)> guesses = [];
        await foreach (var region in ReportsAsync<MapCatalog>(stages.Regions))
        {
            whole = whole?.Plus(region) ?? region;
            guesses.Add((region.Language, region.Classes.Sum(census => census.Named)));
        }

        var plan = await GetAsync<OsmPlan>(PlanName);
        return whole! with
        {
            Notes = CatalogParts.FewOfEach([.. plan.Notes, .. whole.Notes]),
            Language = guesses.GroupBy(guess => guess.Language).MaxBy(alike => alike.Sum(guess => (long)guess.Names))!.Key,
            Zooms = Job.Options.Zooms,
        };
    }

    /// <param name="Blocks">Null if none begins in the piece.</param>
    /// <param name="Stated">The box in the file's header, if the piece has that.</param>
    private sealed record Decoded(ByteRange? Blocks, Rect Stated, List<long> Spots, ReadUsage Used);

    private sealed record Survey(Rect Stated, Regions Regions);

    /// <summary>What it takes to complete cut waters.</summary>
    private sealed record Shores(Rect Frame, List<Rect> LandMarks);
}
