using MapLabel.Engine.Maps;
using static MapLabel.Rendering.Drawing.BaseMap.Palette;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>The paint for areas, by their class and type. Widths are in px.</summary>
internal static class AreaPalette
{
    /// <summary>Further out, outlines would turn a town grey.</summary>
    private const double FirstOutlinedBuildingZoom = 15;

    /// <summary>From here on, a map shows a few countries, whose borders can bear more weight.</summary>
    private const double CloseZoom = 5.5;

    private static readonly Color Islet = 0xefe9d6;
    private static readonly Color Building = 0xebe6dc;
    private static readonly Color NamedBuilding = 0xe7e0d4;
    private static readonly Color Wall = 0xd8d0c2;

    // The sea's outline closes the hairline gaps between its pieces.
    private static readonly Symbolizer Sea = new(Level.Sea, new(Water, Water, Width: 0.5));
    private static readonly Symbolizer Lake = new(Level.Water, new(Water, Shore, Width: 0.5));
    private static readonly Symbolizer Coast = new(Level.Shore, Paint.Line(Shore, 1.6));
    private static readonly Symbolizer Shallows = new(Level.Shore, Paint.Line(0xb7d3e5, 3.5));
    private static readonly Symbolizer Parcel = new(Level.Parcel, Paint.Line(0x8f8674, 0.7));
    private static readonly Symbolizer Blank = new(Level.Blank, new(0xfefcf6));
    private static readonly Symbolizer Square = new(Level.Square, new(Paving, 0xe0dace, Width: 0.6));
    private static readonly Symbolizer Pier = new(Level.Structure, new(Land, 0xd9d3c7, Width: 0.5));
    private static readonly Symbolizer UnknownEdge = new(Level.OtherOutline, Paint.Line(0xa39a88, 0.7));

    private static readonly Symbolizer Reserve =
        new(Level.Border, Paint.Line(0xa9c79b, 1, dash: 5, gap: 3));

    private static readonly Symbolizer Administrative = new(Level.LandBorder, Paint.Line(0xd3c9d4, 0.8));

    public static bool IsRegion(FeatureClass features) =>
        features is { Kind: FeatureKind.Area, Class: "boundary" }
        && features.Type is "country" or "state" or "county" or "municipality";

    /// <param name="tint">The fill of a country or region.</param>
    public static Symbolizer[] For(MapFeature area, double zoom, Color tint) =>
        (area.Class, area.Type) switch
        {
            _ when Waters.IsSea(FeatureClass.Of(area)) => [Sea],
            ("place", "island") or ("natural", "land") => [Coast, new(Level.Land, new(Land))],
            ("place", "islet" or "archipelago") => [Coast, new(Level.Land, new(Islet))],
            ("boundary", "country") => [Shallows, new(Level.Land, new(tint)), .. CountryOutline(zoom)],
            ("boundary", "state") => [new(Level.Region, new(tint)), .. Outline(width: 0.6)],
            ("boundary", "county" or "municipality") =>
                [new(Level.Region, new(tint), Rank: 1), .. Outline(width: 0.5)],
            ("boundary", "parcel") => [Blank, Parcel],
            ("boundary", "national_park" or "protected_area") => [Reserve],
            ("leisure", "nature_reserve") => [Reserve],
            _ when Waters.IsInland(FeatureClass.Of(area)) => [Lake],
            ("leisure", "swimming_pool") or ("amenity", "fountain") => [Lake],
            ("natural", var type) when HasNoEdge(type) => [],
            ("leisure", "marina") => [],
            _ when IsBuilding(area) => [BuildingOf(area, zoom)],
            ("highway", _) or ("place", "square") => [Square],
            ("man_made", "pier" or "breakwater" or "bridge") => [Pier],
            ("boundary", "administrative") when IsMunicipalityOrMore(area) => [Administrative],
            ("place", _) or ("boundary", "administrative") => [],
            _ when CoverOf(area.Type) is { } fill => [new(Level.Cover, new(fill))],
            _ when LanduseOf(area.Class, area.Type) is { } fill => [new(Level.Landuse, new(fill))],
            _ => [Blank, UnknownEdge],
        };

    private static Symbolizer[] CountryOutline(double zoom) =>
        Borders.OfArea(Paint.Line(Frontier, zoom < CloseZoom ? 0.7 : 1.1));

    private static Symbolizer[] Outline(double width) => Borders.OfArea(Paint.Line(Border, width));

    /// <summary>By OpenStreetMap's level. The borders of a town's districts would only clutter its streets.</summary>
    private static bool IsMunicipalityOrMore(MapFeature area) =>
        area.Fields.GetValueOrDefault("admin_level") is "2" or "3" or "4" or "5" or "6" or "7" or "8";

    private static bool IsBuilding(MapFeature area) =>
        area.Class == "building" || IsTagged(area, "building");

    private static Symbolizer BuildingOf(MapFeature area, double zoom)
    {
        if (zoom < FirstOutlinedBuildingZoom)
            return new(Level.Building, new(Building));
        var fill = area.Text is null ? Building : NamedBuilding;
        return new(Level.Building, new(fill, Wall, Width: 0.5));
    }

    private static Color? CoverOf(string type) => type switch
    {
        "wood" or "forest" => 0xcbdfbb,
        "park" or "garden" or "grass" or "grassland" or "meadow" or "village_green"
            or "recreation_ground" or "golf_course" or "dog_park" => 0xd9e8c8,
        "cemetery" or "grave_yard" or "scrub" or "heath"
            or "allotments" or "orchard" or "vineyard" or "zoo" => 0xd8e3cd,
        "pitch" or "playground" or "track" or "stadium" => 0xcfe3c9,
        "wetland" => 0xd8e7df,
        "beach" or "sand" => 0xf4ebcb,
        "glacier" => 0xf4f9fb,
        "bare_rock" or "parking" => 0xeceae5,
        "hospital" or "clinic" => 0xf5e8e4,
        _ => null,
    };

    private static Color? LanduseOf(string group, string type) => (group, type) switch
    {
        (_, "farmland" or "farmyard") => 0xf1f0dc,
        (_, "industrial" or "railway" or "construction" or "brownfield") => 0xede9e8,
        ("aeroway", _) => 0xede9e8,
        (_, "commercial" or "retail") => 0xf5eee6,
        (_, "school" or "university" or "college" or "kindergarten") => 0xf4eedb,
        ("leisure" or "natural", _) => 0xe6ecd9,
        ("landuse" or "amenity" or "tourism" or "historic" or "shop" or "office"
            or "craft" or "healthcare" or "man_made" or "railway", _) => 0xf2eee5,
        _ => null,
    };
}
