using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;
using MapLabel.Rendering.Results;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class LabelsGeoJsonTests
{
    [Fact]
    public void A_label_says_what_it_is_and_what_shaped_it()
    {
        var plain = Straight("Upper|Town", 100, 50, style: Black with { Guideline = "Towns", Italic = true });
        var label = new Label(
            plain.Feature with { Id = "7", IdIsNumber = true },
            plain.Placement with
            {
                Fitting = Fitting.Wrap | Fitting.Callout,
                Position = Position.TR,
                Leader = new(1, 2, 3, 4),
                Influence = Influence.Proposal,
            },
            [new Hint(0, 101, 51, Influence.Proposal), new Hint(0, 9, 9, Influence.AreaNetwork)]);

        var expected = JsonNode.Parse("""
            { "feature_id": 7, "layer": "towns", "text": "Upper Town", "kind": "point", "x": 100, "y": 50, "angle": 0, "position": "TR",
              "leader": [1, 2, 3, 4], "font_size": 20, "font": "Noto Sans", "italic": true, "color": "#000000", "lines": ["Upper", "Town"],
              "line_height": 25, "align": "center", "fitting": ["wrap", "callout"], "guideline": "Towns", "placed_by": "proposal",
              "proposal": [101, 51], "proposal_followed": true, "area_hint": [9, 9], "area_hint_followed": false }
            """);
        Assert.Equal(expected.ToJsonString(), Written(null, label)["features"][0]["properties"].ToJsonString());
    }

    [Fact]
    public void Curved_text_has_one_closed_box_for_each_cluster()
    {
        var geometry = Written(null, Curved("Rio Sul", 200, 100, 90))["features"][0]["geometry"];

        Assert.Equal("MultiPolygon", (string)geometry["type"]);
        Assert.Equal(7, geometry["coordinates"].AsArray().Count);
        Assert.All(geometry["coordinates"].AsArray(), box => Assert.True(JsonNode.DeepEquals(box[0][0], box[0][4])));
    }

    [Theory]
    [InlineData("EPSG:4326", 2776000, 8437000, 0.3, null)]
    [InlineData("EPSG:4326", 20037480, -1900000, 0.3, null)]
    [InlineData("EPSG:2154", 652000, 6862000, 0.05, "urn:ogc:def:crs:EPSG::2154")]
    [InlineData(null, -50, -50, 1, null)]
    public void Corners_come_back_within_a_thousandth_of_a_pixel(string? crs, double x, double y, double unitsPerPixel, string? named)
    {
        var view =
            new MapView { Crs = crs, IsLonLat = crs == "EPSG:4326", OriginX = x, OriginY = y, UnitsPerPixel = unitsPerPixel, Width = 400 };
        var label = Straight("Taveuni", 100.123456, 50.654321, angle: 17);

        var file = Written(view, label);

        Assert.Equal(named, (string)file["crs"]?["properties"]["name"]);
        var ring = file["features"][0]["geometry"]["coordinates"][0].AsArray();
        Assert.InRange((double)ring[1][0] - (double)ring[0][0], 0, 100);
        for (var corner = 0; corner < 4; corner++)
        {
            var back = view.ToPixels((double)ring[corner][0], (double)ring[corner][1]);
            Assert.Equal(label.Placement.Boxes[0].Corner(corner).X, back.X, 0.001);
            Assert.Equal(label.Placement.Boxes[0].Corner(corner).Y, back.Y, 0.001);
        }
    }

    [Fact]
    public void Any_name_survives_as_it_was_given()
    {
        var name = "\"a\\b\"\n\u0001 é 東 😀" + new string('ж', 40_000);

        Assert.Equal(name, (string)Written(null, Straight(name, 0, 0))["features"][0]["properties"]["text"]);
    }

    [Fact]
    public void A_map_without_labels_is_an_empty_collection() =>
        Assert.Equal("""{"type":"FeatureCollection","formatVersion":1,"features":[]}""", Written(null).ToJsonString());

    [Fact]
    public void Numbers_are_rounded_to_their_decimals()
    {
        var random = new Random(2);
        for (var i = 0; i < 2000; i++)
        {
            var (value, decimals) = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 20)), random.Next(16));
            using var bytes = new MemoryStream();
            using (var text = new Utf8Output(bytes))
                text.Number(value, decimals);

            var read = (double)JsonNode.Parse(bytes.ToArray());
            Assert.Equal(value, read, 0.5 * Math.Pow(10, -decimals) + Math.Abs(value) * 1e-15);
        }
    }

    private static JsonNode Written(MapView view, params Label[] labels) =>
        JsonNode.Parse(Result(Map(labels), view).Bytes("labels.geojson"));
}
