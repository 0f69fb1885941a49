using System.Numerics;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Decides from an element's tags what it is, whether a map shows it, and how its name ranks.</summary>
internal static class OsmSorts
{
    // In place of a priority: what is left out, and what is drawn without its name.
    private const int Never = -2;
    private const int Unnamed = -1;

    /// <summary>The keys that make a class. An element with several gets the first that a map shows.</summary>
    public static readonly string[] Keys =
    [
        "place", "waterway", "natural", "aeroway", "leisure", "amenity", "tourism", "historic", "highway", "railway",
        "shop", "healthcare", "office", "craft", "man_made", "landuse", "building", "boundary",
    ];

    /// <summary>More such keys, which only count for lines.</summary>
    public static readonly string[] LineKeys = ["route", "aerialway"];

    private static readonly string[] AllKeys = [.. Keys, .. LineKeys];
    private static readonly Dictionary<string, int> KeyOrder = AllKeys.ToDictionary(key => key, key => Array.IndexOf(AllKeys, key));

    /// <summary>Null for what a map leaves out. The priority is null for what is drawn but never named.</summary>
    public static FeatureSort? Of(OsmTags tags, FeatureKind kind)
    {
        if (tags.IsEmpty || (IsRoom(tags) && kind != FeatureKind.Point))
            return null;
        for (var present = PresentKeys(tags, kind); present != 0; present &= present - 1)
        {
            var key = AllKeys[BitOperations.TrailingZeroCount(present)];
            var value = tags[key]!;
            if (value == "no" || (key == "building" && IsUnderground(tags)))
                continue;
            var (broad, narrow) = Rename(key, FirstOf(value), tags, kind);
            var priority = kind switch
            {
                FeatureKind.Point => PointPriority(broad, narrow),
                FeatureKind.Line => LinePriority(broad, narrow, tags),
                _ => AreaPriority(broad, narrow, tags),
            };
            if (priority != Never)
                return new(broad, narrow, priority == Unnamed ? null : priority);
        }
        return kind == FeatureKind.Area && tags["name"] is not null ? OfNamedOutline(tags) : null;
    }

    /// <summary>Null for a relation that has no shape of its own.</summary>
    public static FeatureKind? KindOfRelation(OsmTags tags) => tags["type"] switch
    {
        "multipolygon" or "boundary" => FeatureKind.Area,
        "multilinestring" when Of(tags, FeatureKind.Line) is { Class: "natural", Priority: not null } => FeatureKind.Line,
        _ => null,
    };

    /// <summary>For a node that is nothing that a map shows, but has the text that was asked for.</summary>
    public static FeatureSort OfPlainNode(OsmTags tags) =>
        tags["addr:housenumber"] is null ? new("", "", Priority: 1) : new("place", "house", Priority: 1);

    /// <summary>Whether a closed way is an area, and not a loop of road or a shore.</summary>
    public static bool IsArea(OsmTags tags) =>
        tags["area"] != "no" && (tags["area"] == "yes" || tags.Has("building") || !IsLinear(tags));

    public static bool IsRoom(OsmTags tags) => tags["indoor"] is "room" or "corridor" or "area";

    public static bool IsUnderground(OsmTags tags) => tags["location"] == "underground" || tags["parking"] == "underground";

    /// <summary>What a path is to the street whose name it shares. Null if it is a way of its own.</summary>
    public static string? PartOfStreet(OsmTags tags) =>
        (tags["footway"] ?? tags["cycleway"]) is var part and ("sidewalk" or "crossing") ? part : null;

    private static bool IsLinear(OsmTags tags) =>
        tags["highway"] is not null
        || tags["railway"] is not (null or "station")
        || tags["waterway"] is not (null or "riverbank" or "dock")
        || tags["aeroway"] is "runway" or "taxiway"
        || tags["route"] == "ferry"
        || (tags["natural"] is "coastline" or "cliff" && !IsNamedIsland(tags));

    private static bool IsNamedIsland(OsmTags tags) =>
        tags["name"] is not null && (tags["place"] is "island" or "islet" || tags["natural"] == "coastline");

