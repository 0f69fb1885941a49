using MapLabel.Engine.Pipeline;

namespace MapLabel.Formats.Pieces;

/// <summary>What one piece sends to the pieces of one later stage.</summary>
internal sealed class Outbox(int readers)
{
    private const int ParcelSize = 60_000;
    private static readonly int Topics = Enum.GetValues<Topic>().Length;

    private readonly ParcelWriter?[] open = new ParcelWriter[readers * Topics];
    private readonly Shelf<byte[]> parcels = new();

    /// <summary>Where the next record for a reader goes.</summary>
    public ParcelWriter To(int reader, Topic topic)
    {
        var parcel = open[reader * Topics + (int)topic] ??= new ParcelWriter(topic);
        if (parcel.Length >= ParcelSize)
            parcels.Add(reader, parcel.Seal());
        return parcel;
    }

    /// <summary>The parcels, by their readers.</summary>
    public Shelf<byte[]> Close()
    {
        for (var i = 0; i < open.Length; i++)
        {
            if (open[i] is { Length: > 0 } parcel)
                parcels.Add(i / Topics, parcel.Seal());
            open[i] = null;
        }

        return parcels;
    }
}
