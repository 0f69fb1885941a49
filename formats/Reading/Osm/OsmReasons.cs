using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Tells the report why an element's name is not labelled.</summary>
internal static class OsmReasons
{
    public const string TooLittleOutline = "the extract holds too little of its outline";

    /// <summary>The keys that say what an element is, and the most telling first.</summary>
    private static readonly string[] Keys =
    [
        .. OsmSorts.Keys, .. OsmSorts.LineKeys,
        "public_transport", "piste:type", "power", "barrier", "military", "emergency", "club", "junction", "entrance",
    ];

    public static string DuplicateOf(string id) => $"it is a duplicate of {id}";

    public static string DrawnOnly(OsmTags tags, FeatureSort sort)
    {
        var isPartOfStreet = sort.Type is "footway" or "cycleway" && OsmSorts.PartOfStreet(tags) is not null;
        var what = isPartOfStreet ? $"a {OsmSorts.PartOfStreet(tags)}" : $"{sort.Class}={sort.Type}";
        return $"maps draw {what} without its name";
    }

    public static string NotShown(OsmTags tags, FeatureKind kind)
    {
        var isIndoors = kind switch
        {
            FeatureKind.Point => false,
            FeatureKind.Line => tags.Has("indoor"),
            _ => OsmSorts.IsRoom(tags),
        };
        if (isIndoors)
            return "maps do not show what is indoors";
        if (kind == FeatureKind.Area && OsmSorts.IsUnderground(tags))
            return "maps do not show areas underground";

        var shape = kind switch { FeatureKind.Point => "a point", FeatureKind.Line => "a line", _ => "an area" };
        foreach (var key in Keys)
        {
            if (tags.Has(key))
                return $"maps do not show {key}={tags[key]} as {shape}";
        }

        return "none of its tags makes it something that maps show";
    }

    /// <summary>For a relation that is not an area.</summary>
    public static string OfRelation(OsmTags tags) => tags["type"] switch
    {
        "route" or "superroute" or "route_master" => "it is a route, and maps do not show the names of routes",
        null => "it is a relation without a type",
        var type => $"maps do not show this relation of type={type}",
    };
}
