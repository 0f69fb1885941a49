using MapLabel.Engine.Maps;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// The colours that areas and lines share. All are pale, so that names are the darkest thing.
/// </summary>
internal static class Palette
{
    public static readonly Color Land = 0xf6f3ec;
    public static readonly Color Water = 0xc6deec;
    public static readonly Color Shore = 0x9cc1d8;
    public static readonly Color Border = 0xa79aa8;
    public static readonly Color Frontier = 0x917f96;
    public static readonly Color Paving = 0xfbfaf6;

    /// <summary>For neighbouring countries and regions.</summary>
    public static IReadOnlyList<Color> Tints { get; } =
        [0xf9f4e4, 0xebf1dd, 0xf8ebe1, 0xeeeaf1, 0xf4efd5, 0xe6f0e6];

    public static Color Background(IEnumerable<FeatureClass> classes) => Waters.IsRestSea(classes) ? Water : Land;

    /// <summary>Whether the feature has this field, with a value that does not deny it.</summary>
    public static bool IsTagged(MapFeature feature, string field) =>
        feature.Fields.TryGetValue(field, out var value) && value is not ("no" or "" or false);

    /// <summary>Whether a type is of a water or a landform whose shape only guides its name.</summary>
    public static bool HasNoEdge(string type) => type is "bay" or "strait" or "cape" or "peninsula"
        or "valley" or "gorge" or "gully" or "ridge" or "arete" or "mountain_range";

    /// <summary>Whether a line is a country's border, by its type or by OpenStreetMap's level.</summary>
    public static bool IsFrontier(MapFeature line) =>
        line.Class == "boundary"
        && (line.Type == "country" || line.Fields.GetValueOrDefault("admin_level") is "2" or 2.0);
}
