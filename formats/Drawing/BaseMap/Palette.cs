using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>The base map's colours. They are all pale, so that the names are the darkest thing on the sheet.</summary>
internal static class Palette
{
    public static readonly Color Land = 0xf6f3ec;
    public static readonly Color Water = 0xc6deec;
    public static readonly Color Shore = 0x9cc1d8;
    public static readonly Color Border = 0xa79aa8;
    public static readonly Color Paving = 0xfbfaf6;

    private static readonly Color Park = 0xd9e8c8;
    private static readonly Color Wood = 0xcbdfbb;
    private static readonly Color Building = 0xebe6dc;

    /// <summary>For neighbouring countries and regions.</summary>
    public static IReadOnlyList<Color> Tints { get; } = [0xf9f4e4, 0xebf1dd, 0xf8ebe1, 0xeeeaf1, 0xf4efd5, 0xe6f0e6];

    /// <summary>Where countries are given but no sea, whatever they leave is sea.</summary>
    public static Color Background(Scene scene)
    {
        var areas = scene.Features.Where(feature => feature.Kind == FeatureKind.Area);
        return areas.Any(area => area is { Class: "boundary", Type: "country" } or { Class: "natural", Type: "land" })
            && !areas.Any(area => area is { Class: "natural", Type: "sea" } or { Class: "highway" or "building" }) ? Water : Land;
    }

    public static bool IsRegion(MapFeature feature) =>
        feature is { Kind: FeatureKind.Area, Class: "boundary", Type: "country" or "state" or "county" or "municipality" };

    /// <param name="tint">The fill of a country or region.</param>
    public static Coat[] ForArea(MapFeature area, double zoom, Color tint) => (area.Class, area.Type) switch
    {
        ("natural" or "place", "sea" or "ocean") => [new(Level.Sea, new(Water, Water, 0.5))],
        ("natural", "land") => [new(Level.Shore, Paint.Line(Shore, 1.6)), new(Level.Land, new(Land))],
        ("boundary", "country") => [new(Level.Shore, Paint.Line(0xb7d3e5, 3.5)), new(Level.Land, new(tint)), Outline(0.7)],
        ("boundary", "state") => [new(Level.Region, new(tint)), Outline(0.6)],
        ("boundary", "county" or "municipality") => [new(Level.Region, new(tint), 1), Outline(0.5)],
        ("boundary", "parcel") => [new(Level.Parcel, new(0xfefcf6, 0x8f8674, 0.7))],
        ("boundary", "national_park" or "protected_area") or ("leisure", "nature_reserve") =>
            [new(Level.Border, Paint.Line(0xa9c79b, 1, 5, 3))],
        ("natural", "water") or ("waterway", _) or ("leisure", "swimming_pool") or ("amenity", "fountain")
            or ("landuse", "basin" or "reservoir") =>
            [new(Level.Water, new(Water, Shore, 0.5))],
        ("natural", "bay" or "strait") or ("leisure", "marina") => [],
        _ when IsBuilding(area) =>
            [new(Level.Building, zoom < 15 ? new(Building) : new(area.Text is null ? Building : 0xe7e0d4, 0xd8d0c2, 0.5))],
        ("highway", _) or ("place", "square") => [new(Level.Square, new(Paving, 0xe0dace, 0.6))],
        ("man_made", "pier" or "breakwater" or "bridge") => [new(Level.Structure, new(Land, 0xd9d3c7, 0.5))],
        ("place", _) or ("boundary", "administrative") => [],
        _ when Ground(area.Class, area.Type) is var (level, fill) => [new(level, new(fill))],
        _ => [new(Level.Other, new(0xfefcf6)), new(Level.OtherOutline, Paint.Line(0xa39a88, 0.7))],
    };

    private static Coat Outline(double width) => new(Level.Border, Paint.Line(Border, width));

    private static bool IsBuilding(MapFeature area) =>
        area.Class == "building" || (area.Fields.TryGetValue("building", out var value) && value is not ("no" or "" or false));

    private static (Level, Color)? Ground(string group, string type) => (group, type) switch
    {
        (_, "wood" or "forest") => (Level.Cover, Wood),
        (_, "park" or "garden" or "grass" or "grassland" or "meadow" or "village_green" or "recreation_ground"
            or "golf_course" or "dog_park") =>
            (Level.Cover, Park),
        (_, "cemetery" or "grave_yard" or "scrub" or "heath" or "allotments" or "orchard" or "vineyard" or "zoo") =>
            (Level.Cover, 0xd8e3cd),
        (_, "pitch" or "playground" or "track" or "stadium") => (Level.Cover, 0xcfe3c9),
        (_, "wetland") => (Level.Cover, 0xd8e7df),
        (_, "beach" or "sand") => (Level.Cover, 0xf4ebcb),
        (_, "glacier") => (Level.Cover, 0xf4f9fb),
        (_, "bare_rock" or "parking") => (Level.Cover, 0xeceae5),
        (_, "farmland" or "farmyard") => (Level.Landuse, 0xf1f0dc),
        (_, "industrial" or "railway" or "construction" or "brownfield") or ("aeroway", _) => (Level.Landuse, 0xede9e8),
        (_, "commercial" or "retail") => (Level.Landuse, 0xf5eee6),
        (_, "hospital" or "clinic") => (Level.Cover, 0xf5e8e4),
        (_, "school" or "university" or "college" or "kindergarten") => (Level.Landuse, 0xf4eedb),
        ("leisure" or "natural", _) => (Level.Landuse, 0xe6ecd9),
        ("landuse" or "amenity" or "tourism" or "historic" or "shop" or "office" or "craft" or "healthcare"
            or "man_made" or "railway", _) =>
            (Level.Landuse, 0xf2eee5),
        _ => null,
    };
}
