using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace MapLabel.Browser.Tests.WebMaps;

public sealed class ZoomPromiseTests
{
    private const int First = 9;
    private const int Last = 13;

    /// <summary>Small tiles and blocks put seams everywhere.</summary>
    [Theory]
    [InlineData(1, "readable", "builtin")]
    [InlineData(2, "readable", "none")]
    [InlineData(3, "most-labels", "none")]
    [InlineData(4, "most-labels", "builtin")]
    public async Task On_the_way_in_no_label_overlaps_vanishes_or_changes_sides(int seed, string objective, string guidelines)
    {
        string[] rules = guidelines == "none" ? ["--guidelines", "none"] : [];
        var style = $$"""{"objective": "{{objective}}"}""";
        using var map = await WebMap.OfAsync(
            SampleMaps.County(seed), ["--zoom", $"{First}-{Last}", "--style", style, "--tile-size", "256", "--seed", $"{seed}", .. rules]);
        var screen = new Screen(map);

        // Just before and at each step, where labels come and are set again, at random between, and beyond the last zoom.
        var random = new Random(seed);
        var zooms = Enumerable.Range(8 * First, 8 * (Last - First) + 1)
            .SelectMany(step => new[] { step / 8.0, (step + random.NextDouble()) / 8, (step + 0.999) / 8 })
            .Concat([Last + 0.5, Last + 1, Last + 2.5, Last + 6]);
        (double Zoom, List<Drawn> Labels) before = (First, []);
        foreach (var zoom in zooms)
        {
            var labels = screen.At(zoom);
            AssertApart(labels, zoom);
            AssertKept(before.Labels, labels, growth: Math.Pow(2, zoom - before.Zoom), zoom);
            before = (zoom, labels);
        }

        Assert.All(["point", "line", "area"], kind => Assert.True(before.Labels.Count(label => label.Kind == kind) >= 10, kind));
        Assert.Contains(before.Labels, label => (bool?)label.Properties["repeat"] == true);
        Assert.Contains(before.Labels, label => label.Ink.NumGeometries > 2);
        AssertReported(map, screen);
    }

    [Fact]
    public async Task Other_readers_accept_the_archive_and_the_style()
    {
        using var map = await WebMap.OfAsync(SampleMaps.County(seed: 1), "--zoom", "8-16");

        var header = map.Archive["header"];
        Assert.Empty(map.Archive["styleErrors"].AsArray());
        Assert.Equal((3, 1, 18), ((int)header["specVersion"], (int)header["tileType"], (int)header["maxZoom"]));
        Assert.Equal((int)header["numAddressedTiles"], (int)map.Archive["tiles"]);
        Assert.All(map.Report["zooms"].AsArray(), row =>
            Assert.Equal((int?)map.Archive["tilesByZoom"][$"{(int)row["zoom"] - 1}"] ?? 0, (int)row["tiles"]));
        Assert.InRange((double)header["centerLon"], 10, 10.3);
        Assert.Equal(["areas", "lines", "labels"], map.Archive["metadata"]["vector_layers"].AsArray().Select(layer => (string)layer["id"]));
        Assert.True((int)map.Archive["shapes"]["areas"] > 0 && (int)map.Archive["shapes"]["lines"] > 0);
    }

    [Fact]
    public async Task A_name_of_higher_priority_never_waits_for_lower_ones()
    {
        var towns = JsonNode.Parse(SampleMaps.Towns(600));
        var all = towns["features"].AsArray();
        var highest = all.Where(town => (int)town["properties"]["priority"] == 5).Select(town => town.DeepClone());
        var alone = new JsonObject { ["type"] = "FeatureCollection", ["features"] = new JsonArray([.. highest]) };
        const string OnePlace = """{"positions": ["TR"], "fitting": []}""";
        string[] options = ["--zoom", "8-11", "--guidelines", "none", "--style", OnePlace, "--solver", "greedy", "--bbox", "10,50,11,50.5"];

        using var crowded = await WebMap.OfAsync(towns.ToJsonString(), options);
        using var roomy = await WebMap.OfAsync(alone.ToJsonString(), options);

        foreach (var zoom in new[] { 8, 8.5, 9, 9.75, 11 })
        {
            IEnumerable<string> Highest(WebMap map) =>
                new Screen(map).At(zoom).Where(label => (int)label.Properties["priority"] == 5).Select(label => label.Id).Order();
            Assert.NotEmpty(Highest(roomy));
            Assert.Equal(Highest(roomy), Highest(crowded));
        }
    }

