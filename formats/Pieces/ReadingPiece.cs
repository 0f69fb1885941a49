using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Pieces;

/// <summary>One step of reading a large file, in pieces that run side by side.</summary>
/// <param name="From">The earlier stages that send it something.</param>
internal sealed record ReadingStage(string Name, int Pieces, params ReadingStage[] From)
{
    /// <summary>Whether its parcels only make sense with its report, so that both must come from one delivery.</summary>
    public bool IsBoundToReport { get; init; }

    /// <summary>The piece that has whatever has this hash.</summary>
    public int OwnerOf(ulong hash) => (int)(((hash >> 32) * (ulong)Pieces) >> 32);
}

/// <summary>A piece at work, with what it was sent and what it sends on.</summary>
internal sealed class ReadingPiece(ReadingStage stage, int number, IEnumerable<byte[]> parcels, ReadContext context)
{
    private readonly ILookup<Topic, byte[]> received = parcels.ToLookup(ParcelReader.TopicOf);
    private readonly Dictionary<ReadingStage, Outbox> outboxes = new(ReferenceEqualityComparer.Instance);

    public ReadingStage Stage => stage;

    public int Number => number;

    public ReadContext Context => context;

    /// <summary>Once for each record on a topic, a reader that stands at it. The caller must read all of it.</summary>
    public IEnumerable<ParcelReader> Received(Topic topic)
    {
        foreach (var parcel in received[topic])
        {
            context.Cancel.ThrowIfCancellationRequested();
            for (var records = new ParcelReader(parcel); !records.IsAtEnd;)
                yield return records;
        }
    }

    public Outbox OutboxFor(ReadingStage later)
    {
        if (!outboxes.TryGetValue(later, out var outbox))
            outboxes[later] = outbox = new Outbox(later.Pieces);
        return outbox;
    }
}
