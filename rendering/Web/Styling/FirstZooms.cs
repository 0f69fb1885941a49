using MapLabel.Engine.Maps;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The zoom at which a web map begins to draw each class. Further out it would only be clutter, and make the tiles heavy.
/// </summary>
internal static class FirstZooms
{
    /// <summary>The last zoom shows all that a sheet would.</summary>
    public static double Of(FeatureClass features, ZoomRange range) => Math.Min(range.Last, features.Kind switch
    {
        FeatureKind.Line => OfLine(features.Class, features.Type),
        FeatureKind.Area when features.Class == "building" => 14,
        _ => 0,
    });

    private static int OfLine(string group, string type) => (group, type) switch
    {
        ("highway", "" or "motorway") => 0,
        ("highway", "trunk") => 6,
        ("highway", "primary") => 8,
        ("highway", "secondary") => 10,
        ("highway", "tertiary" or "motorway_link" or "trunk_link") => 11,
        ("highway", "service" or "track") => 14,
        ("highway", "footway" or "cycleway" or "path" or "steps" or "bridleway" or "corridor" or "platform") => 15,
        ("highway", _) => 13,
        ("railway", "" or "rail") => 9,
        ("railway" or "aerialway" or "man_made", _) => 13,
        ("route", "ferry") => 9,
        ("aeroway", _) => 11,
        ("waterway", "stream") => 12,
        ("waterway", "ditch" or "drain") => 14,
        _ => 0,
    };
}
