namespace MapLabel.Engine.Maps;

/// <summary>Which areas are water. The base map paints by this, and relations place names by it.</summary>
internal static class Waters
{
    public static bool IsSea(FeatureClass area) =>
        area is { Kind: FeatureKind.Area, Class: "natural" or "place", Type: "sea" or "ocean" };

    public static bool IsInland(FeatureClass area) => area.Kind == FeatureKind.Area
        && (area.Class, area.Type) is ("natural", "water") or ("waterway", _) or ("landuse", "basin" or "reservoir");

    public static bool IsLand(FeatureClass area) =>
        area.Kind == FeatureKind.Area && (area.Class, area.Type) is ("boundary", "country") or ("natural", "land");

    /// <summary>Where countries are given but no sea, whatever they leave is sea.</summary>
    public static bool IsRestSea(IEnumerable<FeatureClass> classes) =>
        classes.Any(IsLand) && !classes.Any(IsSeaOrTown);

    private static bool IsSeaOrTown(FeatureClass area) =>
        area.Kind == FeatureKind.Area && (area.Class, area.Type) is ("natural", "sea") or ("highway" or "building", _);
}
