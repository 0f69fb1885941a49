using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Takes a feature's importance from what ordinary data has, on the <see cref="ImportanceScale"/>.</summary>
internal sealed class ImportanceReader(FieldSchema schema, MapView view)
{
    /// <summary>
    /// A country's capital ranks with a city this many times its size, and with no less than the second.
    /// </summary>
    private const double CapitalFactor = 3;
    private const double LeastCapital = 500_000;

    /// <summary>
    /// The name of a region, a river or a lake can move aside, and a city's cannot. So a country ranks with a city of
    /// this share of its people, and the others take this share of their published rank.
    /// </summary>
    private const double MovableShare = 0.25;

    // A scale rank of 0 stands for the first zoom, and each further one for so much more.
    private const double ZoomOfRankZero = 2.5;
    private const double ZoomsPerRank = 0.6;

    /// <summary>Among counted places, one with only a scale rank keeps this share of its importance.</summary>
    private const double UncountedShare = 0.001;

    /// <summary>Overture's prominence runs up to 100, which then ranks with thirty million people.</summary>
    private const double DecadesPerProminence = 0.075;

    /// <summary>
    /// An encyclopedia's article multiplies a landmark's importance by this, and each translation adds as much.
    /// </summary>
    private const double ArticleFactor = 4;

    /// <summary>A summit's importance is the cube of its height in these units, in metres.</summary>
    private const double SummitUnit = 500;

    private readonly int population = RankFields.Population(schema);
    private readonly int countryPopulation = schema.Find(RankFields.CountryPopulation);
    private readonly int capital = schema.FindAny(RankFields.Capital);
    private readonly int firstZoom = schema.FindAny(RankFields.FirstZoom);
    private readonly int scaleRank = schema.FindAny(RankFields.ScaleRank);
    private readonly int prominence = schema.Find(RankFields.Prominence);
    private readonly int wikidata = schema.Find("wikidata");
    private readonly int wikipedia = schema.Find("wikipedia");
    private readonly int elevation = schema.FindAny("ele", "elevation");

    /// <summary>
    /// People come in whole numbers, so a lone mark before three digits parts thousands. Null if there are none.
    /// </summary>
    public static double? PeopleOf(object? value)
    {
        var number = FieldValue.Number(value);
        var isGrouped = number < 1000 && FieldValue.Text(value)!.Trim() is [.., ',' or '.', _, _, _];
        return number >= 1 ? (isGrouped ? Math.Round(1000 * number.Value) : number) : null;
    }

    /// <summary>Of a feature with an article: one, and one more for each language that has a name for it.</summary>
    public static int FameOf(FieldRow fields) =>
        1 + fields.Keys.Count(key => key.StartsWith("name:", StringComparison.Ordinal));

    /// <summary>Null if nothing tells. A river's length is only known once its pieces are joined.</summary>
    /// <param name="shape">On the map's plane.</param>
    public double? Of(SourceFeature feature, FeatureSort sort, Shape shape) => shape.Kind switch
    {
        FeatureKind.Point when sort.Class == "place" => OfPlace(feature, sort),
        FeatureKind.Point =>
            People(feature, population) ?? Published(feature) ?? Noted(feature, OfSummit(feature, sort)),
        FeatureKind.Line => Published(feature) * MovableShare,
        _ => OfArea(feature, sort, shape),
    };

    private static double? People(SourceFeature feature, int column) => PeopleOf(feature.Fields.At(column));

    private static double? Positive(SourceFeature feature, int column) =>
        FieldValue.Number(feature.Fields.At(column)) is >= 1 and var number ? number : null;

    /// <summary>
    /// OpenStreetMap ranks by the type of place first, so the number is kept within what the type says.
    /// </summary>
    private static double? WithinType(double? people, string type) => type switch
    {
        "city" => Math.Max(people ?? 0, 100_000),
        "town" => Math.Clamp(people ?? 0, 10_000, 99_999),
        "village" => Math.Clamp(people ?? 0, 300, 9_999),
        "hamlet" => Math.Clamp(people ?? 0, 100, 299),
        _ => people,
    };

    private double? OfPlace(SourceFeature feature, FeatureSort sort)
    {
        var isTagged = feature.Sort is not null;
        var people = People(feature, population) ?? (isTagged ? Published(feature) : OfUncounted(feature));
        if (sort.Type == "capital" || (!isTagged && RankFields.MarksCapital(feature.Fields.At(capital))))
            return Math.Max(LeastCapital, CapitalFactor * people ?? 0);
        if (isTagged)
            return WithinType(people, sort.Type);

        // Where others have a population, a place of which nothing is known is among the least.
        return people is null && population >= 0 && sort.Type.Length == 0 ? 1 : people;
    }

    /// <summary>A scale rank is high for any place in an empty land, even for a ghost town.</summary>
    private double? OfUncounted(SourceFeature feature)
    {
        var published = Published(feature);
        if (published is null || population < 0 || prominence >= 0)
            return published;

        var hasNobody = FieldValue.Number(feature.Fields.At(population)) is not null;
        return hasNobody ? 1 : Math.Ceiling(published.Value * UncountedShare);
    }

    /// <summary>An area of no known sort may be one of many equals, as the lots of a plan are.</summary>
    private double? OfArea(SourceFeature feature, FeatureSort sort, Shape shape)
    {
        var people = People(feature, population) ?? People(feature, countryPopulation);
        if (sort.Class.Length == 0 || sort.Type == "parcel" || view.Zoom is null)
            return people ?? Published(feature) * MovableShare;

        var size = ImportanceScale.OfArea(shape.Area() / (view.UnitsPerPixel * view.UnitsPerPixel), view.Zoom);
        if (sort.Class == "boundary" && sort.Type is not ("national_park" or "protected_area"))
            return Math.Ceiling(Math.Max(people ?? 0, size) * MovableShare);
        return people ?? Published(feature) * MovableShare ?? Noted(feature, size);
    }

    /// <summary>By Natural Earth's or Overture's own ranks.</summary>
    private double? Published(SourceFeature feature)
    {
        if (Positive(feature, prominence) is { } level)
            return Math.Round(Math.Pow(10, DecadesPerProminence * Math.Min(level, 100)));
        if (FieldValue.Number(feature.Fields.At(firstZoom)) is >= 0 and var zoom)
            return ImportanceScale.OfFirstZoom(zoom);
        if (FieldValue.Number(feature.Fields.At(scaleRank)) is >= 0 and var rank)
            return ImportanceScale.OfFirstZoom(ZoomOfRankZero + ZoomsPerRank * rank);
        return null;
    }

    private double? OfSummit(SourceFeature feature, FeatureSort sort) =>
        sort is { Class: "natural", Type: "peak" or "volcano" } && Positive(feature, elevation) is { } metres
            ? Math.Ceiling(Math.Pow(Math.Min(metres, 10_000) / SummitUnit, 3))
            : null;

    private double? Noted(SourceFeature feature, double? importance)
    {
        var hasArticle = !FieldValue.IsBlank(feature.Fields.At(wikidata) ?? feature.Fields.At(wikipedia));
        return hasArticle ? (importance ?? 1) * ArticleFactor * FameOf(feature.Fields) : importance;
    }
}
