using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>Packs what a reader knows of one layer's features.</summary>
internal sealed class SourceCodec(FieldSchema schema)
{
    private readonly Numbering<FeatureSort> sorts = new();

    public void Write(ByteWriter writer, SourceFeature feature)
    {
        ShapeCodec.Decimal.Write(writer, feature.Shape);
        writer.Bytes(feature.Fields.Bytes);
        writer.OptionalText(feature.Id);
        writer.Flag(feature.IdIsNumber);
        writer.Signed(feature.Row ?? -1);
        writer.OptionalText(feature.Problem);
        writer.Signed(feature.Sort is { } sort ? sorts.Of(sort) : -1);
    }

    public SourceFeature Read(ByteReader reader) => new(ShapeCodec.Decimal.Read(reader), new FieldRow(schema, reader.Bytes()))
    {
        Id = reader.OptionalText(),
        IdIsNumber = reader.Flag(),
        Row = reader.Signed() is >= 0 and var row ? row : null,
        Problem = reader.OptionalText(),
        Sort = reader.Signed() is >= 0 and var sort ? sorts.Values[(int)sort] : null,
    };
}
