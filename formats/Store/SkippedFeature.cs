using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Store;

/// <summary>A feature without usable geometry, or whose reader has left its name out.</summary>
internal sealed record SkippedFeature(string Layer, string Id, bool IdIsNumber, string? Text, string Reason)
{
    /// <summary>By layer and id. Only equal features tie, so the order of the rows leaves no trace.</summary>
    public static IComparer<SkippedFeature> Order { get; } = Comparer<SkippedFeature>.Create(Compare);

    public static IEnumerable<SkippedFeature> AllIn(byte[] page)
    {
        for (var records = new ByteReader(page); !records.IsAtEnd;)
            yield return Read(records.Bytes());
    }

    public static SkippedFeature Read(ArraySegment<byte> record)
    {
        var reader = new ByteReader(record);
        return new SkippedFeature(reader.Text(), reader.Text(), reader.Flag(), reader.OptionalText(), reader.Text());
    }

    public void Write(ByteWriter record)
    {
        record.Text(Layer);
        record.Text(Id);
        record.Flag(IdIsNumber);
        record.OptionalText(Text);
        record.Text(Reason);
    }

    private static int Compare(SkippedFeature a, SkippedFeature b)
    {
        var order = UnnamedFeatures.Compare(a.Layer, a.Id, b.Layer, b.Id);
        if (order == 0)
            order = string.CompareOrdinal(a.Text, b.Text);
        if (order == 0)
            order = string.CompareOrdinal(a.Reason, b.Reason);
        return order != 0 ? order : a.IdIsNumber.CompareTo(b.IdIsNumber);
    }
}
