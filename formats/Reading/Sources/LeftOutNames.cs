using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>A name in a file that its reader does not offer for labelling.</summary>
/// <param name="IsDrawn">Whether its feature is in the layer all the same, without the name.</param>
internal sealed record LeftOutName(string Id, string Name, string Reason, bool IsDrawn = false)
{
    public static LeftOutName Read(ByteReader record) => new(record.Text(), record.Text(), record.Text(), record.Flag());

    public void Write(ByteWriter record)
    {
        record.Text(Id);
        record.Text(Name);
        record.Text(Reason);
        record.Flag(IsDrawn);
    }
}

/// <summary>One layer's names that only the report will list, in scratch space.</summary>
internal sealed class LeftOutNames(Spool spool)
{
    private readonly RecordLog log = new(spool);
    private readonly ByteWriter record = new();

    public void Add(LeftOutName name)
    {
        record.Clear();
        name.Write(record);
        log.Add(record.Written);
    }

    public IEnumerable<LeftOutName> All() => log.Records().Select(packed => LeftOutName.Read(new ByteReader(packed)));
}
