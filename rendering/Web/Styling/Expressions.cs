using System.Text.Json;
using System.Text.Json.Nodes;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>Pieces of a MapLibre style.</summary>
internal static class Expressions
{
    public static JsonArray Of(params object[] items) =>
        new([.. items.Select(item => item as JsonNode ?? JsonSerializer.SerializeToNode(item))]);

    public static JsonArray Get(string property) => Of("get", property);

    public static JsonArray Get(string property, object otherwise) => Of("coalesce", Get(property), otherwise);

    public static JsonArray Literal(params object[] items) => Of("literal", Of(items));

    /// <summary>MapLibre's zooms are for tiles of 512 px.</summary>
    public static double InMapLibre(double zoom) => zoom - 1;

    public static void LimitZooms(JsonObject layer, double? from, double? until)
    {
        if (from is { } first)
            layer["minzoom"] = InMapLibre(first);
        if (until is { } end)
            layer["maxzoom"] = InMapLibre(end);
    }
}