    /// <summary>A bit for each key that makes a class. One pass over the tags costs less than a search for each key.</summary>
    private static int PresentKeys(OsmTags tags, FeatureKind kind)
    {
        var present = 0;
        for (var i = 0; i + 1 < tags.Pairs.Length; i += 2)
        {
            if (KeyOrder.TryGetValue(tags.Pairs[i], out var order) && (kind == FeatureKind.Line || order < Keys.Length))
                present |= 1 << order;
        }

        return present;
    }

    private static string FirstOf(string values)
    {
        var end = values.IndexOf(';');
        return (end < 0 ? values : values[..end]).Trim().ToLowerInvariant();
    }

    /// <summary>For an area that is nothing but a name and its extent.</summary>
    private static FeatureSort? OfNamedOutline(OsmTags tags)
    {
        if (tags["natural"] == "coastline")
            return new("place", "island", AreaPriority("place", "island", tags));

        var (broad, narrow) = Rename("place", FirstOf(tags["place"] ?? ""), tags, FeatureKind.Area);
        var place = new FeatureSort(broad, narrow);
        if (Territories.IsSettlement(place))
            return place with { Priority = PointPriority(broad, narrow) };

        // Below the settlements, whose names must not give way to them.
        const int StateLevel = 4;
        if (tags["boundary"] == "administrative")
            return new("boundary", "administrative", Territories.LevelOf(tags["admin_level"]) <= StateLevel ? 6 : 5);
        return Territories.IsRegion(place) ? place with { Priority = 5 } : null;
    }

    private static (string Class, string Type) Rename(string key, string value, OsmTags tags, FeatureKind kind) => (key, value) switch
    {
        ("waterway", "riverbank" or "dock") or ("landuse", "reservoir" or "basin") when kind == FeatureKind.Area => ("natural", "water"),
        ("natural", "fjord") => ("natural", "bay"),
        ("place", "city" or "town") when tags["capital"] is "yes" or "2" => ("place", "capital"),
        ("place", "village") when tags["capital"] is "yes" or "2" && tags["admin_level"] is null or "2" => ("place", "capital"),
        _ => (key, value),
    };

    private static int PointPriority(string broad, string narrow) => (broad, narrow) switch
    {
        ("place", "capital" or "country" or "ocean" or "sea" or "city") => 10,
        ("place", "town" or "borough" or "state") => 9,
        ("place", "village" or "suburb" or "island") => 8,
        ("place", "quarter" or "hamlet") => 7,
        ("place", "neighbourhood") => 6,
        ("place", "square" or "islet") => 5,
        ("place", "locality" or "isolated_dwelling" or "farm") => 3,
        ("natural", "peak" or "volcano" or "bay" or "strait" or "cape" or "water") or ("railway", "station") or ("aeroway", "aerodrome") =>
            6,
        ("natural", "spring" or "beach" or "saddle" or "cave_entrance") or ("railway", "halt") or ("waterway", "waterfall") => 4,
        ("railway", "tram_stop") or ("highway", "bus_stop") => 1,
        ("man_made", "lighthouse" or "tower" or "windmill" or "observatory" or "works") => 3,
        ("natural", "valley" or "ridge" or "gorge" or "mountain_range" or "peninsula") => LandformPriority(narrow),
        ("building", _) => 2,
        _ => LandmarkPriority(broad, narrow),
    };

    private static int LandmarkPriority(string broad, string narrow) => (broad, narrow) switch
    {
        ("amenity", "bench" or "waste_basket" or "vending_machine" or "atm" or "post_box" or "recycling" or "telephone" or "toilets") =>
            Never,
        ("amenity", "parking_entrance" or "parking_space" or "bicycle_parking" or "motorcycle_parking" or "bicycle_rental" or "taxi") =>
            Never,
        ("amenity", "charging_station" or "drinking_water" or "shelter" or "clock" or "car_sharing" or "parcel_locker") => Never,
        ("tourism", "information") or ("shop", "vacant") or ("historic", "yes") => Never,
        ("amenity", "parliament") or ("historic", "castle" or "palace") => 6,
        ("amenity", "university" or "hospital" or "townhall") or ("historic", "fort")
            or ("tourism", "zoo" or "theme_park") => 5,
        ("leisure", "park" or "stadium" or "nature_reserve") => 5,
        ("amenity", "place_of_worship" or "theatre" or "library" or "college" or "marketplace" or "ferry_terminal" or "bus_station") => 4,
        ("tourism", "museum" or "attraction" or "aquarium") or ("historic", "monument") or ("shop", "mall" or "department_store") => 4,
        ("leisure", "garden" or "marina" or "golf_course") => 4,
        ("amenity", "school" or "police" or "fire_station" or "courthouse" or "cinema" or "arts_centre" or "embassy" or "casino") => 3,
        ("tourism", "hotel" or "viewpoint") or ("leisure", "sports_centre") => 3,
        ("amenity", "parking") or ("shop", not "supermarket") or ("office" or "craft" or "healthcare", _) => 1,
        ("amenity" or "tourism" or "historic" or "leisure" or "shop", _) => 2,
        _ => Never,
    };

