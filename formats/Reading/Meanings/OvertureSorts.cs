using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Puts Overture Maps' features into OpenStreetMap's words, in whichever format they come.</summary>
internal sealed class OvertureSorts(FieldSchema schema)
{
    public const string NameField = "names.primary";
    public const string Credit = "© Overture Maps Foundation, © OpenStreetMap contributors";

    // A category is a phrase such as mexican_restaurant, whose last word says what it is.
    // A type of "*" is the word itself.
    private static readonly (string Words, string Class, string Type)[] Places =
    [
        ("restaurant cafe bar pub school college university library theatre cinema bank atm police pharmacy hospital clinic dentist parking", "amenity", "*"),
        ("diner bistro eatery steakhouse pizzeria", "amenity", "restaurant"),
        ("coffee tea", "amenity", "cafe"),
        ("fast", "amenity", "fast_food"),
        ("preschool education", "amenity", "school"),
        ("doctor health medical", "amenity", "doctors"),
        ("church cathedral mosque synagogue temple religious worship", "amenity", "place_of_worship"),
        ("gas fuel", "amenity", "fuel"),
        ("post", "amenity", "post_office"),
        ("theater", "amenity", "theatre"),
        ("hotel hostel motel museum gallery zoo attraction", "tourism", "*"),
        ("accommodation lodging lodge resort inn breakfast", "tourism", "hotel"),
        ("campground", "tourism", "camp_site"),
        ("landmark monument castle historic", "historic", "monument"),
        ("park garden playground stadium marina", "leisure", "*"),
        ("gym fitness sports pool", "leisure", "sports_centre"),
        ("supermarket bakery mall florist butcher", "shop", "*"),
        ("grocery", "shop", "supermarket"),
        ("salon barber spa", "shop", "beauty"),
        ("airport", "aeroway", "aerodrome"),
        ("train", "railway", "station"),
        ("bus", "amenity", "bus_station"),
        ("mountain", "natural", "peak"),
        ("beach", "natural", "*"),
        ("lake river", "natural", "water"),
        ("government embassy", "office", "government"),
    ];

    private static readonly Dictionary<string, (string Class, string Type)> PlaceByWord = Places
        .SelectMany(row => row.Words.Split(' ').Select(word => (word, (row.Class, row.Type))))
        .ToDictionary();

    /// <summary>These say only that it is some business, so any other word goes first.</summary>
    private static readonly string[] ShopWords = ["store", "shop", "shopping", "retail", "market", "boutique", "dealer"];
    private static readonly string[] OfficeWords = ["service", "services", "company", "agency", "office", "agent", "lawyer",
        "organization"];

    /// <summary>Last words that leave it to the word before, as in gas_station.</summary>
    private static readonly string[] VagueWords =
    [
        "station", "stations", "center", "centre", "room", "department", "building", "venue", "facility", "house",
        "food", "club", "office", "organization", "court", "hall",
    ];

    /// <summary>These tell wherever they stand, as in stadium_arena, if the last word does not.</summary>
    private static readonly string[] TellingWords = ["government", "church", "religious", "stadium", "museum"];

    /// <summary>Categories whose last word misleads.</summary>
    private static readonly Dictionary<string, FeatureSort> Phrases = new()
    {
        ["beer_garden"] = new("amenity", "biergarten"),
        ["amusement_park"] = new("tourism", "theme_park"),
        ["water_park"] = new("leisure", "water_park"),
        ["rv_park"] = new("tourism", "caravan_site"),
        ["mobile_home_park"] = new("amenity", "mobile_home_park"),
        ["home_and_garden"] = new("shop", "garden_centre"),
        ["garden_center"] = new("shop", "garden_centre"),
        ["food_bank"] = new("amenity", "food_bank"),
        ["bank_credit_union"] = new("amenity", "bank"),
        ["sports_and_recreation_venue"] = new("leisure", "sports_centre"),
    };

    private readonly int[] categories =
        [.. new[] { "categories.primary", "categories.main", "taxonomy.primary", "basic_category" }.Select(schema.Find)];
    private readonly int classColumn = schema.Find("class");
    private readonly int subtypeColumn = schema.Find("subtype");
    private readonly bool hasBuildings = schema.FindAny("has_parts", "num_floors", "roof_shape", "is_underground") >= 0;
    private readonly int typeColumn = schema.Find("type");

    public static bool IsOverture(FieldSchema schema) => schema.Find(NameField) >= 0
        || (schema.FindAny("names", "division_ids") >= 0 && schema.Find("sources") >= 0 && schema.Find("version") >= 0);

    /// <summary>Null for Overture's other themes, whose classes are plain words.</summary>
    public FeatureSort? Of(SourceFeature feature)
    {
        string? Word(int column) => feature.Fields.At(column) as string;
        var (sort, subtype) = (Word(classColumn), Word(subtypeColumn));
        return OvertureDivisions.Of(feature.Shape.Kind, subtype, sort) ?? feature.Shape.Kind switch
        {
            FeatureKind.Point when categories.Any(column => column >= 0) =>
                OfPlace(categories.Select(Word).FirstOrDefault(word => word is not null) ?? ""),
            FeatureKind.Line when subtype == "road" => new("highway", sort is null or "unknown" ? "road" : sort),
            FeatureKind.Line when subtype == "rail" => new("railway", sort is "tram" or "subway" or "light_rail" ? sort : "rail"),
            FeatureKind.Area when hasBuildings || Word(typeColumn) == "building" => new("building", sort ?? "yes"),
            _ => null,
        };
    }

    private static FeatureSort OfPlace(string category)
    {
        if (Phrases.TryGetValue(category, out var known))
            return known;

        var words = category.Split('_');
        var isShop = words.Intersect(ShopWords).Any();
        var heads = category.Split("_and_").Select(HeadOf).Reverse();
        foreach (var word in heads.Concat(words.Intersect(TellingWords)))
        {
            // A coffee shop is a cafe, but a garden store is no garden.
            if (PlaceByWord.TryGetValue(word, out var place) && (!isShop || place.Class == "shop" || place.Type == "cafe"))
                return new(place.Class, place.Type == "*" ? word : place.Type);
        }

        return new(isShop ? "shop" : words.Intersect(OfficeWords).Any() ? "office" : "amenity", category);
    }

    /// <summary>The word that says what a thing is: a mountain_bike_trail is a trail, and no mountain.</summary>
    private static string HeadOf(string phrase) =>
        phrase.Split('_').LastOrDefault(word => !VagueWords.Contains(word) && !ShopWords.Contains(word)) ?? "";
}
