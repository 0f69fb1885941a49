using MapLabel.Formats.Projection;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>A feature on its way from a file to the scene.</summary>
internal sealed class SourceFeature(Shape shape, FieldRow fields)
{
    public Shape Shape { get; set; } = shape;

    public FieldRow Fields => fields;

    public string? Id { get; set; }

    public bool IdIsNumber { get; set; }

    /// <summary>Its row number, where the file counts rows that hold no feature.</summary>
    public int? Row { get; set; }

    /// <summary>Whether the shape was cut or joined at the antimeridian, which can make parts share an edge.</summary>
    public bool MeetsAntimeridian { get; set; }

    /// <summary>Why the shape is empty, where there is more to say than that.</summary>
    public string? Problem { get; set; }

    /// <summary>Set by formats that have a vocabulary of their own.</summary>
    public FeatureSort? Sort { get; init; }

    public string? Text { get; set; }

    /// <summary>A path of one vertex, so that it is projected with the shape.</summary>
    public double[]? Pin { get; set; }
}

internal sealed record FeatureSort(string Class, string Type, double? Priority = null, double Importance = 1);

/// <summary>A layer as a reader found it.</summary>
/// <param name="file">What messages call its file.</param>
internal sealed class SourceLayer(string file, string name, string format)
{
    public string File => file;

    public string Name { get; set; } = name;

    public string Format => format;

    public FieldSchema Schema { get; } = new();

    public List<SourceFeature> Features { get; } = [];

    /// <summary>The system as the file names it. It is parsed late, since <c>--crs</c> may replace one that makes no sense.</summary>
    public string? DeclaredSystem { get; set; }

    /// <summary>Whether files of this format often come in flat units without naming a system.</summary>
    public bool MayBePlanar { get; init; }

    public CoordinateSystem System { get; set; } = CoordinateSystem.Planar;

    /// <summary>The extent in the layer's own system, before anything is projected.</summary>
    public Envelope Extent { get; } = new();

    /// <summary>The file's <c>bbox</c>, which is the frame of pixel input.</summary>
    public double[]? Bbox { get; set; }

    /// <summary>The rectangle that the file wants shown, as a path of two corners.</summary>
    public double[]? Frame { get; set; }

    /// <summary>Whether <see cref="Frame"/> only stands in for the extent, and so needs a margin.</summary>
    public bool FrameNeedsMargin { get; set; }

    public string? TextField { get; set; }

    /// <summary>The fields that the geometry was read from, which are never the text.</summary>
    public string[] CoordinateFields { get; set; } = [];

    public string PlaceOf(SourceFeature feature) => $"{File}, feature {ReadContext.Shorten(feature.Id ?? "")}";

    public void ForEachPath(Action<SourceFeature, double[]> change)
    {
        foreach (var feature in Features)
        {
            foreach (var part in feature.Shape.Parts)
            {
                foreach (var path in part)
                    change(feature, path);
            }
            if (feature.Pin is { } pin)
                change(feature, pin);
        }
    }
}
