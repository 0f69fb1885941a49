using System.Diagnostics.CodeAnalysis;

namespace MapLabel.Formats.Scratch;

/// <summary>
/// A number for each of any number of ids, on disk. All are added, in any order, and then they are looked up. Of several
/// values for one id the greatest counts. A memory-mapped file would be simpler, but its pages count as the process's memory.
/// </summary>
internal sealed class IdTable : IDisposable
{
    /// <summary>Ids that come in order are written in batches of this many. Others are gathered into long runs, to be merged.</summary>
    private const int BatchLength = 64 * IdPages.PageSize;
    private const int RunLength = 1 << 20;

    /// <summary>64 MB when all are in use. A way's nodes were mostly made together, so they share a few pages.</summary>
    private const int CachedPages = 1 << 15;

    private readonly Spool spool = new();
    private readonly List<IdPages> runs = [];
    private long[] ids = new long[IdPages.PageSize];
    private long[] values = new long[IdPages.PageSize];
    private int filled;
    private long lastAdded = long.MinValue;
    private Page?[]? cache;
    private Page? latest;

    /// <summary>Whether each id was greater than the one before, so that none came twice.</summary>
    public bool IsInOrder { get; private set; } = true;

    public void Add(long id, long value)
    {
        if (filled == ids.Length)
            MakeRoom();

        IsInOrder &= id > lastAdded;
        lastAdded = id;
        ids[filled] = id;
        values[filled++] = value;
    }

    public bool TryGet(long id, out long value)
    {
        if (latest is null || id < latest.Ids[0] || id > latest.Ids[latest.Count - 1])
            latest = PageOf(id);

        var at = latest?.IndexOf(id) ?? -1;
        value = at < 0 ? 0 : latest!.Values[at];
        return at >= 0;
    }

    /// <summary>In the order of the ids.</summary>
    public IEnumerable<(long Id, long Value)> Entries()
    {
        if (cache is null)
            Close();
        return runs[0].Entries();
    }

    public void Dispose() => spool.Dispose();

    private void MakeRoom()
    {
        if (filled >= (IsInOrder ? BatchLength : RunLength))
        {
            WriteBatch();
            return;
        }

        Array.Resize(ref ids, 2 * filled);
        Array.Resize(ref values, 2 * filled);
    }

    private void WriteBatch()
    {
        if (!IsInOrder)
            SortBatch();
        if (runs.Count == 0 || (filled > 0 && ids[0] <= runs[^1].LastId))
            runs.Add(new IdPages(spool));

        runs[^1].Add(ids.AsSpan(0, filled), values.AsSpan(0, filled));
        filled = 0;
    }

    private void SortBatch()
    {
        Array.Sort(ids, values, 0, filled);
        var count = filled;
        filled = 0;
        for (var i = 0; i < count; i++)
            KeepInOrder(ids[i], values[i]);
    }

    private void KeepInOrder(long id, long value)
    {
        if (filled > 0 && ids[filled - 1] == id)
        {
            values[filled - 1] = Math.Max(values[filled - 1], value);
            return;
        }

        ids[filled] = id;
        values[filled++] = value;
    }

    private void MergeRuns()
    {
        PriorityQueue<IEnumerator<(long Id, long Value)>, long> heads = new();
        void Advance(IEnumerator<(long Id, long Value)> run)
        {
            if (run.MoveNext())
                heads.Enqueue(run, run.Current.Id);
        }

        runs.ForEach(run => Advance(run.Entries().GetEnumerator()));
        runs.Clear();
        while (heads.TryDequeue(out var run, out var id))
        {
            if (filled == ids.Length && ids[filled - 1] != id)
                WriteBatch();
            KeepInOrder(id, run.Current.Value);
            Advance(run);
        }

        WriteBatch();
    }

    [MemberNotNull(nameof(cache))]
    private void Close()
    {
        WriteBatch();
        if (runs.Count > 1)
            MergeRuns();

        (ids, values) = ([], []);
        cache = new Page[Math.Min(runs[0].Count, CachedPages)];
    }

    private Page? PageOf(long id)
    {
        if (cache is null)
            Close();

        var number = runs[0].PageOf(id);
        if (number < 0)
            return null;

        var page = cache[number % CachedPages] ??= new Page();
        if (page.Number != number)
        {
            page.Count = runs[0].Read(number, page.Ids, page.Values);
            page.Number = number;
        }

        return page;
    }

    private sealed class Page
    {
        public long[] Ids { get; } = new long[IdPages.PageSize];

        public long[] Values { get; } = new long[IdPages.PageSize];

        public int Number { get; set; } = -1;

        public int Count { get; set; }

        public int IndexOf(long id)
        {
            var ifDense = id - Ids[0];
            var isDense = ifDense >= 0 && ifDense < Count && Ids[ifDense] == id;
            return isDense ? (int)ifDense : Ids.AsSpan(0, Count).IndexOf(id);
        }
    }
}
