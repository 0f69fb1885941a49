using MapLabel.Formats.Pieces;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm.Pieces;

/// <summary>OpenStreetMap's records in parcels. Each piece numbers its own tags, so they go by name.</summary>
internal static class OsmParcels
{
    private const int Id = 0, Second = 1, Third = 2;

    /// <param name="position">As <see cref="OsmPositions.All"/> gives it.</param>
    public static void Position(this ParcelWriter to, long node, long position)
    {
        to.Step(Id, node);
        to.Step(Second, position >> 32);
        to.Step(Third, (int)position);
    }

    public static (long Node, long Position) Position(this ParcelReader from) =>
        (from.Step(Id), from.Step(Second) << 32 | (uint)from.Step(Third));

    /// <param name="asker">The piece that gets the answer.</param>
    public static void Wish(this ParcelWriter to, long id, int asker)
    {
        to.Step(Id, id);
        to.Step(Second, asker);
    }

    public static (long Id, int Asker) Wish(this ParcelReader from) => (from.Step(Id), (int)from.Step(Second));

    public static void Element(this ParcelWriter to, OsmElement element)
    {
        to.Step(Id, element.Id);
        to.Count(element.References.Length);
        foreach (var reference in element.References)
            to.Step(Second, reference);

        to.Flag(element.Feature is not null);
        if (element.Feature is { } feature)
            to.Feature(feature);

        to.Flag(element.LeftOut is not null);
        element.LeftOut?.Write(to);

        var hasAnchors = element.Anchors != OsmAnchors.None;
        to.Flag(hasAnchors);
        if (hasAnchors)
            element.Anchors.Write(to);
    }

    public static OsmElement Element(this ParcelReader from, FieldSchema schema)
    {
        var id = from.Step(Id);
        var references = new long[from.Count()];
        for (var i = 0; i < references.Length; i++)
            references[i] = from.Step(Second);

        var feature = from.Flag() ? from.Feature(schema) : null;
        var leftOut = from.Flag() ? LeftOutName.Read(from) : null;
        return new OsmElement(id, references, feature, leftOut, from.Flag() ? OsmAnchors.Read(from) : OsmAnchors.None);
    }

    public static void Feature(this ParcelWriter to, SourceFeature feature)
    {
        to.Text(feature.Id!);
        ShapeCodec.Decimal.Write(to, feature.Shape);
        feature.Fields.WriteByName(to);
        to.OptionalText(feature.Problem);

        var sort = feature.Sort!;
        to.Text(sort.Class);
        to.Text(sort.Type);
        to.OptionalNumber(sort.Priority);
        to.Number(sort.Weight);
    }

    public static SourceFeature Feature(this ParcelReader from, FieldSchema schema)
    {
        var id = from.Text();
        return new SourceFeature(ShapeCodec.Decimal.Read(from), FieldRow.ReadByName(from, schema))
        {
            Id = id,
            Problem = from.OptionalText(),
            Sort = new FeatureSort(from.Text(), from.Text(), from.OptionalNumber(), from.Number()),
        };
    }
}
