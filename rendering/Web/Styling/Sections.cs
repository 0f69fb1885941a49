using System.Text.Json.Nodes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Rendering.Web.Glyphs;
using static MapLabel.Rendering.Web.Styling.Expressions;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// A label in mixed type, as the sections of MapLibre's <c>format</c>: the properties that a tile has for each, and the
/// expression that reads them.
/// </summary>
internal static class Sections
{
    /// <summary>
    /// Where the largest scale is just 1, MapLibre centres the text as if no line were smaller, and so sets it outside
    /// its own box. No scale is left at 1.
    /// </summary>
    private const double NotQuite = 0.9999;

    private const int ScaleDecimals = 6;

    /// <summary>Each raise needs its own glyphs, so there are only so many to the em.</summary>
    private const int RaisesPerEm = 96;

    /// <summary>
    /// MapLibre hangs a scaled letter from the top of its line, by rules that leave it below a sheet's baseline, and
    /// off that of its larger neighbours. So its glyph is drawn higher by this much of its own em.
    /// </summary>
    /// <param name="largest">The scale of the line's largest part.</param>
    /// <param name="leading">The layer's distance between lines, in em.</param>
    public static double RaiseOf(double scale, double largest, double leading)
    {
        var foot = largest * (1 - leading / 2);
        var drawn = foot + scale * (GlyphRange.BaselineBelowDatum - 1);
        var wanted = largest * LineInk.BaselineDrop;
        return Math.Round((drawn - wanted) / scale * RaisesPerEm) / RaisesPerEm;
    }

    public static IEnumerable<(string Key, object? Value)> PropertiesOf(List<SpeltPart> parts, LabelStyle style) =>
        parts.SelectMany((part, index) => new (string, object?)[]
        {
            ($"part_{index}", part.Spelling),
            ($"font_{index}", part.Spelling.Font),
            ($"scale_{index}", Math.Round(NotQuite * PartType.Of(style, part.Part).Scale, ScaleDecimals)),
            ($"color_{index}", PartType.Of(style, part.Part).Color),
        });

    public static JsonArray Format(StyleNeeds needs) =>
        Of(["format", .. Enumerable.Range(0, needs.MostSections).SelectMany(index => SectionOf(index, needs))]);

    private static object[] SectionOf(int index, StyleNeeds needs) =>
    [
        Get($"part_{index}", otherwise: ""),
        new JsonObject
        {
            ["font-scale"] = Get($"scale_{index}", otherwise: 1),
            ["text-font"] = LabelLayers.FontOf(needs, $"font_{index}"),
            ["text-color"] = Of("to-color", Get($"color_{index}", otherwise: Get("color"))),
        },
    ];
}
