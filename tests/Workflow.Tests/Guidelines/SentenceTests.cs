using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Guidelines;

/// <summary>The report's account of each sentence, and the relations of the built-in look.</summary>
public sealed class SentenceTests : IDisposable
{
    // The sea lies west of 10°. A street runs north-east past number 7.
    private const string Coast = """
        {"type": "FeatureCollection", "frame": [9.99, 49.995, 10.01, 50.005], "features": [
          {"type": "Feature", "properties": {"class": "natural", "type": "sea"},
           "geometry": {"type": "Polygon", "coordinates": [[[9.9, 49.9], [10, 49.9], [10, 50.1], [9.9, 50.1], [9.9, 49.9]]]}},
          {"type": "Feature", "properties": {"class": "highway", "type": "residential", "name": "Long Lane"},
           "geometry": {"type": "LineString", "coordinates": [[10.003, 49.997], [10.009, 49.999]]}},
          {"type": "Feature", "properties": {"class": "place", "type": "house", "name": "7"},
           "geometry": {"type": "Point", "coordinates": [10.004, 49.9976]}},
          {"type": "Feature", "properties": {"class": "place", "type": "village", "name": "Port"},
           "geometry": {"type": "Point", "coordinates": [10, 50.003]}},
          {"type": "Feature", "properties": {"class": "place", "type": "village", "name": "Upland"},
           "geometry": {"type": "Point", "coordinates": [10.006, 50.003]}}]}
        """;

    private const string Style = """
        {"rules": [
          {"cites": "Villages are blue.", "type": "village", "color": "blue"},
          {"cites": "Villages are red.", "type": "village", "color": "red"},
          {"cites": "Villages are named on the sea.", "type": "village", "prefer": [{"over": "sea"}]},
          {"cites": "Streets are not named.", "class": "highway", "text": false},
          {"cites": "Castles are bold.", "type": "castle", "bold": true},
          {"cites": "Villages keep off walls.", "type": "village", "require": [{"off": {"class": "wals"}}]},
          {"cites": "Numbers stand at sea.", "type": "house", "require": [{"over": "sea"}]}],
         "sentences": [{"section": "Paper", "text": "Print on vellum.", "reason": "No key says that."}]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("17")]
    [InlineData("16-17")]
    public async Task Each_sentence_is_accounted_for_and_those_without_effect_are_named(string zoom)
    {
        var result = await LabelAsync("--zoom", zoom, "--style", folder.Write("style.json", Style));

        var sentences = ResultFiles.Report(folder["out"])["sentences"].AsArray();
        Assert.Equal(
            [
                "Print on vellum. not-applied 0 0 0",
                "Villages are blue. not-applied 0 0 0",
                "Villages are red. applied 2 2 2",
                "Villages are named on the sea. applied 2 2 1",
                "Streets are not named. applied 1 0 0",
                "Castles are bold. no-features 0 0 0",
                "Villages keep off walls. no-features 2 2 2",
                "Numbers stand at sea. applied 1 0 0",
            ],
            sentences.Select(
                each => $"{each["text"]} {each["status"]} {each["features"]} {each["labels"]} {each["obeyed"]}"));
        Assert.Equal("Upland", (string)Assert.Single(sentences[3]["offenders"].AsArray())["text"]);
        Assert.Equal("#ff0000", (string)sentences[2]["rules"][0]["color"]);
        Assert.All(["Print on vellum.", "Villages are blue.", "Castles are bold."],
            text => Assert.Contains(text, result.Error));
        Assert.DoesNotContain("Villages are red.", result.Error);
        Assert.Contains("""A relation names {"class":"wals"}, but this map has no such feature.""", result.Error);
        Assert.Equal("1 7", $"{sentences[7]["omitted"]} {sentences[7]["omissions"][0]["text"]}");
        Assert.Contains("0 have a label and 1 have none: 7.", result.Error);
    }

    [Fact]
    public async Task Without_a_model_no_sentence_of_prose_is_applied()
    {
        var result = await LabelAsync(
            "--zoom", "17", "--guidelines", folder.Write("house.md", "# Villages\nThey are red. They sing."));

        var sentences = ResultFiles.Report(folder["out"])["sentences"].AsArray();
        Assert.Equal(["Villages not-applied", "Villages not-applied"],
            sentences.Select(each => $"{each["section"]} {each["status"]}"));
        Assert.Contains("\"They sing.\" Its section is written only in prose", result.Error);
    }

    [Fact]
    public async Task By_default_a_port_is_named_on_the_water_and_a_house_number_follows_its_street()
    {
        await LabelAsync("--zoom", "17");

        var labels = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"].AsArray()
            .Select(label => label["properties"]).ToLookup(label => (string)label["text"]);
        Assert.True((double)labels["Port"].Single()["x"] < 10);
        Assert.Equal("TR", (string)labels["Upland"].Single()["position"]);
        Assert.Equal(
            (double)labels["Long Lane"].First()["angle"], (double)labels["7"].Single()["angle"], tolerance: 0.5);
    }

    private async Task<ToolResult> LabelAsync(params string[] options)
    {
        var result = await MapLabelTool.RunAsync(
            ["label", folder.Write("coast.geojson", Coast), "--out", folder["out"], .. options]);
        Assert.True(result.ExitCode == 0, result.Error);
        return result;
    }
}
