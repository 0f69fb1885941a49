using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <param name="References">A way's nodes, or those of a relation's members that are ways.</param>
/// <param name="Feature">Null if a map leaves it out. A way's or a relation's has its kind, and no coordinates yet.</param>
/// <param name="LeftOut">Its name, if it has one that is not to be labelled.</param>
internal sealed record OsmElement(
    long Id, long[] References, SourceFeature? Feature, LeftOutName? LeftOut, OsmAnchors Anchors);

/// <summary>
/// The elements of one type, in scratch space. Merged extracts and Overpass's answers may hold one twice, and then
/// the last copy that a map shows counts.
/// </summary>
internal sealed class OsmElements(SourceCodec codec) : IDisposable
{
    /// <summary>Small, since a relation fetches its ways one by one.</summary>
    private const int ChunkSize = 16_000;

    // Set in the index for an element that is shown, or else has a name, which makes it the greater of two copies.
    private const long Shown = 1L << 60;
    private const long Named = 1L << 59;
    private const long Address = Named - 1;

    private readonly Spool spool = new();
    private readonly IdTable index = new();
    private readonly ByteWriter record = new();

    private RecordLog Log => field ??= new RecordLog(spool, ChunkSize);

    public void Add(long id, ReadOnlySpan<long> references, SourceFeature? feature, LeftOutName? leftOut, OsmAnchors anchors)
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

        record.Flag(leftOut is not null);
        leftOut?.Write(record);
        var hasAnchors = !ReferenceEquals(anchors, OsmAnchors.None);
        record.Flag(hasAnchors);
        if (hasAnchors)
            anchors.Write(record);
        if (feature is not null)
            codec.Write(record, feature);

        var standing = feature is not null ? Shown : leftOut is not null ? Named : 0;
        index.Add(id, Log.Add(record.Written) | standing);
    }

    public OsmElement? Find(long id) => index.TryGet(id, out var entry) ? Unpack(Log.At(entry & Address)) : null;

    /// <summary>As they were added, with every copy.</summary>
    public IEnumerable<OsmElement> All() => Log.Records().Select(Unpack);

    /// <summary>Those that a map shows or that have a name, each once.</summary>
    public IEnumerable<OsmElement> AllShownOrNamed()
    {
        foreach (var (address, packed) in Log.AddressedRecords())
        {
            var element = Unpack(packed);
            var counts = element.Feature is not null || element.LeftOut is not null;
            if (counts && (index.IsInOrder || IsLastCopy(element.Id, address)))
                yield return element;
        }
    }

    public void Dispose()
    {
        spool.Dispose();
        index.Dispose();
    }

    private bool IsLastCopy(long id, long address) => index.TryGet(id, out var entry) && (entry & Address) == address;

    private OsmElement Unpack(ArraySegment<byte> packed)
    {
        var reader = new ByteReader(packed);
        var id = reader.Signed();
        var references = new long[reader.Count()];
        long last = 0;
        for (var i = 0; i < references.Length; i++)
            references[i] = last += reader.Signed();

        var leftOut = reader.Flag() ? LeftOutName.Read(reader) : null;
        var anchors = reader.Flag() ? OsmAnchors.Read(reader) : OsmAnchors.None;
        return new OsmElement(id, references, reader.IsAtEnd ? null : codec.Read(reader), leftOut, anchors);
    }
}
