using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;

namespace MapLabel.Package.Tests;

public sealed class SameLabelsTests
{
    private const double Width = 2600, Height = 500;

    private const string Style = """
        { "fontSize": 13, "fitting": ["wrap", "rotate", "shrink", "outside", "callout"],
          "rules": [{ "kind": "line", "italic": true }, { "class": "big", "fontSize": 17, "spread": true }] }
        """;

    [Theory]
    [InlineData(1, LabelEffort.Normal, 1)]
    [InlineData(2, LabelEffort.Fast, 3)]
    public async Task The_library_and_the_tool_give_the_same_labels_and_omissions(int seed, LabelEffort effort, int threads)
    {
        using var folder = new TempFolder();
        var random = new Random(seed);
        var features = Enumerable.Range(0, 500).Select(index => RandomFeature(random, index)).ToList();
        var map = new { type = "FeatureCollection", bbox = new[] { 0, 0, Width, Height }, features = features.Select(AsGeoJson) };

        var result = Labeler.Place(features, Width, Height, new() { Style = Style, Seed = seed, Effort = effort, Threads = threads });
        var run = await MapLabelTool.RunAsync(
            "label", folder.Write("things.geojson", JsonSerializer.Serialize(map)), "--style", folder.Write("style.json", Style),
            "--crs", "pixels", "--guidelines", "none", "--area-model", "none", "--seed", $"{seed}",
            "--effort", $"{effort}".ToLowerInvariant(), "--formats", "geojson", "--out", folder["out"]);

        Assert.True(run.ExitCode == 0, run.Error);
        var labels = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray();
        var omissions = JsonNode.Parse(File.ReadAllText(folder["out/report.json"]))["omissions"].AsArray();
        Assert.Equal(labels.Select(label => (string)label["properties"]["feature_id"]), result.Labels.Select(label => label.Feature.Id));
        Assert.All(labels.Zip(result.Labels), pair => AssertSame(pair.First, pair.Second));
        Assert.Equal(
            omissions.Select(omission => $"{omission["feature_id"]} {omission["reason"]}").Order(),
            result.Omissions.Select(omission => $"{omission.Feature.Id} {omission.Reason}").Order());
        Assert.Contains(result.Omissions, omission => omission.Reason == "conflict");
        Assert.Contains(result.Labels, label => label.Footprint is MultiPolygon);
        Assert.Contains(result.Labels, label => label.Leader is not null);
    }

    private static void AssertSame(JsonNode written, PlacedLabel label)
    {
        static IEnumerable<double> Numbers(JsonNode node) =>
            node switch { JsonArray list => list.SelectMany(Numbers), null => [], _ => [(double)node] };
        static IEnumerable<double> Ordinates(Geometry shape) => (shape?.Coordinates ?? []).SelectMany(spot => new[] { spot.X, spot.Y });

        var facts = written["properties"];
        Assert.Equal(written["geometry"]["type"].ToString(), label.Footprint.GeometryType);
        Assert.Equal(facts["lines"]?.AsArray().GetValues<string>() ?? [(string)facts["text"]], label.Lines);
        Assert.Equal((string)facts["align"] ?? label.Align, label.Align);
        Assert.Equal(
            new[] { facts["x"], facts["y"], facts["angle"], facts["font_size"], facts["letter_spacing"] ?? 0.0, facts["leader"] }
                .Append(written["geometry"]["coordinates"]).SelectMany(Numbers),
            [label.X, label.Y, label.Angle, label.FontSize, label.LetterSpacing, .. Ordinates(label.Leader), .. Ordinates(label.Footprint)],
            (a, b) => Math.Abs(a - b) < 0.002);
    }

    /// <summary>Crowded round the seam between two tiles. Some areas cross themselves, and some lines run far beyond the frame.</summary>
    private static LabelFeature RandomFeature(Random random, int index)
    {
        var (x, y) = (1500 + 1100 * random.NextDouble(), Height * random.NextDouble());
        Coordinate Near(int reach) => new(x + random.Next(-reach, reach), y + random.Next(-reach, reach));
        var (first, bend) = (Near(90), random.Next(20, 60));
        var wave = Enumerable.Range(0, 30).Select(step => new Coordinate(x + 10 * step, y + bend * Math.Sin(step / 8.0)));

        // One bend lies far from the crowd, so that every seed has a curved label.
        static Coordinate Bend(double angle) => new(300 + 70 * Math.Cos(angle), 200 + 70 * Math.Sin(angle));
        Geometry geometry = (index % 20) switch
        {
            0 => new Polygon(new LinearRing([first, Near(90), Near(90), Near(90), first])),
            1 when index == 1 => new LineString([.. Enumerable.Range(0, 32).Select(step => Bend(step / 10.0))]),
            1 => new LineString([.. wave]),
            2 when index < 100 => new LineString([first, first, new(-30_000, y)]),
            _ => new Point(x, y),
        };
        return new(geometry, index % 17 == 0 ? null : $"{random.GetString("BDHKW", 1)}{random.GetString("aeilnr", 5)} Hill {index}")
        {
            Id = $"f{index}",
            Layer = "things",
            Fields = new Dictionary<string, object> { ["class"] = index % 3 == 0 ? "Big" : "small" },
            Priority = index % 2 == 0 ? random.Next(11) : null,
            Importance = random.Next(1, 4),
            Pin = index == 7 ? Near(20) : null,
            PinAngle = index == 7 ? 30 : null,
            LabelWidth = index == 8 ? 31 : null,
            LabelHeight = index == 8 ? 9 : null,
        };
    }

    private static object AsGeoJson(LabelFeature feature)
    {
        var path = feature.Geometry.Coordinates.Select(spot => new[] { spot.X, spot.Y }).ToArray();
        object coordinates = feature.Geometry switch { Point => path[0], LineString => path, _ => new[] { path } };
        var properties = new Dictionary<string, object>(feature.Fields)
        {
            ["name"] = feature.Text,
            ["priority"] = feature.Priority,
            ["importance"] = feature.Importance,
            ["pin_x"] = feature.Pin?.X,
            ["pin_y"] = feature.Pin?.Y,
            ["pin_angle"] = feature.PinAngle,
            ["label_width"] = feature.LabelWidth,
            ["label_height"] = feature.LabelHeight,
        };
        return new { type = "Feature", id = feature.Id, properties, geometry = new { type = feature.Geometry.GeometryType, coordinates } };
    }
}
