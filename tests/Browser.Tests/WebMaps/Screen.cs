using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.LinearReferencing;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>A label at some zoom, in that zoom's px, with y down.</summary>
/// <param name="Offset">From the anchor to the middle of its text, in em.</param>
/// <param name="Ink">Its text and its symbol.</param>
internal sealed record Drawn(
    string Id, string Text, string Kind, Coordinate Anchor, Coordinate Offset, Geometry Ink, JsonNode Properties)
{
    /// <summary>At its anchor, in degrees anticlockwise.</summary>
    public double Angle { get; init; }
}

/// <summary>
/// Lays a web map's labels out as MapLibre's style specification says, from its files alone.
/// It shares nothing with the engine: the glyph ranges measure the text, and NetTopologySuite does the geometry.
/// </summary>
internal sealed class Screen(WebMap map)
{
    /// <summary>In em: a line's letters reach so far above and below its middle.</summary>
    private const double Above = 0.5;
    private const double Below = 0.5;

    private readonly JsonNode sprite = JsonNode.Parse(File.ReadAllText(Path.Combine(map.Folder, "sprite.json")));
    private readonly ILookup<int, JsonNode> labelsByTileZoom = map.Archive["labels"].AsArray().ToLookup(label => (int)label["tileZoom"]);
    private readonly Dictionary<string, JsonNode> layers = map.Style["layers"].AsArray()
        .Where(layer => (string)layer["type"] == "symbol")
        .ToDictionary(layer => (string)(layer["filter"][2] as JsonValue ?? layer["id"]));

    /// <param name="zoom">For tiles of 256 px. MapLibre's is one less.</param>
    public List<Drawn> At(double zoom)
    {
        var tileZoom = Math.Min((int)zoom - 1, (int)map.Style["sources"]["maplabel"]["maxzoom"]);
        List<Drawn> drawn = [];
        foreach (var label in labelsByTileZoom[tileZoom])
        {
            var layer = layers[(string)label["properties"]["show"]];
            if (zoom - 1 >= ((double?)layer["minzoom"] ?? 0) && zoom - 1 < ((double?)layer["maxzoom"] ?? 99))
                drawn.Add(Draw(label, layer, worldSide: 256 * Math.Pow(2, zoom)));
        }

        return drawn;
    }

    private static string TextOf(JsonNode properties) =>
        (string)(properties["shaped"] ?? properties["lines"] ?? properties["text"]);

    private static Geometry Box(double left, double top, double right, double bottom) =>
        GeometryFactory.Default.ToGeometry(new Envelope(left, right, top, bottom));

    private static Geometry Placed(Geometry shape, double clockwise, Coordinate at) =>
        AffineTransformation.RotationInstance(clockwise).Translate(at.X, at.Y).Transform(shape);

    private Drawn Draw(JsonNode label, JsonNode layer, double worldSide)
    {
        var properties = label["properties"];
        Coordinate[] path =
            [.. label["path"].AsArray().Select(spot => new Coordinate((double)spot[0] * worldSide, (double)spot[1] * worldSide))];
        var line = path.Length > 1 ? new LengthIndexedLine(new LineString(path)) : null;
        var anchor = line?.ExtractPoint(line.EndIndex / 2) ?? path[0];

        List<Geometry> ink = [.. line is null
            ? Lines(properties, (double)layer["layout"]["text-line-height"], anchor)
            : Letters(properties, line)];
        if ((string)properties["symbol"] is { } symbol)
        {
            // A sprite has a clear rim of a pixel or two.
            double Half(string side) => Math.Max(0.5, (double)sprite[symbol][side] / 2 - 2.3);
            ink.Add(Placed(Box(-Half("width"), -Half("height"), Half("width"), Half("height")), 0, anchor));
        }

        var offset = new Coordinate((double)properties["dx"], (double)properties["dy"]);
        var ahead = line?.ExtractPoint(line.EndIndex / 2 + 1) ?? new Coordinate(anchor.X + 1, anchor.Y);
        return new Drawn(
            properties["feature_id"].ToString(),
            (string)properties["text"],
            (string)properties["kind"],
            anchor,
            offset,
            new GeometryCollection([.. ink]),
            properties)
        {
            Angle = double.RadiansToDegrees(Math.Atan2(anchor.Y - ahead.Y, ahead.X - anchor.X)),
        };
    }

    private IEnumerable<Geometry> Lines(JsonNode properties, double leading, Coordinate anchor)
    {
        var size = (double)properties["font_size"];
        var lines = TextOf(properties).Split('\n');
        var width = lines.Max(line => WidthOf(line, properties));
        var height = (lines.Length - 1) * leading * size;
        var (x, y) = ((double)properties["dx"] * size, (double)properties["dy"] * size);
        var block = Box(x - width / 2, y - height / 2 - Above * size, x + width / 2, y + height / 2 + Below * size);
        yield return Placed(block, -double.DegreesToRadians((double?)properties["angle"] ?? 0), anchor);
    }

    private IEnumerable<Geometry> Letters(JsonNode properties, LengthIndexedLine line)
    {
        var size = (double)properties["font_size"];
        var text = TextOf(properties);
        var down = (double)properties["dy"] * size;
        var pen = line.EndIndex / 2 - WidthOf(text, properties) / 2;
        Assert.True(pen >= 0, $"MapLibre would drop '{text}', since its path is shorter than it.");
        foreach (var letter in text)
        {
            var width = WidthOf(letter.ToString(), properties);
            var (middle, ahead) = (line.ExtractPoint(pen + width / 2), line.ExtractPoint(pen + width / 2 + 0.01));
            var box = Box(-width / 2, down - Above * size, width / 2, down + Below * size);
            yield return Placed(box, Math.Atan2(ahead.Y - middle.Y, ahead.X - middle.X), middle);
            pen += width + ((double?)properties["letter_spacing"] ?? 0) * size;
        }
    }

    private double WidthOf(string text, JsonNode properties)
    {
        const double Em = 24;
        var font = map.Archive["advances"][(string)properties["font"]];
        var advances = text.Select(letter => (double?)font[$"{(int)letter}"]).ToList();
        Assert.True(advances.All(advance => advance is not null), $"The glyph ranges lack a letter of '{text}'.");
        var spacing = ((double?)properties["letter_spacing"] ?? 0) * (text.Length - 1);
        return (advances.Sum().Value / Em + spacing) * (double)properties["font_size"];
    }
}
