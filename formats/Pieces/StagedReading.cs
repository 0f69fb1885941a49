using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Pieces;

/// <summary>
/// Reads a file that is too large for one worker. Each stage has about as many pieces as the file, and each piece
/// sends parcels to those of later stages. Between two stages, one step settles what concerns the whole map.
/// The last stage has a region for each piece, and makes its cells.
/// </summary>
internal abstract class StagedReading(ReadingJob job)
{
    /// <summary>Parcels are large, so merging them pays later than it does for other shelves.</summary>
    private const int MostSenders = 256;
    private const int ReportsAtOnce = 16;

    public abstract IReadOnlyList<ReadingStage> Stages { get; }

    protected ReadingJob Job => job;

    /// <summary>The merges that a stage waits for, and then its pieces. All are numbered for <see cref="RunAsync"/>.</summary>
    public List<PieceRange> RoundsOf(int stage)
    {
        var first = Stages.Take(stage).Sum(earlier => PostOf(earlier).Merges + earlier.Pieces);
        var post = PostOf(Stages[stage]);
        return [.. post.InRounds(first), new PieceRange(first + post.Merges, Stages[stage].Pieces)];
    }

    public Task RunAsync(int number)
    {
        foreach (var stage in Stages)
        {
            var post = PostOf(stage);
            if (number < post.Merges)
                return post.MergeAsync(number, job.Cancellation);

            number -= post.Merges;
            if (number < stage.Pieces)
                return RunPieceAsync(stage, number, post);

            number -= stage.Pieces;
        }

        throw new ArgumentOutOfRangeException(nameof(number), "No stage has this piece.");
    }

    /// <summary>Follows a stage. After the last one it returns the map's catalog.</summary>
    public abstract Task<MapCatalog?> SettleAsync(ReadingStage ended);

    protected abstract Task ReadAsync(ReadingPiece piece);

    protected ReadContext NewContext() => new(job.Options, job.Cancellation);

    protected Task ReportAsync<T>(ReadingPiece piece, T report) where T : class =>
        PutAsync($"{piece.Stage.Name}/{piece.Number}", report);

    /// <summary>In the order of the pieces, with few in memory.</summary>
    protected async IAsyncEnumerable<T> ReportsAsync<T>(params ReadingStage[] stages) where T : class
    {
        foreach (var stage in stages)
        {
            foreach (var some in Enumerable.Range(0, stage.Pieces).Chunk(ReportsAtOnce))
            {
                foreach (var report in await Transfers.SelectAsync(some, piece => GetAsync<T>($"{stage.Name}/{piece}")))
                    yield return report;
            }
        }
    }

    protected Task PutAsync<T>(string name, T value) where T : class =>
        job.Store.Work.PutAsync($"reading/{name}", value, job.Cancellation);

    protected Task<T> GetAsync<T>(string name) where T : class =>
        job.Store.Work.GetAsync<T>($"reading/{name}", job.Cancellation);

    private static string NameOfOutbox(ReadingStage from, int piece, ReadingStage to) =>
        $"reading/{from.Name}/{piece}-{to.Name}";

    private StoredShuffle<byte[]> PostOf(ReadingStage stage)
    {
        var senders = stage.From.SelectMany(
            from => Enumerable.Range(0, from.Pieces).Select(piece => NameOfOutbox(from, piece, stage)));
        var readers = Enumerable.Range(0, stage.Pieces).Select(piece => new KeyRange(piece, piece));
        return new(job.Store.AtOnce, stage.Name, [.. senders], [.. readers], MostSenders);
    }

    private async Task RunPieceAsync(ReadingStage stage, int number, StoredShuffle<byte[]> post)
    {
        using var context = NewContext();
        var piece = new ReadingPiece(stage, number, await post.ReadAsync(number, job.Cancellation), context);
        await ReadAsync(piece);

        var store = stage.IsBoundToReport ? job.Store.Work : job.Store.AtOnce;
        foreach (var later in Stages.Where(later => later.From.Contains(stage)))
            await store.PutShelfAsync(NameOfOutbox(stage, number, later), piece.OutboxFor(later).Close(), job.Cancellation);
    }
}
