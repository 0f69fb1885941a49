using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>The nodes that tell where a way or a relation is, apart from its outline.</summary>
/// <param name="Centre">What Overpass gives in place of an outline.</param>
/// <param name="Label">The member that marks where the name belongs.</param>
/// <param name="Seat">The member that a territory is governed from.</param>
internal sealed record OsmAnchors(long? Centre = null, long? Label = null, long? Seat = null)
{
    public static OsmAnchors None { get; } = new();

    public static OsmAnchors Read(ByteReader record) => new(ReadNode(record), ReadNode(record), ReadNode(record));

    public OsmAnchors WithMember(long node, string? role) => role switch
    {
        "label" when Label is null => this with { Label = node },
        "admin_centre" when Seat is null => this with { Seat = node },
        _ => this,
    };

    public void Write(ByteWriter record)
    {
        foreach (var node in (ReadOnlySpan<long?>)[Centre, Label, Seat])
        {
            record.Flag(node is not null);
            if (node is { } id)
                record.Signed(id);
        }
    }

    private static long? ReadNode(ByteReader record) => record.Flag() ? record.Signed() : null;
}
