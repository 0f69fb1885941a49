using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Tiles;

/// <summary>What an archive says of itself, in the shape of TileJSON.</summary>
internal static partial class TileMetadata
{
    private const string Layers = "vector_layers";
    private const int LongestCredit = 300;

    public static JsonObject Parse(byte[] json, FileContent file, string place, ReadContext context)
    {
        if (json.Length == 0)
            return [];

        try
        {
            var options = new JsonDocumentOptions
            {
                MaxDepth = context.Limits.MaxNesting,
                AllowDuplicateProperties = false,
            };
            var parsed = JsonNode.Parse(json, documentOptions: options) as JsonObject;

            // Strings are decoded on first use, which is when a bad one would be found.
            ReadStrings(parsed);
            return parsed ?? throw file.Fault(place, "the metadata is not a JSON object.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw file.Fault(place, $"the metadata is not valid JSON. {ReadContext.Shorten(error.Message)}", error);
        }
    }

    /// <summary>Null for anything but a string with some text.</summary>
    public static string? Text(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out string? text) && text.Trim().Length > 0 ? text : null;

    /// <summary>An attribution without its HTML, on one line. Null if nothing is left.</summary>
    public static string? PlainText(string? html)
    {
        var text = WebUtility.HtmlDecode(Tag().Replace(html ?? "", ""));
        var line = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return line.Length == 0 ? null : string.Concat(line.EnumerateRunes().Take(LongestCredit));
    }

    /// <summary>MBTiles lists numbers with commas between. The result is empty if any is no number.</summary>
    public static double[] Numbers(string? list)
    {
        static double NumberOf(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

        var numbers = Array.ConvertAll((list ?? "").Split(','), NumberOf);
        return numbers.All(double.IsFinite) ? numbers : [];
    }

    /// <summary>The part that is on the globe, or null if that has no area. Some writers leave zeros.</summary>
    public static Rect? SoundBounds(Rect? stated)
    {
        var onGlobe = stated?.Intersection(new Rect(-180, -90, 180, 90));
        return onGlobe?.Width() > 0 && onGlobe?.Height() > 0 ? onGlobe : null;
    }

    public static JsonObject Completed(JsonObject stated, TileArchive archive)
    {
        var metadata = stated.DeepClone().AsObject();
        var (west, south, east, north) = archive.Degrees;
        metadata["bounds"] = new JsonArray(west, south, east, north);
        metadata["minzoom"] = archive.MinZoom;
        metadata["maxzoom"] = archive.MaxZoom;
        if (metadata[Layers] is not JsonArray)
            metadata[Layers] = LayersOf(archive);
        return metadata;
    }

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();

    private static JsonArray LayersOf(TileArchive archive)
    {
        var names = archive.AllTiles().SelectMany(tile => tile.Layers(_ => true)).Select(layer => layer.Name);
        var inOrder = names.Distinct().Order(StringComparer.Ordinal);
        return [.. inOrder.Select(name => new JsonObject { ["id"] = name, ["fields"] = new JsonObject() })];
    }

    private static void ReadStrings(JsonNode? node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        foreach (var child in children)
            ReadStrings(child);
        _ = Text(node);
    }
}
