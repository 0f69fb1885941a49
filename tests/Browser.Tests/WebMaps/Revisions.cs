using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>Names a web map's labels in corrections, and finds them again in another result.</summary>
internal static class Revisions
{
    /// <summary>An entry that names a label and changes nothing.</summary>
    public static JsonObject Entry(this Drawn label, int zoom)
    {
        var entry = new JsonObject();
        foreach (var name in (string[])["layer", "feature_id", "text", "role"])
            entry[name] = label.Properties[name]?.DeepClone();

        var (x, y) = DegreesOf(label.Centre(), zoom);
        entry["was"] = new JsonObject { ["x"] = x, ["y"] = y };
        return entry;
    }

    public static Coordinate Centre(this Drawn label)
    {
        var (sin, cos) = Math.SinCos(-double.DegreesToRadians(label.Angle));
        var size = (double)label.Properties["font_size"];
        var (along, down) = (size * label.Offset.X, size * label.Offset.Y);
        return new Coordinate(label.Anchor.X + along * cos - down * sin, label.Anchor.Y + along * sin + down * cos);
    }

    /// <summary>Whether a label has its anchor, its side, its lettering and its first zoom.</summary>
    public static bool StandsAmong(this Drawn label, List<Drawn> others)
    {
        string[] kept = ["first_zoom", "position", "lines", "font_size", "language"];
        return others.Exists(other => other.Text == label.Text
            && other.Anchor.Distance(label.Anchor) < 0.2
            && other.Ink.Centroid.Distance(label.Ink.Centroid) < 0.3
            && Array.TrueForAll(kept, name => JsonNode.DeepEquals(other.Properties[name], label.Properties[name])));
    }

    public static Drawn Corrected(this List<Drawn> labels, int number) =>
        labels.SingleOrDefault(label => (int?)label.Properties["correction"] == number);

    public static string[] Statuses(this WebMap map) =>
        [.. map.Report["corrections"].AsArray().Select(row => (string)row["status"])];

    public static (double X, double Y) DegreesOf(Coordinate pixels, int zoom)
    {
        var side = 256 * Math.Pow(2, zoom);
        var latitude = Math.Atan(Math.Sinh(Math.PI * (1 - 2 * pixels.Y / side)));
        return (360 * pixels.X / side - 180, double.RadiansToDegrees(latitude));
    }

    public static Coordinate PixelsOf(double longitude, double latitude, int zoom)
    {
        var side = 256 * Math.Pow(2, zoom);
        var northing = Math.Asinh(Math.Tan(double.DegreesToRadians(latitude)));
        return new Coordinate(side * (longitude + 180) / 360, side * (1 - northing / Math.PI) / 2);
    }
}
