using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>
/// Sorts skipped features into pages by an external merge sort. A table with the wrong columns has millions of them.
/// </summary>
/// <param name="pageBytes">About how much is sorted in memory, and how much a page holds.</param>
internal sealed class SkippedSorter(Spool spool, int pageBytes = SkippedSorter.UsualPageBytes)
{
    /// <summary>For a region of a map. A page of every region is in memory while they are merged.</summary>
    public const int SmallPageBytes = 1 << 16;

    private const int UsualPageBytes = 1 << 20;

    /// <summary>Each run that is being merged has one chunk in memory.</summary>
    private const int RunsAtOnce = 64;

    private readonly List<SkippedFeature> unsorted = [];
    private readonly Queue<RecordLog> runs = new();
    private readonly ByteWriter record = new();
    private int unsortedBytes;

    public long Count { get; private set; }

    public void Add(SkippedFeature feature)
    {
        Count++;
        unsorted.Add(feature);
        unsortedBytes += RecordOf(feature).Length;
        if (unsortedBytes >= pageBytes)
            EndRun();
    }

    /// <summary>The pages, in order, each for <see cref="SkippedFeature.AllIn"/>.</summary>
    public List<RecordLog> Finish()
    {
        if (unsorted.Count > 0)
            EndRun();
        while (runs.Count > RunsAtOnce)
            runs.Enqueue(RunOf(MergeOldestRuns()));

        List<RecordLog> pages = [];
        foreach (var feature in MergeOldestRuns())
        {
            if (pages.Count == 0 || pages[^1].Bytes >= pageBytes)
            {
                pages.LastOrDefault()?.Flush();
                pages.Add(new RecordLog(spool));
            }

            pages[^1].Add(RecordOf(feature));
        }

        pages.LastOrDefault()?.Flush();
        return pages;
    }

    private void EndRun()
    {
        unsorted.Sort(SkippedFeature.Order);
        runs.Enqueue(RunOf(unsorted));
        unsorted.Clear();
        unsortedBytes = 0;
    }

    private RecordLog RunOf(IEnumerable<SkippedFeature> sorted)
    {
        var run = new RecordLog(spool);
        foreach (var feature in sorted)
            run.Add(RecordOf(feature));
        run.Flush();
        return run;
    }

    private IEnumerable<SkippedFeature> MergeOldestRuns()
    {
        var heads = new PriorityQueue<IEnumerator<SkippedFeature>, SkippedFeature>(SkippedFeature.Order);
        void Advance(IEnumerator<SkippedFeature> run)
        {
            if (run.MoveNext())
                heads.Enqueue(run, run.Current);
        }

        while (heads.Count < RunsAtOnce && runs.TryDequeue(out var run))
            Advance(run.Records().Select(SkippedFeature.Read).GetEnumerator());
        while (heads.TryDequeue(out var run, out var least))
        {
            yield return least;
            Advance(run);
        }
    }

    /// <summary>Valid until the next call.</summary>
    private Span<byte> RecordOf(SkippedFeature feature)
    {
        record.Clear();
        feature.Write(record);
        return record.Written;
    }
}