    private static int LinePriority(string broad, string narrow, OsmTags tags) => (broad, narrow) switch
    {
        ("waterway", "river") => 8,
        ("waterway", "canal") => 7,
        ("waterway", "stream") => 4,
        ("waterway", "ditch" or "drain") => 2,
        ("highway", "motorway" or "trunk" or "primary") => 7,
        ("highway", "secondary" or "tertiary") => 6,
        ("highway", "residential" or "unclassified" or "living_street" or "pedestrian" or "road") => 5,
        ("highway", "motorway_link" or "trunk_link" or "primary_link" or "secondary_link" or "tertiary_link") => Unnamed,
        ("highway", "footway" or "cycleway") when PartOfStreet(tags) is not null => Unnamed,
        ("highway", "service" or "track" or "footway" or "cycleway" or "path" or "steps" or "bridleway" or "busway") =>
            tags.Has("indoor") ? Never : 3,
        ("railway", "rail" or "light_rail" or "subway" or "tram" or "narrow_gauge" or "funicular" or "monorail") => Unnamed,
        ("natural" or "place", _) when tags["name"] is not null && LandformPriority(narrow) is var named and not Never => named,
        ("route", "ferry") or ("aerialway", "cable_car" or "gondola" or "mixed_lift") => 4,
        ("aerialway", "chair_lift" or "drag_lift" or "t-bar" or "j-bar" or "platter" or "rope_tow" or "zip_line") => 3,
        ("aeroway", "runway" or "taxiway") or ("natural", "coastline" or "cliff") or ("man_made", "pier" or "breakwater") => Unnamed,
        ("boundary", "administrative") when tags["admin_level"] is "2" or "3" or "4" && !tags.Has("maritime") => Unnamed,
        _ => Never,
    };

    /// <summary>Waters and landforms that have no firm edge, and are mapped along their middle.</summary>
    private static int LandformPriority(string narrow) => narrow switch
    {
        "sea" or "ocean" => 7,
        "bay" or "strait" or "mountain_range" => 6,
        "valley" or "peninsula" => 5,
        "ridge" or "arete" or "gorge" or "glacier" or "cape" or "beach" or "reef" => 4,
        "cliff" or "gully" or "dune" => 3,
        _ => Never,
    };

    private static int AreaPriority(string broad, string narrow, OsmTags tags) => (broad, narrow) switch
    {
        ("place", "island" or "sea" or "ocean") or ("boundary", "national_park") => 7,
        ("place", "square" or "islet") or ("highway", "pedestrian") or ("boundary", "protected_area") => 5,
        ("natural", "water" or "bay" or "strait") or ("aeroway", "aerodrome") or ("leisure", "park" or "nature_reserve") => 6,
        ("natural", "wood" or "beach" or "wetland" or "glacier" or "heath") or ("landuse", "forest" or "cemetery") => 4,
        ("natural", "scrub" or "grassland" or "sand" or "bare_rock") or ("landuse", _) => 2,
        ("natural", "valley" or "ridge" or "gorge" or "mountain_range" or "peninsula" or "cape") when tags["name"] is not null =>
            LandformPriority(narrow),
        ("highway", "footway") or ("aeroway", "apron" or "runway") => Unnamed,
        ("man_made", "pier" or "breakwater" or "bridge") or ("aeroway", "terminal") => 3,
        ("amenity", "parking") when IsUnderground(tags) => Never,
        ("place" or "natural" or "waterway" or "highway" or "railway", _) when narrow != "station" => Never,
        _ => PointPriority(broad, narrow),
    };
}
