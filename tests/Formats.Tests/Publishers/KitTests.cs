using System.Text;
using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Formats.Tests.Support;
using static MapLabel.Formats.Tests.Publishers.Loaded;

namespace MapLabel.Formats.Tests.Publishers;

public sealed class KitTests
{
    [Theory]
    [InlineData(
        "fonts/Plain/0-255.pbf",
        "town.zip/fonts/Plain/0-255.pbf: this range of glyphs is missing. The name 'Ashby'")]
    [InlineData("icons.json", "town.zip/icons.json: the style's sprite is missing")]
    [InlineData("icons.png", "town.zip/icons.png: the picture")]
    [InlineData("style.json", "no MapLibre style")]
    public void A_missing_file_is_named(string file, string message)
    {
        var files = KitOf(Layer("town")).Files();
        files.Remove(file);

        Assert.Contains(message, Assert.Throws<InputException>(() => Of(files)).Message);
    }

    [Theory]
    [InlineData("\"text-size\": [\"plus\", 1]", "", "style.json: layer 'town', text-size")]
    [InlineData("\"text-size\": \"large\"", "", "style.json: layer 'town', text-size")]
    [InlineData("", "\"filter\": [\"==\", [\"get\"]]", "style.json: layer 'town', filter")]
    [InlineData("", "\"minzoom\": \"far\"", "style.json: layer 'town', minzoom")]
    [InlineData("", "\"filter\": false", "gives none of its features a text")]
    [InlineData("\"text-font\": [\"../../Plain\"]", "", "outside the zip")]
    public void A_bad_layer_is_refused_with_its_place(string layout, string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Of(KitOf(Layer("town", layout, keys)))).Message);

    [Fact]
    public void The_attribution_of_the_tiles_is_among_the_maps_credits() =>
        Assert.Equal(["© Town surveyors"], Of(KitOf(Layer("town"))).Catalog.Credits);

    [Fact]
    public void An_expression_that_is_nested_too_deeply_is_refused()
    {
        var deep = string.Concat(Enumerable.Repeat("[\"-\", ", 110)) + "[\"get\", \"a\"]" + new string(']', 110);

        var error = Assert.Throws<InputException>(() => Of(KitOf(Layer("town", $"\"text-size\": {deep}"))));

        Assert.Contains("layer 'town', text-size", error.Message);
        Assert.Contains("nested", error.Message);
    }

    [Theory]
    [InlineData("\"icons\"", "\"../../etc/icons\"", "outside the zip")]
    [InlineData("\"icons\"", "\"/etc/other\"", "never fetched")]
    [InlineData("\"fonts/", "\"../fonts/", "outside the zip")]
    [InlineData("\"source-layer\": \"town\"", "\"source-layer\": \"place\"", "It was made for other tiles")]
    public void A_style_reaches_nothing_outside_its_zip(string given, string instead, string message)
    {
        var kit = KitOf(Layer("town"));
        kit.Style = kit.Style.Replace(given, instead);

        Assert.Contains(message, Assert.Throws<InputException>(() => Of(kit)).Message);
    }

    [Fact]
    public void In_a_zip_the_copies_of_a_style_s_addresses_are_found()
    {
        var kit = KitOf(Layer("town", "\"icon-image\": \"dot\""));
        kit.Style = kit.Style
            .Replace("\"fonts/", "\"https://fonts.invalid/")
            .Replace("\"icons\"", "\"https://sprites.invalid/v2/icons?key=1\"");

        static string Moved(string name) => $"town/{(name == "style.json" ? "day/day.json" : name)}";

        var map = Of(kit.Files().ToDictionary(file => Moved(file.Key), file => file.Value));

        Assert.Equal("dot", map.Scene.Features[0].Style.Layer.Icon);
    }

    [Theory]
    [InlineData("\"text-allow-overlap\": true", "may overlap")]
    [InlineData("\"text-rotate\": [\"get\", \"angle\"]", "text-rotate")]
    [InlineData("\"text-writing-mode\": [\"vertical\"]", "vertically")]
    [InlineData("\"text-size\": [\"coalesce\", [\"global-state\", \"size\"], 12]", "running map")]
    [InlineData("\"text-field\": [\"format\", [\"image\", \"dot\"], {}]", "images")]
    [InlineData("\"visibility\": \"none\"", "switched off")]
    public void A_layer_that_cannot_be_taken_over_gets_a_note(string layout, string cause)
    {
        var map = Of(KitOf($"{Layer("town")}, {Layer("town-odd", layout)}"));

        Assert.Equal("town", Assert.Single(map.Scene.Features).Style.Layer.Id);
        Assert.Contains(map.Catalog.Notes, note => note.Contains("town-odd") && note.Contains(cause));
    }

    /// <summary>
    /// Any value of the style may be swapped for any other, and any byte of the glyphs or the sprite's index changed.
    /// </summary>
    [Fact]
    public void A_mutated_kit_is_read_or_refused_and_never_crashes()
    {
        var files = TestKit.Town(seed: 1).Files();
        files["tiles.mbtiles"] = KitOf(Layer("town")).Point("shop", 5, 5, [14], ("name", "Shop"), ("kind", "dot"))
            .Point("quarter", 50, 5, [14], ("name", "Ward"))
            .Line("street", [0, 0, 300, 9], [14], ("name", "Street"))
            .Files()["tiles.mbtiles"];
        var odd = JsonNode.Parse("""
            [null, -1, 0, 1e308, "", "x", true, [], {}, [[]], ["get", "name"], {"stops": []}, [1e308, 1e308]]
            """).AsArray();
        string[] targets = ["style.json", "style.json", "style.json", "fonts/Plain/0-255.pbf", "icons.json"];
        var random = new Random(1);
        var rounds = int.Parse(Environment.GetEnvironmentVariable("MAPLABEL_FUZZ_ROUNDS") ?? "300");
        var refused = 0;
        for (var round = 0; round < rounds; round++)
        {
            var mutated = new Dictionary<string, byte[]>(files);
            var style = JsonNode.Parse(files["style.json"]);
            var nodes = Below(style).ToList();
            var replaced = nodes[random.Next(nodes.Count)];
            var other = random.Next(2) == 0 ? odd[random.Next(odd.Count)] : nodes[random.Next(nodes.Count)];
            replaced.ReplaceWith(other?.DeepClone());
            var file = targets[round % targets.Length];
            mutated[file] = file == "style.json" ? Encoding.UTF8.GetBytes(style.ToJsonString()) : [.. files[file]];
            if (file != "style.json")
                mutated[file][random.Next(Math.Min(60, files[file].Length))] = (byte)random.Next(256);

            var error = Record.Exception(() => Of(mutated));
            Assert.True(error is null or InputException, $"Round {round}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, rounds / 10, rounds - rounds / 10);
    }

    private static IEnumerable<JsonNode> Below(JsonNode node)
    {
        var children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Below(child).Prepend(child));
    }

    private static TestKit KitOf(string layers) => new TestKit(layers).Point("town", 9, 9, [14], ("name", "Ashby"));
}
