using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Correcting;

/// <summary>Writes corrections as the viewer does, and measures labels on a map in px.</summary>
internal static class Corrections
{
    /// <summary>An entry that names a label and changes nothing, with more members as JSON.</summary>
    public static JsonObject Of(JsonNode feature, string members = "{}")
    {
        var label = feature["properties"];
        var entry = JsonNode.Parse(members.Replace('\'', '"')).AsObject();
        foreach (var name in (string[])["layer", "feature_id", "text", "role"])
            entry[name] = label[name]?.DeepClone();
        entry["was"] = label.DeepClone();
        if (CurveOf(feature) is { Length: > 0 } curve)
            entry["was"]["curve"] = new JsonArray(
                [.. curve.Select(bend => new JsonArray(bend.Along, bend.Up, bend.Degrees))]);
        return entry;
    }

    public static JsonObject Moved(this JsonObject entry, double right, double up)
    {
        entry["x"] = (double)entry["was"]["x"] + right;
        entry["y"] = (double)entry["was"]["y"] + up;
        return entry;
    }

    public static string File(params IEnumerable<JsonObject> entries) =>
        $$"""{"formatVersion": 2, "corrections": [{{string.Join(',', entries)}}]}""";

    public static JsonNode Corrected(this Sheet sheet, int number) =>
        sheet.Features.SingleOrDefault(feature => (int?)feature["properties"]["correction"] == number);

    public static List<JsonNode> Named(this Sheet sheet, string text) =>
        [.. sheet.Features.Where(feature => (string)feature["properties"]["text"] == text)
            .OrderBy(feature => (double)feature["properties"]["x"])];

    public static string[] Statuses(this Sheet sheet) =>
        [.. sheet.Report["corrections"].AsArray().Select(row => (string)row["status"])];

    public static Geometry Footprint(JsonNode feature) =>
        new MultiPolygon([.. BoxesOf(feature).Select(box => new Polygon(new LinearRing(box)))]);

    public static void AssertSameLettering(JsonNode before, JsonNode after)
    {
        foreach (var name in (string[])["lines", "font_size", "letter_spacing", "align", "color"])
            Assert.Equal($"{before["properties"][name]}", $"{after["properties"][name]}");
        Assert.Equal(CurveOf(before), CurveOf(after), (a, b) => double.Hypot(a.Along - b.Along, a.Up - b.Up) < 0.25);
    }

    private static (double Along, double Up, double Degrees)[] CurveOf(JsonNode feature)
    {
        var centre = Sheet.PlaceOf(feature["properties"]);
        var angle = (double)feature["properties"]["angle"];
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(angle));
        (double, double, double) BendOf(Coordinate[] box)
        {
            var (x, y) = ((box[0].X + box[2].X) / 2 - centre.X, (box[0].Y + box[2].Y) / 2 - centre.Y);
            var degrees = double.RadiansToDegrees(Math.Atan2(box[1].Y - box[0].Y, box[1].X - box[0].X));
            return (x * cos + y * sin, y * cos - x * sin, degrees - angle);
        }

        return BoxesOf(feature) is { Count: > 1 } boxes ? [.. boxes.Select(BendOf)] : [];
    }

    private static List<Coordinate[]> BoxesOf(JsonNode feature)
    {
        var coordinates = feature["geometry"]["coordinates"];
        JsonNode[] polygons = (string)feature["geometry"]["type"] == "Polygon"
            ? [coordinates]
            : [.. coordinates.AsArray()];
        return [.. polygons.Select(polygon => polygon[0].AsArray().Select(
            pair => new Coordinate((double)pair[0], (double)pair[1])).ToArray())];
    }
}
