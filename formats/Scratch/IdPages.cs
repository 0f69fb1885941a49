using System.Runtime.InteropServices;

namespace MapLabel.Formats.Scratch;

/// <summary>Ids in rising order with a value each, in small pages of a spool. Only each page's first id stays in memory.</summary>
internal sealed class IdPages(Spool spool)
{
    public const int PageSize = 128;

    private readonly List<long> firstIds = [];
    private readonly List<(long Offset, int Length)> places = [];
    private readonly ByteWriter writer = new();
    /// <summary>Some ten pages, which cost no more to read than one.</summary>
    private readonly ByteWindow window = new(spool, size: 8192);

    public int Count => firstIds.Count;

    public long LastId { get; private set; } = long.MinValue;

    /// <summary>Neighbours have near ids and values, so each is stored as its difference from the one before.</summary>
    public void Add(ReadOnlySpan<long> ids, ReadOnlySpan<long> values)
    {
        writer.Clear();
        var firstPage = places.Count;
        for (var first = 0; first < ids.Length; first += PageSize)
        {
            var start = writer.Length;
            long id = 0, value = 0;
            for (var i = first; i < Math.Min(first + PageSize, ids.Length); i++)
            {
                // A value may be two numbers of 32 bits, as a node's place is.
                writer.Unsigned((ulong)(ids[i] - id));
                writer.Signed((int)(values[i] >> 32) - (int)(value >> 32));
                writer.Signed((int)values[i] - (int)value);
                (id, value) = (ids[i], values[i]);
            }

            firstIds.Add(ids[first]);
            places.Add((start, writer.Length - start));
            LastId = id;
        }

        var offset = spool.Append(writer.Written);
        foreach (ref var place in CollectionsMarshal.AsSpan(places)[firstPage..])
            place.Offset += offset;
    }

    /// <summary>The only page that can hold the id, or -1.</summary>
    public int PageOf(long id)
    {
        var at = CollectionsMarshal.AsSpan(firstIds).BinarySearch(id);
        return at >= 0 ? at : ~at - 1;
    }

    /// <summary>Returns how many entries the page has.</summary>
    public int Read(int page, Span<long> ids, Span<long> values)
    {
        var (offset, length) = places[page];
        var reader = new ByteReader(window.Segment(offset, length));
        long id = 0;
        int high = 0, low = 0, count = 0;
        for (; !reader.IsAtEnd; count++)
        {
            ids[count] = id += (long)reader.Unsigned();
            high += (int)reader.Signed();
            low += (int)reader.Signed();
            values[count] = (long)high << 32 | (uint)low;
        }

        return count;
    }

    public IEnumerable<(long Id, long Value)> Entries()
    {
        var ids = new long[PageSize];
        var values = new long[PageSize];
        for (var page = 0; page < Count; page++)
        {
            var count = Read(page, ids, values);
            for (var i = 0; i < count; i++)
                yield return (ids[i], values[i]);
        }
    }
}
