namespace MapLabel.Formats.Reading.Sources;

internal sealed record FeatureSort(string Class, string Type, double? Priority = null, double Weight = 1);

/// <summary>A feature on its way from a file to the store.</summary>
internal sealed class SourceFeature(Shape shape, FieldRow fields)
{
    public Shape Shape { get; set; } = shape;

    public FieldRow Fields { get; set; } = fields;

    public string? Id { get; set; }

    public bool IdIsNumber { get; set; }

    /// <summary>Whether the id is only its row number, which another order of the rows would change.</summary>
    public bool IdIsRow { get; set; }

    /// <summary>Its row number. A reader sets it where the file counts rows that hold no feature.</summary>
    public long? Row { get; set; }

    /// <summary>Whether the shape was cut or joined at the antimeridian, which can make parts share an edge.</summary>
    public bool MeetsAntimeridian { get; set; }

    /// <summary>Why the shape is empty, where there is more to say than that.</summary>
    public string? Problem { get; set; }

    /// <summary>Set by formats that have a vocabulary of their own.</summary>
    public FeatureSort? Sort { get; set; }

    public string? Text { get; set; }

    /// <summary>A path of one vertex, so that it is projected with the shape.</summary>
    public double[]? Pin { get; set; }

    public void ForEachPath(Action<SourceFeature, double[]> change)
    {
        foreach (var part in Shape.Parts)
        {
            foreach (var path in part)
                change(this, path);
        }

        if (Pin is { } pin)
            change(this, pin);
    }
}
