using System.Text;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class GeoJsonTests
{
    private static readonly string Zurich = Town("Zürich", 8.5, 47.4), Bern = Town("Bern", 7.4, 46.9);

    public static TheoryData<string> Forms =>
    [
        $"{Zurich}\n{Bern}\n",
        $"\u001e{Zurich}\n\u001e{Bern}\n",
        $"[{Zurich},{Bern},]",
        $"/* Swiss */ [{Zurich.With("\"area\":NaN,\"links\":[[],{\"a\":\"\\\"]\"}]")}, {Bern}]",
        $"// Swiss towns\n{Collection(Zurich, Bern)}",
        Collection(Zurich, Bern).With("""  "crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}}"""),
        Collection(Zurich, """{"geometry":{"coordinates":[7.4,46.9,540,2],"type":"point"},"properties":{" NAME ":"Bern"}}"""),
        Collection(Zurich, Feature("Point", "[\"7,4\",\"46.9\"]", "\"name\":\"B\\u0065rn\"")),
    ];

    [Theory, MemberData(nameof(Forms))]
    public void Every_form_of_a_file_gives_the_same_features(string text) =>
        Assert.Equal("Zürich (8.5, 47.4); Bern (7.4, 46.9)", Load(text, name: "no-extension").Summary());

    [Theory]
    [InlineData("utf-8", true), InlineData("utf-16", true), InlineData("utf-16", false), InlineData("utf-16BE", true),
        InlineData("utf-32", true)]
    public void Unicode_is_read_in_any_encoding(string encoding, bool marked)
    {
        var map = Load(Encode((marked ? "\uFEFF" : "") + Zurich, encoding), "map.json");

        Assert.Equal("Zürich", map.Only().Text);
        Assert.Empty(map.Catalog.Notes);
    }

    [Fact]
    public void Id_is_the_features_own_else_its_field_else_its_row()
    {
        var map = Load(
            Collection(Bern.With("\"id\":\"b7\""), Town("A", 7, 47, ",\"ID\":12"), Zurich, Bern.With("\"id\":9007199254740993")));

        Assert.Equal(
            [("b7", false), ("12", true), ("2", true), ("9007199254740993", true)], map.Scene.Features.Select(f => (f.Id, f.IdIsNumber)));
    }

    [Fact]
    public void Numbers_are_read_to_the_last_bit()
    {
        var random = new Random(1);
        var numbers = Enumerable.Range(0, 3000)
            .Select(_ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(9))).ToString($"F{random.Next(1, 12)}")).ToList();

        var map = Load(Collection(numbers.Select(number => Town("A", 0, 0, $",\"value\":{number}"))));

        Assert.Equal(numbers.Select(double.Parse), map.Scene.Features.Select(feature => (double)feature.Fields["VALUE"]));
    }

    [Fact]
    public void Fields_with_a_meaning_reach_the_feature_even_as_text()
    {
        var fields = ""","Priority":"7,5","importance":3,"pin_x":130,"pin_y":"260","pin_angle":15,"label_width":40,"label_height":12""";

        var feature = Load(Collection(Town("A", 120, 250, fields)).With("\"bbox\":[100,200,400,400]"), Pixels).Only();

        Assert.Equal((7.5, 3, new Pin(30, 60, 15), 40, 12),
            (feature.Priority, feature.Importance, feature.Pin, feature.LabelWidth, feature.LabelHeight));
    }

    [Fact]
    public void A_priority_that_is_no_number_is_noted_and_half_a_pin_is_refused()
    {
        Load(Town("A", 1, 1, ",\"priority\":\"high\"")).AssertNoted("priority is 'high'");
        Assert.Contains("feature 0: pin_x and pin_y", Refusal(() => Load(Town("A", 1, 1, ",\"pin_x\":1"))));
    }

    [Fact]
    public void A_collection_of_geometries_is_one_feature_of_its_highest_dimension()
    {
        var map = Load("""
            {"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[0,0]},
            {"type":"LineString","coordinates":[[0,0],[1,1]]}]}
            """);

        Assert.Equal(FeatureKind.Line, map.Only().Kind);
    }

    [Fact]
    public void Features_without_geometry_are_counted_and_named()
    {
        const string Atlantis = """{"type":"Feature","properties":{"name":"Atlantis"},"geometry":null}""";
        var map = Collection(Bern, Atlantis, Feature("Polygon", "[]"));

        Assert.Equal(3, Load(map).Catalog.CountFeatures());
        Assert.Equal(new SkippedFeature("map", "1", true, "Atlantis", "it has no geometry"), Skipped(map)[0]);
    }

    [Theory]
    [InlineData("{\"type\":\"FeatureCollection\",\n\"features\":[{\"type\":", "line 2", "cut off")]
    [InlineData("{\"type\":\"Point\",\n\n\"coordinates\":[1 2]}", "line 3, column 18", "not valid")]
    [InlineData("{\"type\":\"Point\",\"coordinates\":[1]}", "line 1", "two numbers")]
    [InlineData("{\"type\":\"Point\",\"coordinates\":[1,\"north\"]}", "line 1", "'north'")]
    [InlineData("{\"type\":\"Circle\",\"coordinates\":[1,2]}", "line 1", "'Circle'")]
    [InlineData("{\"type\":\"Polygon\",\"coordinates\":[1,2]}", "line 1", "nested")]
    [InlineData("{\"fontSize\":12}", "map.geojson", "no GeoJSON")]
    [InlineData("{\"type\":\"Point\",\"coordinates\":[1.2.3,2]}", "column 32", "'1.2.3'")]
    [InlineData("{\"type\":\"Point\",\"coordinates\":[1,2}}", "column 35", "']' is missing")]
    [InlineData("{\"properties\":{\"name\":\"a\\x\"}}", "column 23", "escape")]
    [InlineData(" \n", "map.geojson", "empty")]
    [InlineData("{\"type\":\"Point\",\"coordinates\":[35.7,139.7]}", "feature 0", "--swap-xy")]
    [InlineData("{\"type\":\"Point\",\"coordinates\":[500000,5300000]}", "feature 0", "--crs")]
    [InlineData("{\"type\":\"LineString\",\"coordinates\":[[0,0],[1e18,1]]}", "feature 0", "too far out")]
    public void A_fault_is_named_with_its_file_place_and_cause(string text, string place, string cause)
    {
        var message = Refusal(() => Load(text));

        Assert.StartsWith("map.geojson", message);
        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Swapped_axes_are_turned_on_request() =>
        Assert.Equal("Tokyo (139.7, 35.7)", Load(Town("Tokyo", 35.7, 139.7), new() { SwapXY = true }).Summary());

    [Theory]
    [InlineData("\"NAME\":\"x\",\"label\":\"y\"", "NAME")]
    [InlineData("\"label\":\"x\",\"state_name\":\"y\"", "label")]
    [InlineData("\"TIPO\":\"y\",\"NM_BAIR\":\"x\"", "NM_BAIR")]
    [InlineData("\"code\":\"12\",\"Track\":\"x\"", "Track")]
    public void An_evident_field_stands_in_for_the_name(string properties, string field)
    {
        var map = Load(Feature("Point", "[1,1]", properties));

        Assert.Equal(("x", field), (map.Only().Text, map.Catalog.Layers[0].TextField));
    }

    [Fact]
    public void Several_possible_text_fields_are_settled_by_the_user()
    {
        var text = Feature("Point", "[1,1]", "\"city\":\"Bonn\",\"river\":\"Rhine\"");

        Assert.Contains("city, river. Choose one with --text", Refusal(() => Load(text)));
        Assert.Contains("The fields are: city, river", Refusal(() => Load(text, new() { Text = "town" })));
        Assert.Equal("Rhine", Load(text, new() { Text = "RIVER" }).Only().Text);
        Assert.Null(Load(text, new() { TextIsOptional = true }).Only().Text);
    }

    [Theory]
    [InlineData("places", "\"featurecla\":\"Admin-0 capital\"", "place/capital")]
    [InlineData("export", "\"amenity\":\"cafe\"", "amenity/cafe")]
    [InlineData("big_cities", "\"size\":3", "place/city")]
    [InlineData("wells", "\"class\":\"Well\",\"type\":\"Dry\"", "well/dry")]
    public void Class_and_type_come_from_evident_fields_or_the_layer(string layer, string field, string sort)
    {
        var feature = Load(Town("A", 1, 1, $",{field}"), name: $"{layer}.geojson").Only();

        Assert.Equal(sort, $"{feature.Class}/{feature.Type}");
    }

    [Fact]
    public void A_stream_that_cannot_seek_is_read_under_its_name()
    {
        var packed = BinaryFiles.Gzip(Encoding.UTF8.GetBytes(Collection(Enumerable.Repeat(Bern, 5000))));
        var body = new InputFile("uploads/a/towns.geojson", () =>
            new System.IO.Compression.GZipStream(new MemoryStream(packed), System.IO.Compression.CompressionMode.Decompress));

        var map = Load(null, body);

        Assert.Equal((5000, "towns"), (map.Catalog.CountFeatures(), map.Catalog.Layers[0].Name));
    }
}
