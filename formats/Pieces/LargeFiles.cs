using MapLabel.Formats.Publishers;
using MapLabel.Formats.Publishers.Pieces;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Osm.Pieces;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Pieces;

/// <summary>What is known of a file before its first piece is read. One of the two is given.</summary>
internal sealed record ReadingStart(PbfFacts? Pbf, ArchiveFacts? Archive);

/// <summary>Decides whether a file is read in pieces.</summary>
internal static class LargeFiles
{
    /// <summary>Some seconds of work in each stage.</summary>
    public const int UsualPieceBytes = 16 << 20;

    /// <summary>A smaller file is read whole, which takes a third of the work.</summary>
    public const int LeastPieces = 16;

    private const string Start = "reading/start";

    /// <summary>Null if the file has to be read whole.</summary>
    public static async Task<StagedReading?> BeginAsync(ReadingJob job)
    {
        var options = job.Options;
        options.Validate();
        using var context = new ReadContext(options, job.Cancellation);
        using var file = FileContent.Open(job.Store.Input, context);
        using var kit = PublisherKit.MayBeIn([job.Store.Input], options) ? PublisherKit.Open(file, context) : null;

        ReadingStart start;
        if (kit is not null)
            start = new ReadingStart(Pbf: null, await ArchivePieces.CutAsync(kit, context, job));
        else if (MapFormats.IsPbf(file) && !options.Series.IsOn && options.Layers is not { Count: > 0 })
            start = new ReadingStart(new PbfFacts(file.Name, file.Stem, file.Bytes.Length, job.PieceBytes), Archive: null);
        else
            return null;

        await job.Store.Work.PutAsync(Start, start, job.Cancellation);
        return ReadingOf(start, job);
    }

    public static async Task<StagedReading> ResumeAsync(ReadingJob job) =>
        ReadingOf(await job.Store.Work.GetAsync<ReadingStart>(Start, job.Cancellation), job);

    private static StagedReading ReadingOf(ReadingStart start, ReadingJob job) =>
        start.Pbf is { } pbf ? new OsmReading(pbf, job) : new TileReading(start.Archive!, job);
}
