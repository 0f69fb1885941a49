using System.Text.Json.Nodes;
using MapLabel.Formats.Tests.Support;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.WebMaps;

public sealed class PublisherTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_service_labels_one_zip_as_the_command_line_does_and_new_tiles_only_near_the_change()
    {
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.ServeAsync();
        var town = TestKit.Town(seed: 1).Point("shop", 9000, 9000, [13, 14], ("name", "Far Shop"));
        Task<string> PostAsync() =>
            serve.PostAsync(new ByteArrayContent(TestKit.Zip(town.Files())), "name=town.zip&zoom=13-16");

        var first = await serve.ResultsAsync(await PostAsync());
        await File.WriteAllBytesAsync(folder["town.zip"], TestKit.Zip(town.Files()));
        await LabelAsync(folder["town.zip"], "--zoom", "13-16", "--threads", "1");
        Assert.Equal(ResultFiles.In(folder["web"]), first);

        town.Point("shop", 9100, 9000, [13, 14], ("name", "New Shop"));
        var tiles = (await serve.EndOfAsync(await PostAsync()))["tiles"];
        Assert.InRange((int)tiles["reused"], 3, (int)tiles["total"] - 1);
    }

    [Fact]
    public async Task The_folder_works_alone_and_keeps_every_layer_without_text_as_it_was()
    {
        var theirs = await LabelTownAsync(TestKit.Town(seed: 1));

        var ours = StyleIn("style.json");
        var layers = ours["layers"].AsArray();
        Assert.Equal(theirs["layers"].AsArray().Take(2), layers.Take(2), JsonNode.DeepEquals);
        var addresses = ours["sources"].AsObject().Select(source => (string)source.Value["url"]);
        Assert.Equal(["pmtiles://base.pmtiles", "pmtiles://map.pmtiles"], addresses);
        Assert.Equal("© Town surveyors", (string)ours["sources"]["town"]["attribution"]);
        HashSet<string> copied =
            ["base.pmtiles", "glyphs/Plain/0-255.pbf", "glyphs/Bold/1024-1279.pbf", "sprite@2x.png", "index.html"];
        Assert.Subset(ResultFiles.In(folder["web"]).Keys.ToHashSet(), copied);

        var replaced = layers.Skip(2).ToLookup(layer => (string)layer["metadata"]["maplabel:layer"]);
        foreach (var layer in theirs["layers"].AsArray().Skip(2))
        {
            var id = (string)layer["id"];
            Assert.Equal("labels", (string)replaced[id].Single(each => (string)each["id"] == id)["source-layer"]);
            var fonts = layer["layout"]["text-font"];
            Assert.All(replaced[id], each => Assert.Equal(fonts, each["layout"]["text-font"], JsonNode.DeepEquals));
        }
    }

    [Fact]
    public async Task With_labels_only_the_style_keeps_its_addresses_which_local_copies_stand_in_for()
    {
        var town = TestKit.Town(seed: 1);
        town.Style = town.Style
            .Replace("\"fonts/", "\"https://fonts.invalid/")
            .Replace("\"icons\"", "\"https://sprites.invalid/day\"");
        TestKit.Write(town.Files(".pmtiles"), folder["kit"]);
        string[] words =
            [folder["kit/tiles.pmtiles"], "--style", folder["kit/style.json"], "--zoom", "13-15", "--labels-only"];

        var refused = await MapLabelTool.RunAsync(["label", "--out", folder["web"], .. words]);
        await LabelAsync([.. words, "--glyphs", folder["kit/fonts"], "--sprite", folder["kit/icons.json"]]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--glyphs", refused.Error);
        Assert.Equal(["map.pmtiles", "map.qlr", "report.json", "style.json"], ResultFiles.In(folder["web"]).Keys);
        var (theirs, ours) = (JsonNode.Parse(town.Style), StyleIn("style.json"));
        Assert.All(["glyphs", "sprite"], key => Assert.Equal((string)theirs[key], (string)ours[key]));
        Assert.Equal(theirs["sources"]["town"], ours["sources"]["town"], JsonNode.DeepEquals);
    }

    [Fact]
    public async Task Further_languages_change_nothing_in_the_first()
    {
        await LabelTownAsync(TestKit.Town(seed: 2), "--languages", "fr");
        var alone = ResultFiles.Report(folder["web"]);
        await LabelTownAsync(TestKit.Town(seed: 2), "--languages", "fr,local");

        var both = ResultFiles.Report(folder["web"]);
        Assert.All(
            ["features", "labels", "omissions"], key => Assert.Equal(alone[key], both[key], JsonNode.DeepEquals));
        Assert.Equal(StyleIn("style.json"), StyleIn("style-fr.json"), JsonNode.DeepEquals);
        Assert.Contains("""["==",["get","language"],"local"]""", StyleIn("style-local.json").ToJsonString());
    }

    [Theory]
    [InlineData("kit/tiles.mbtiles --style kit/style.json", "Give a range of zooms")]
    [InlineData("towns.geojson --style kit/style.json --zoom 13-15", "MBTiles or PMTiles")]
    [InlineData("kit/tiles.mbtiles --style kit/style.json --zoom 13-15 --pins pins.json", "pins cannot")]
    [InlineData("kit/tiles.mbtiles --style kit/style.json --zoom 13-15 --previous kit/tiles.pmtiles", "--previous")]
    [InlineData("towns.geojson --zoom 13-15 --previous kit/tiles.pmtiles", "the folder of an earlier result")]
    [InlineData("kit/tiles.pmtiles --zoom 13-15", "--style")]
    [InlineData("towns.geojson --glyphs kit/fonts --zoom 13-15", "go with a MapLibre style")]
    [InlineData("towns.geojson --labels-only", "range of zooms")]
    [InlineData("towns.geojson --zoom 9-10 --languages ../x", "language tags")]
    public async Task What_does_not_go_together_is_refused_with_its_cause(string line, string cause)
    {
        TestKit.Write(TestKit.Town(seed: 1).Files(), folder["kit"]);
        TestKit.Write(TestKit.Town(seed: 1).Files(".pmtiles"), folder["kit"]);
        folder.Write("towns.geojson", SampleMaps.Mixed());
        folder.Write("pins.json", """{"formatVersion": 1, "pins": []}""");

        var words = line.Split(' ').Select(word => word != "../x" && Path.Exists(folder[word]) ? folder[word] : word);
        var result = await MapLabelTool.RunAsync(["label", "--out", folder["web"], .. words]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("kit/style.json", "kit", "kit/icons")]
    [InlineData("kit/day.json", "web", "web/sprite")]
    public async Task Results_never_replace_the_style_or_its_sprite(string style, string results, string sprite)
    {
        var town = TestKit.Town(seed: 1);
        TestKit.Write(town.Files(), folder["kit"]);
        folder.Write("kit/day.json", town.Style);
        string[] words = [folder["kit/tiles.mbtiles"], "--style", folder[style], "--sprite", folder[sprite]];

        var result = await MapLabelTool.RunAsync(["label", .. words, "--zoom", "13-15", "--out", folder[results]]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("would replace this input", result.Error);
        Assert.Equal(town.Style, await File.ReadAllTextAsync(folder["kit/style.json"]));
    }

    [Theory]
    [InlineData(12, "State")]
    [InlineData(13, "City")]
    public async Task A_higher_layer_takes_the_room_of_a_point_unless_that_has_had_it_for_long(int from, string named)
    {
        const string Layout = """ "layout": {"text-field": "{name}", "text-font": ["Plain"]} """;
        var layers = $$"""
            { {{TestKit.Layer("city")}}, {{Layout}} }, { {{TestKit.Layer("state")}}, {{Layout}}, "minzoom": {{from}} }
            """;
        var kit = new TestKit(layers)
            .Point("city", 50, 50, [11, 12, 13, 14], ("name", "City"))
            .Point("state", 50, 50, [11, 12, 13, 14], ("name", "State"));

        await LabelTownAsync(kit);

        const int Text = 0, FirstZoom = 6;
        var shown = StyleIn("search.json")["names"].AsArray().Where(row => row[FirstZoom] is not null);
        Assert.Equal(named, (string)Assert.Single(shown)[Text]);
    }

    private JsonNode StyleIn(string name) => JsonNode.Parse(File.ReadAllText(folder[$"web/{name}"]));

    private async Task<JsonNode> LabelTownAsync(TestKit town, params string[] options)
    {
        TestKit.Write(town.Files(), folder["kit"]);
        await LabelAsync(
            [folder["kit/tiles.mbtiles"], "--style", folder["kit/style.json"], "--zoom", "12-15", .. options]);
        return JsonNode.Parse(town.Style);
    }

    private async Task LabelAsync(params string[] words)
    {
        var result = await MapLabelTool.RunAsync(["label", "--out", folder["web"], .. words]);
        Assert.True(result.ExitCode == 0, result.Error);
    }
}
