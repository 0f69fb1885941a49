using System.Text.Json.Nodes;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Rendering.Web.Tiles;
using static MapLabel.Rendering.Web.Styling.Expressions;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The style's layers for the labels. They switch MapLibre's own placement off, and draw what the tiles say.
/// </summary>
internal static class LabelLayers
{
    /// <summary>The id under which the sprite is added to another style.</summary>
    private const string GuestSprite = "maplabel:";

    /// <summary>In em. No offset is larger.</summary>
    private const int FarOffset = 4096;

    /// <summary>A tile names the steps of two levels, and is shown for one more while its successor loads.</summary>
    private const int ZoomsOfLayer = 3;

    public static IEnumerable<JsonObject> Of(StyleNeeds needs, ZoomRange range, string source)
    {
        var layers = needs.Layers.DistinctBy(layer => layer.Name).OrderBy(layer => layer.From)
            .ThenBy(layer => layer.Name, StringComparer.Ordinal);
        return layers.Select(layer => LayerOf(layer, needs, range, source));
    }

    private static JsonObject LayerOf(LabelLayer labels, StyleNeeds needs, ZoomRange range, string source)
    {
        var layer = new JsonObject
        {
            ["id"] = $"labels {labels.Name}",
            ["type"] = "symbol",
            ["source"] = source,
            ["source-layer"] = VectorTile.NameOf(SourceLayerKind.Labels),
            ["filter"] = Expressions.Of("==", Get("show"), labels.Name),
            ["layout"] = LayoutOf(labels, needs),
            ["paint"] = new JsonObject
            {
                ["text-color"] = Get("color"),
                ["text-halo-color"] = Get("halo_color"),
                ["text-halo-width"] = Get("halo_width"),
            },
        };

        var level = ZoomRange.LevelOf(labels.From);
        double? outOfUse = level + 1 < range.Last ? level + ZoomsOfLayer : null;
        LimitZooms(layer, ZoomRange.ZoomOf(labels.From), labels.Until is { } end ? ZoomRange.ZoomOf(end) : outOfUse);
        return layer;
    }

    private static JsonObject LayoutOf(LabelLayer labels, StyleNeeds needs)
    {
        var layout = new JsonObject
        {
            ["text-field"] = Get("lines", otherwise: Get("text")),
            ["text-font"] = FontOf(needs),
            ["text-size"] = Get("font_size"),
            ["text-letter-spacing"] = Get("letter_spacing", otherwise: 0),
            ["text-offset"] = Offset(),
            ["text-rotation-alignment"] = "map",
            ["text-keep-upright"] = false,
            ["text-allow-overlap"] = true,
            ["text-padding"] = 0,
        };
        if (labels.IsCurved)
        {
            layout["symbol-placement"] = "line-center";
            layout["text-max-angle"] = 360;
            return layout;
        }

        layout["text-rotate"] = Expressions.Of("-", 0, Get("angle", otherwise: 0));
        layout["text-justify"] = Expressions.Of("match", Get("align"), "left", "left", "right", "right", "center");
        layout["text-line-height"] = labels.Leading ?? LabelStyle.UsualLineSpacing;
        layout["text-max-width"] = FarOffset;
        var noImage = Expressions.Of("image", "");
        layout["icon-image"] = Expressions.Of("case", Expressions.Of("has", "symbol"), Symbol(), noImage);
        layout["icon-allow-overlap"] = true;
        layout["icon-padding"] = 0;
        return layout;
    }

    private static JsonArray Symbol()
    {
        var own = Expressions.Of("image", Get("symbol"));
        var asGuest = Expressions.Of("image", Expressions.Of("concat", GuestSprite, Get("symbol")));
        return Expressions.Of("coalesce", own, asGuest);
    }

    /// <summary>MapLibre must see every font that a layer may use.</summary>
    private static JsonArray FontOf(StyleNeeds needs)
    {
        string[] names = [.. needs.Fonts.Keys.Order(StringComparer.Ordinal)];
        if (names.Length == 1)
            return Literal(names[0]);
        var cases = names[1..].SelectMany(name => new object[] { name, Literal(name) });
        return Expressions.Of(["match", Get("font"), .. cases, Literal(names[0])]);
    }

    /// <summary>A tile's properties cannot be pairs, so the pair is interpolated between four corners.</summary>
    private static JsonArray Offset()
    {
        static JsonArray Between(string property, JsonArray low, JsonArray high) =>
            Expressions.Of("interpolate", Expressions.Of("linear"), Get(property), -FarOffset, low, FarOffset, high);
        static JsonArray Side(int x) => Between("dy", Literal(x, -FarOffset), Literal(x, FarOffset));
        return Between("dx", Side(-FarOffset), Side(FarOffset));
    }
}
