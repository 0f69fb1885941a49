using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>An element that the map shows, with its coordinates.</summary>
internal sealed class OsmThing(SourceFeature feature, FieldSchema schema)
{
    public const double MetresPerDegree = 111_320;

    // A park or a wood gains rank if it is wider than the first, in metres, and loses it if it is narrower than the second.
    private const double Large = 500;
    private const double Small = 50;

    /// <summary>An area's weight grows by one each time that its width doubles beyond this, in metres.</summary>
    private const double PlainWidth = 30;
    private const double MostWeightOfSize = 3;
    private const double MostWeight = 4;

    // Being small lowers only the priorities above the first, and an article raises only those below the second.
    private const double MinorPriority = 3;
    private const double MajorPriority = 5;

    /// <summary>
    /// A landmark with an article and a name in three languages is a sight of its city, whatever its tags.
    /// </summary>
    private const int FameOfSight = 4;
    private const double SightPriority = 6;

    public SourceFeature Feature => feature;

    public FeatureKind Kind => feature.Shape.Kind;

    public FeatureSort Sort { get; set; } = feature.Sort!;

    public Rect Bounds { get; } = feature.Shape.Bounds();

    public bool HasShape => Bounds != Rect.Empty;

    /// <summary>Null if it has none, or if it is not to be labelled.</summary>
    public string? Name { get; private set; } = feature.Fields.At(schema.Find("name")) as string;

    /// <summary>Whether it shows that there is dry land at its place.</summary>
    public bool StandsOnLand => Sort.Class is "building" or "highway" && !Has("bridge") && !Has("tunnel");

    public bool IsTerritory => Territories.IsTerritory(Sort, Kind);

    /// <summary>The point at which a territory is to be named, if the data gives one.</summary>
    public Shape Spot { get; set; } = Shape.None;

    /// <summary>What the report says of it, once another element carries its name.</summary>
    public LeftOutName? Yielded { get; private set; }

    /// <summary>Its names go in every language, so that no text template can label it after all.</summary>
    public void YieldNameTo(string id)
    {
        // An area is still drawn, unless it only outlines a place.
        var isDrawn = HasShape && Kind == FeatureKind.Area && !(IsTerritory && Sort.Class == "place");
        Yielded = new LeftOutName(feature.Id!, OsmNames.AsTagged(Name!), OsmReasons.DuplicateOf(id), isDrawn);
        foreach (var (key, value) in feature.Fields.Where(field => !OsmNames.IsNameKey(field.Key)))
            schema.Set(schema.Column(key), value);
        if (isDrawn)
            schema.Set(schema.Column(UnnamedFeatures.NameLeftOut), true);
        feature.Fields = schema.TakeRow();
        Name = null;
    }

    public SourceFeature Finished()
    {
        if (Name is not null && Kind == FeatureKind.Area && IsTerritory)
            feature.Shape = NamedPart();
        feature.Sort = Name is null ? Sort : Ranked();
        feature.Problem = HasShape ? null : OsmReasons.TooLittleOutline;
        return feature;
    }

    /// <summary>A settlement is named at a point, so that it ranks and looks like those that have a node.</summary>
    private Shape NamedPart()
    {
        if (!Spot.IsEmpty)
            return Spot;
        if (!Territories.IsSettlement(Sort) || feature.Shape.Tidy() is not { Parts.Length: > 0 } area)
            return feature.Shape;
        return Shape.From(area.ToGeometry().InteriorPoint);
    }

    private bool Has(string key) => feature.Fields.At(schema.Find(key)) is not (null or "no");

    /// <summary>Size and an encyclopedia's article are the signs of note that the data has.</summary>
    private FeatureSort Ranked()
    {
        var priority = Sort.Priority!.Value;
        var weight = FieldMeanings.WeightOf(feature.Fields.At(schema.Find("population")));
        if (Kind == FeatureKind.Area)
        {
            var metres = Width();
            weight = Math.Clamp(Math.Log2(metres / PlainWidth + 1), 1, MostWeightOfSize);
            priority += (Sort.Class, metres) switch
            {
                ("natural" or "leisure", > Large) => 1,
                ("natural" or "leisure", < Small) when priority > MinorPriority => -2,
                _ => 0,
            };
        }

        var isNoted = Kind != FeatureKind.Line && Sort.Class != "place" && !IsTerritory && HasArticle();
        if (isNoted && priority < MajorPriority)
            priority++;

        if (IsSight())
            priority = Math.Max(priority, SightPriority);

        return Sort with
        {
            Priority = priority,
            Weight = Math.Round(Math.Min(MostWeight, weight + (isNoted ? 1 : 0)), 2),
        };
    }

    private bool HasArticle() => Has("wikipedia") || Has("wikidata");

    /// <summary>A statue is no more than the square that it stands on.</summary>
    private bool IsSight() => Kind != FeatureKind.Line && HasArticle() && Sort switch
    {
        { Type: "square" } => true,
        { Class: "place" } or { Type: "administrative" or "memorial" or "artwork" or "monument" or "tomb" } => false,
        _ => ImportanceReader.FameOf(feature.Fields) >= FameOfSight,
    };

    /// <summary>The side in metres of a square as large as its box.</summary>
    private double Width()
    {
        var squareDegrees = HasShape ? Bounds.Width() * Bounds.Height() * Math.Cos(double.DegreesToRadians(Bounds.MinY)) : 0;
        return Math.Sqrt(squareDegrees) * MetresPerDegree;
    }
}
