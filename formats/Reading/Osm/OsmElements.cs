using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <param name="References">A way's nodes, or those of a relation's members that are ways.</param>
/// <param name="Feature">Null if a map leaves it out. A way's or a relation's has its kind, and no coordinates yet.</param>
internal sealed record OsmElement(long Id, long[] References, SourceFeature? Feature);

/// <summary>
/// The elements of one type, in scratch space. Merged extracts and Overpass's answers may hold one twice, and then
/// the last copy that a map shows counts.
/// </summary>
internal sealed class OsmElements(SourceCodec codec) : IDisposable
{
    /// <summary>Small, since a relation fetches its ways one by one.</summary>
    private const int ChunkSize = 16_000;

    /// <summary>Set in the index for an element that is shown, which makes it the greater of two copies.</summary>
    private const long Shown = 1L << 60;

    private readonly Spool spool = new();
    private readonly IdTable index = new();
    private readonly ByteWriter record = new();

    private RecordLog Log => field ??= new RecordLog(spool, ChunkSize);

    public void Add(long id, ReadOnlySpan<long> references, SourceFeature? feature)
    {
        record.Clear();
        record.Signed(id);
        record.Count(references.Length);
        long last = 0;
        foreach (var reference in references)
        {
            record.Signed(reference - last);
            last = reference;
        }

        if (feature is not null)
            codec.Write(record, feature);
        index.Add(id, Log.Add(record.Written) | (feature is null ? 0 : Shown));
    }

    public OsmElement? Find(long id) => index.TryGet(id, out var entry) ? Unpack(Log.At(entry & ~Shown)) : null;

    /// <summary>Those that a map shows, each once.</summary>
    public IEnumerable<OsmElement> AllShown()
    {
        foreach (var (address, packed) in Log.AddressedRecords())
        {
            var element = Unpack(packed);
            if (element.Feature is not null && (index.IsInOrder || IsLastCopy(element.Id, address)))
                yield return element;
        }
    }

    public void Dispose()
    {
        spool.Dispose();
        index.Dispose();
    }

    private bool IsLastCopy(long id, long address) => index.TryGet(id, out var entry) && entry == (address | Shown);

    private OsmElement Unpack(ArraySegment<byte> packed)
    {
        var reader = new ByteReader(packed);
        var id = reader.Signed();
        var references = new long[reader.Count()];
        long last = 0;
        for (var i = 0; i < references.Length; i++)
            references[i] = last += reader.Signed();
        return new OsmElement(id, references, reader.IsAtEnd ? null : codec.Read(reader));
    }
}
