using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Datasets;
using MapLabel.Datasets.Ocr;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Guidelines;

public sealed class DatasetTests : IDisposable
{
    // Ten pixels at zoom 18.
    private const double TenPixels = 3600.0 / (256 << 18);

    private readonly TempFolder folder = new();
    private readonly List<(int Id, string Name, string Key, double Lon, double Lat)> places;

    public DatasetTests()
    {
        var random = new Random(1);
        string[] first = ["Harbour", "Linden", "Copper", "Meadow", "Orchard", "Lantern", "Falcon", "Willow", "Granite"];
        string[] second = ["Books", "Bakery", "Gallery", "Studio", "Market"];
        string[] keys = ["shop", "amenity", "tourism", "office"];
        places = [.. Enumerable.Range(0, 44).Select(i =>
            (i + 1, $"{first[i % 9]} {second[i % 5]}", keys[i % 4], random.NextDouble() * 70 * TenPixels,
                random.NextDouble() * 70 * TenPixels))];
    }

    public void Dispose() => folder.Dispose();

    private async Task<(Dataset Dataset, string Said)> MakeAsync(string name, params string[] options)
    {
        var nodes = places.Select(place =>
            $"<node id='{place.Id}' lon='{place.Lon:0.0000000}' lat='{place.Lat:0.0000000}'>"
            + $"<tag k='name' v='{place.Name}'/><tag k='{place.Key}' v='yes'/></node>");
        var result = await MapLabelTool.RunAsync(
            ["dataset", folder.Write("town.osm", $"<osm version='0.6'>{string.Concat(nodes)}</osm>"), "--out", folder[name], .. options]);
        Assert.True(result.ExitCode == 0, result.Error);
        return (Dataset.Read(folder[name]), result.Error);
    }

    // Every label 30 px east of its landmark.
    private string ReferenceLabels() => folder.Write("finished.geojson", JsonSerializer.Serialize(new
    {
        type = "FeatureCollection",
        features = places.Select(place => new
        {
            type = "Feature",
            properties = new { text = place.Name },
            geometry = new { type = "Point", coordinates = new[] { place.Lon + 3 * TenPixels, place.Lat } },
        }),
    }));

    [Fact]
    public async Task Small_maps_share_no_landmark_and_ocr_finds_most_of_their_labels()
    {
        var (dataset, _) = await MakeAsync("data", "--ocr");

        var landmarks = dataset.Maps.SelectMany(map => map.Landmarks).ToList();
        Assert.All(dataset.Maps, map => Assert.InRange(map.Landmarks.Count, 10, 20));
        Assert.Equal(places.Select(place => $"n{place.Id}").Order(), landmarks.Select(landmark => landmark.Id).Order());
        Assert.Equal(3, dataset.Maps.DistinctBy(map => map.Split).Count());
        Assert.NotEqual(File.ReadAllBytes(folder["data/map-0001-labelled.png"]), File.ReadAllBytes(folder["data/map-0001-unlabelled.png"]));
        var drawn = landmarks.Where(landmark => landmark.Engine is not null).ToList();
        var found =
            drawn.Count(landmark => landmark.Label is not null && landmark.Engine.Envelope.Contains(landmark.Label.Envelope.Centre));
        Assert.InRange(found / (double)drawn.Count, 0.87, 1);
    }

    [Fact]
    public async Task The_truth_of_foreign_pictures_is_what_they_show()
    {
        await MakeAsync("blank", "--maps", "1");
        File.Copy(folder["blank/map-0001-unlabelled.png"], folder["blank/map-0001-labelled.png"], overwrite: true);

        var (dataset, _) = await MakeAsync("data", "--maps", "1", "--pictures", folder["blank"]);

        Assert.All(dataset.Maps[0].Landmarks, landmark => Assert.Null(landmark.Label));
    }

    [Fact]
    public async Task Reference_labels_become_tuning_pairs_and_the_yardstick_of_a_model()
    {
        var (dataset, _) = await MakeAsync("data", "--labels", ReferenceLabels());
        await using var model = await LoopbackServer.StartAsync(async context =>
        {
            // Right for XML, and 5 px off otherwise.
            var prompt = (string)(await context.Request.ReadFromJsonAsync<JsonNode>())["messages"][1]["content"];
            var message = new { role = "assistant", content = prompt.Contains("<points>") ? "(130, 100)" : "(133, 104)" };
            await context.Response.WriteAsJsonAsync(new { choices = new[] { new { index = 0, message, finish_reason = "stop" } } });
        });

        await MapLabelTool.RunAsync("tune", folder["data"]);
        var start = MapLabelTool.StartInfo("evaluate", folder["data"], "--llm", model.Urls.Single(), "--json");
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];
        var evaluation = await MapLabelTool.RunAsync(start);

        var pairs = File.ReadLines(folder["data/train.jsonl"]).Select(line => JsonNode.Parse(line)["messages"].AsArray()).ToList();
        Assert.Equal(dataset.Maps.Where(map => map.Split == Split.Train).Sum(map => map.Landmarks.Count), pairs.Count);
        Assert.All(
            pairs, pair => Assert.Equal(("assistant", """{"x": 130, "y": 100}"""), ((string)pair[2]["role"], (string)pair[2]["content"])));
        var scores = JsonNode.Parse(evaluation.Output)["scores"].AsArray()
            .Where(score => (string)score["method"] is "centroid" or "model");
        Assert.Equal([30, 5, 5, 5, 5, 5, 5, 0, 0], scores.Select(score => Math.Round((double)score["rmse"])));
    }

    [Fact]
    public async Task A_data_set_of_a_later_release_is_refused()
    {
        var result = await MapLabelTool.RunAsync("evaluate", folder.Write("dataset.json", """{"formatVersion": 2}"""));

        Assert.Equal((2, true), (result.ExitCode, result.Error.Contains("later release")));
    }

    [Fact]
    public void A_word_goes_to_one_landmark_if_it_is_near_and_four_fifths_alike()
    {
        static Word At(string text, double x, double y) => new(text, new Envelope(x, x + 30, y, y + 8));
        (string, Geometry)[] landmarks =
            [("Hotel Berg", new Point(0, 0)), ("Hotel Anna", new Point(0, 30)), ("Museum", new Point(0, 0)), ("Kiosk", new Point(0, 0))];

        var boxes = WordAssignment.Assign(landmarks, [At("Hote1", 5, 10), At("Anna", 38, 10), At("Museum", 51, 0), At("Kiasc", 5, -10)]);

        Assert.Equal([null, new Envelope(5, 68, 10, 18), null, null], boxes);
    }
}