    [Fact]
    public async Task A_style_begins_and_ends_a_name_and_a_pin_holds_its_place()
    {
        const string Style = """
            {"rules": [{"where": {"name": "Great Lake"}, "minZoom": 10.5, "maxZoom": 11.25}, {"where": {"name": "Town 1"}, "minZoom": 15}]}
            """;
        const string Pins = """{"formatVersion": 1, "pins": [{"feature_id": "lake-2", "x": 10.9, "y": 50.45}]}""";
        using var map = await WebMap.OfAsync(SampleMaps.Mixed(towns: 5), "--zoom", "9-12", "--style", Style, "--pins", Pins);
        var screen = new Screen(map);

        bool ShowsLake(double zoom) => screen.At(zoom).Exists(label => label.Id == "lake-1");
        Assert.Equal([false, true, true, false, false], new[] { 10.49, 10.5, 11.24, 11.25, 14 }.Select(ShowsLake));
        Assert.Equal(
            "below-min-zoom", (string)map.Report["omissions"].AsArray().Single(name => (string)name["text"] == "Town 1")["reason"]);
        foreach (var zoom in new[] { 9, 10.3, 13 })
        {
            var pinned = screen.At(zoom).Single(label => label.Id == "lake-2");
            Assert.Equal(10.9, pinned.Anchor.X / (256 * Math.Pow(2, zoom)) * 360 - 180, tolerance: 1e-3);
        }
    }

    internal static void AssertApart(List<Drawn> labels, double zoom)
    {
        var index = new STRtree<(Drawn Label, Geometry Part)>();
        var parts = labels.SelectMany(label => ((GeometryCollection)label.Ink).Geometries.Select(part => (Label: label, Part: part)))
            .ToList();
        parts.ForEach(each => index.Insert(each.Part.EnvelopeInternal, each));
        foreach (var (label, part) in parts)
        {
            var met = index.Query(part.EnvelopeInternal)
                .FirstOrDefault(other => !ReferenceEquals(other.Label, label) && other.Part.Intersects(part));
            Assert.True(met.Label is null, $"At zoom {zoom}, '{label.Text}' meets '{met.Label?.Text}'.");
        }
    }

    /// <summary>A line's anchor may slip a little when it is set again. Text that grows keeps its quarter round the point.</summary>
    internal static void AssertKept(List<Drawn> before, List<Drawn> after, double growth, double zoom)
    {
        var byText = after.ToLookup(label => label.Text);
        foreach (var label in before)
        {
            var anchor = new Coordinate(label.Anchor.X * growth, label.Anchor.Y * growth);
            var slack = (label.Kind == "line" ? 2.5 : 0.1) * growth;
            var same = byText[label.Text].FirstOrDefault(other => other.Kind == label.Kind && other.Anchor.Distance(anchor) <= slack);
            Assert.True(same is not null, $"'{label.Text}' is gone at zoom {zoom}.");

            static bool Crosses(double from, double to) => from * to < 0 && Math.Abs(from - to) > 1;
            var changesSides = Crosses(label.Offset.X, same.Offset.X) || Crosses(label.Offset.Y, same.Offset.Y);
            Assert.False(changesSides, $"'{label.Text}' changes sides at zoom {zoom}.");
        }
    }

    private static void AssertReported(WebMap map, Screen screen)
    {
        foreach (var row in map.Report["zooms"].AsArray())
            Assert.Equal(screen.At((int)row["zoom"]).Count, (int)row["labels"]);

        var shown = screen.At(Last).Where(label => label.Properties["role"] is null).Select(label => label.Id).ToHashSet();
        var omitted = map.Report["omissions"].AsArray();
        Assert.All(omitted, name => Assert.NotEmpty((string)name["reason"]));
        Assert.DoesNotContain(omitted, name => shown.Contains(name["feature_id"].ToString()));
        Assert.Equal((int)map.Report["features"], shown.Count + omitted.Count);
    }
}
