using MapLabel.Engine.Text.Sorting;
using MapLabel.Formats.Scratch;

namespace MapLabel.Rendering.Indexing;

/// <summary>
/// Gathers the rows of an index and sorts them as their language does. They wait in scratch space, and are sorted in
/// runs that are merged as they are read, so memory does not grow with their number. For one thread.
/// </summary>
internal sealed class NameIndex(int rowsInRun = NameIndex.UsualRun) : IDisposable
{
    private const int UsualRun = 20_000;

    /// <summary>In bytes. Merging holds this much of each run.</summary>
    private const int RunChunk = 8000;

    private readonly Spool spool = new();
    private readonly ByteWriter record = new();
    private readonly AlphabetGuess guess = new();
    private readonly SortedDictionary<string, long> styled = new(StringComparer.Ordinal);
    private List<RecordLog>? runs;

    /// <summary>The one that most rows' styles give. Read it once all rows are in.</summary>
    public string? GivenLanguage => styled.Count > 0 ? styled.MaxBy(language => language.Value).Key : null;

    public string? Language => GivenLanguage ?? guess.Language();

    public Collator Collator => field ??= new Collator(Language);

    private RecordLog Unsorted => field ??= new RecordLog(spool);

    public void Add(IndexRow row)
    {
        guess.Count(row.Text);

        // Any name in kana is set as Japanese, whatever the language of its map.
        if (row.Language is { } language and not "ja")
            styled[language] = styled.GetValueOrDefault(language) + 1;
        Append(Unsorted, row);
    }

    /// <summary>By name, page and square. Two labels of one name in one square give one row.</summary>
    public IEnumerable<IndexRow> Rows()
    {
        runs ??= [.. Unsorted.Records().Select(Read).Chunk(rowsInRun).Select(RunOf)];
        var heads = new PriorityQueue<IEnumerator<IndexRow>, Place>();
        void Advance(IEnumerator<IndexRow> run)
        {
            if (run.MoveNext())
                heads.Enqueue(run, PlaceOf(run.Current));
        }

        foreach (var run in runs)
            Advance(run.Records().Select(Read).GetEnumerator());

        Place? last = null;
        while (heads.TryDequeue(out var run, out var place))
        {
            if (last is null || !place.IsSameEntry(last))
                yield return run.Current;
            last = place;
            Advance(run);
        }
    }

    public void Dispose() => spool.Dispose();

    private static IndexRow Read(ArraySegment<byte> bytes)
    {
        var from = new ByteReader(bytes);
        return new IndexRow(from.Text(), Page: from.Count(), Column: from.Count(), Row: from.Count())
        {
            IsLine = from.Flag(),
        };
    }

    private void Append(RecordLog log, IndexRow row)
    {
        record.Clear();
        record.Text(row.Text);
        record.Count(row.Page);
        record.Count(row.Column);
        record.Count(row.Row);
        record.Flag(row.IsLine);
        log.Add(record.Written);
    }

    private RecordLog RunOf(IndexRow[] rows)
    {
        var run = new RecordLog(spool, RunChunk);
        foreach (var row in rows.OrderBy(PlaceOf))
            Append(run, row);
        run.Flush();
        return run;
    }

    private Place PlaceOf(IndexRow row) => new(Collator.KeyOf(row.Text), (row.Page, row.Column, row.Row), row.IsLine);

    private sealed record Place(string Key, (int Page, int Column, int Row) Square, bool IsLine) : IComparable<Place>
    {
        public bool IsSameEntry(Place other) => Key == other.Key && Square == other.Square;

        /// <summary>Of two rows for one square, a line's comes first and is kept.</summary>
        public int CompareTo(Place? other)
        {
            var order = string.CompareOrdinal(Key, other!.Key);
            return order != 0 ? order : (Square, !IsLine).CompareTo((other.Square, !other.IsLine));
        }
    }
}
