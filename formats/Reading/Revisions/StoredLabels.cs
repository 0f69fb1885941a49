using System.Text.Json;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Reads a label's lettering from the properties that labels.geojson gives it.</summary>
internal static class StoredLabels
{
    /// <summary>In px. Nothing that a map sets is larger, so that a slip of the pen cannot make a label vast.</summary>
    private const double Largest = 5000;

    /// <summary>Null if the properties do not say.</summary>
    public static TypeSetting? SettingOf(JsonElement label)
    {
        if (Size(label, "font_size") is not { } size)
            return null;

        var lines = Items(label, "lines").ConvertAll(line => line.ToString());
        var hasLeader = label.TryGetProperty("leader", out var leader)
            && leader.ValueKind is not (JsonValueKind.Null or JsonValueKind.False);
        var fitting = FittingOf(Items(label, "fitting").Select(word => word.ToString()));
        return new TypeSetting(lines, size, Size(label, "letter_spacing") ?? 0, fitting)
        {
            Align = label.TryGetProperty("align", out var align) ? AlignOf(align.ToString()) : TextAlign.Center,
            HasLeader = hasLeader,
            Curve = Items(label, "curve").ConvertAll(BendOf),
        };
    }

    /// <summary>The lower corners and one upper corner of each box of curved text. Empty for straight text.</summary>
    public static double[] CornersOf(JsonElement feature)
    {
        var isCurved = feature.TryGetProperty("geometry", out var geometry) && geometry.ValueKind == JsonValueKind.Object
            && geometry.TryGetProperty("type", out var type) && type.ValueEquals("MultiPolygon");
        var corners = isCurved ? Items(geometry, "coordinates").SelectMany(box => box[0].EnumerateArray().Take(3)) : [];
        return [.. corners.SelectMany(corner => corner.EnumerateArray().Take(2)).Select(ordinate => ordinate.GetDouble())];
    }

    public static Bend[] CurveOf(double[] corners, EarlierLabel label, MapView view)
    {
        Box ClusterOf(double[] three)
        {
            var left = view.ToPixels(three[0], three[1]);
            var right = view.ToPixels(three[2], three[3]);
            var opposite = view.ToPixels(three[4], three[5]);
            var baseline = BoxGeometry.OfSegment(left.X, left.Y, right.X, right.Y);
            return baseline with { X = (left.X + opposite.X) / 2, Y = (left.Y + opposite.Y) / 2 };
        }

        var (sin, cos) = Math.SinCos(double.DegreesToRadians(label.Angle));
        var clusters = corners.Chunk(6).Where(three => three.Length == 6).Select(ClusterOf);
        return KeptCurves.Of(clusters, new Box(label.X, label.Y, 0, 0, cos, sin));
    }

    public static Fitting FittingOf(IEnumerable<string> words)
    {
        var fitting = Fitting.None;
        foreach (var word in words)
            fitting |= Enum.TryParse<Fitting>(word, ignoreCase: true, out var step) ? step : Fitting.None;
        return fitting;
    }

    public static TextAlign AlignOf(string word) => word switch
    {
        "left" => TextAlign.Left,
        "right" => TextAlign.Right,
        _ => TextAlign.Center,
    };

    private static double? Size(JsonElement label, string name) => StoredJson.Number(label, name) switch
    {
        < 0 or > Largest => throw new FormatException($"\"{name}\" must be from 0 to {Largest} px."),
        var size => size,
    };

    private static Bend BendOf(JsonElement cluster) =>
        StoredJson.Numbers(cluster) is [var along, var up, var degrees] && Plane.Length(along, up) < Largest
            ? new Bend(along, up, degrees)
            : throw new FormatException(
                $"each item of \"curve\" must be [along, up, degrees], not {ReadContext.Shorten(cluster.GetRawText())}.");

    private static List<JsonElement> Items(JsonElement label, string name) =>
        label.TryGetProperty(name, out var list) && list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];
}
