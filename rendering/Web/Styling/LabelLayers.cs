using System.Text.Json.Nodes;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Zooms;
using MapLabel.Rendering.Web.Glyphs;
using static MapLabel.Rendering.Web.Styling.Expressions;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>
/// The style's layers for the labels. They draw what the tiles say, and leave MapLibre's collision on. North up it
/// finds nothing to hide. Turned or tilted, it hides the lesser of two names that meet.
/// </summary>
internal static class LabelLayers
{
    /// <summary>The id under which the sprite is added to a style that has other glyphs than ours.</summary>
    public const string GuestSprite = "maplabel:";

    /// <summary>In em. No offset is larger.</summary>
    private const int FarOffset = 4096;

    /// <summary>MapLibre places the last layer first, so the greater names come last.</summary>
    public static IEnumerable<JsonObject> Of(StyleNeeds needs, ZoomRange range, Objective objective, string source)
    {
        var layers = needs.Layers
            .OrderBy(layer => OwnLettering.Groups.IndexOf(layer.Group))
            .ThenByDescending(layer => layer.From ?? 0)
            .ThenBy(layer => layer.Name, StringComparer.Ordinal);
        foreach (var labels in layers)
        {
            var layer = labels.ToJson(range, source);
            layer["layout"] = LayoutOf(labels, needs, LabelField.ClientPaddingUnder(objective));
            layer["paint"] = new JsonObject
            {
                ["text-color"] = Get("color"),
                ["text-halo-color"] = Get("halo_color"),
                ["text-halo-width"] = Get("halo_width"),
            };
            yield return layer;
        }
    }

    /// <summary>What makes MapLibre set a label where the tiles say, whatever its type.</summary>
    /// <param name="suffix">What the names of the properties that give the place end with.</param>
    public static JsonObject Placing(LabelLayer labels, string suffix = "")
    {
        var layout = new JsonObject { ["text-offset"] = Offset(suffix), ["symbol-sort-key"] = Get("sort_key") };
        if (labels.Course == Course.Level)
        {
            var align = Get($"align{suffix}");
            layout["text-justify"] = Expressions.Of("match", align, "left", "left", "right", "right", "center");
            layout["text-max-width"] = FarOffset;
            return layout;
        }

        layout["symbol-placement"] = "line-center";
        layout["text-rotation-alignment"] = "map";
        layout["text-keep-upright"] = labels.Course == Course.Upright;
        layout["text-max-angle"] = 360;
        return layout;
    }

    private static JsonObject LayoutOf(LabelLayer labels, StyleNeeds needs, double padding)
    {
        var layout = Placing(labels);
        layout["text-field"] = labels.IsMixed ? TextField.OfMixedType(needs, labels.Course) : TextField.Of(needs);
        layout["text-font"] = FontOf(needs, "font");
        layout["text-size"] = Get("font_size");
        layout["text-letter-spacing"] = Get("letter_spacing", otherwise: 0);
        layout["text-line-height"] = labels.Leading ?? LabelStyle.UsualLineSpacing;

        // A level name's box holds all of its ink, but the circles of a turned one leave gaps.
        layout["text-padding"] = labels.Course == Course.Level ? 0 : padding;

        var noImage = Expressions.Of("image", "");
        layout["icon-image"] = Expressions.Of("case", Expressions.Of("has", "symbol"), Symbol(), noImage);

        // MapLibre Native takes no padding from a feature.
        layout["icon-padding"] = 0 - needs.WidestRim;
        if (labels.Course != Course.Level)
            layout["icon-rotation-alignment"] = "viewport";
        if (labels.Group == OwnLettering.Pinned)
        {
            layout["text-allow-overlap"] = true;
            layout["icon-allow-overlap"] = true;
        }

        return layout;
    }

    private static JsonArray Symbol()
    {
        var own = Expressions.Of("image", Get("symbol"));
        var asGuest = Expressions.Of("image", Expressions.Of("concat", GuestSprite, Get("symbol")));
        return Expressions.Of("coalesce", own, asGuest);
    }

    /// <summary>MapLibre must see every font that a layer may use.</summary>
    public static JsonArray FontOf(StyleNeeds needs, string property)
    {
        var fonts = FontNames.Of(needs.Fonts).Values;
        string[] names = [.. fonts.Select(name => name.ToString()).Order(StringComparer.Ordinal)];
        if (names.Length == 1)
            return Literal(names[0]);
        var cases = names[1..].SelectMany(name => new object[] { name, Literal(name) });
        return Expressions.Of(["match", Get(property), .. cases, Literal(names[0])]);
    }

    /// <summary>A tile's properties cannot be pairs, so the pair is interpolated between four corners.</summary>
    private static JsonArray Offset(string suffix)
    {
        static JsonArray Between(string property, JsonArray low, JsonArray high) =>
            Expressions.Of("interpolate", Expressions.Of("linear"), Get(property), -FarOffset, low, FarOffset, high);
        JsonArray Side(int x) => Between($"dy{suffix}", Literal(x, -FarOffset), Literal(x, FarOffset));
        return Between($"dx{suffix}", Side(-FarOffset), Side(FarOffset));
    }
}
