using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Reading;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class RevisionTests
{
    private static readonly string[] Towns =
        [Town("Ash", 100, 100), Town("Elm", 200, 100), Town("Elm", 260, 100), Town("Oak", 400, 100), Town("Yew", 500, 100)];

    private static InputFile Sheet(IEnumerable<string> towns) => Text("towns.json", Collection(towns).With("\"bbox\":[50,0,900,200]"));

    private static LoadedMap Pinned(string pins, IEnumerable<string> towns = null) =>
        MapLoader.Load([Sheet(towns ?? Towns)], Pixels, default, Text("pins.json", pins));

    private static string Label(int id, string text, double x, double y = 110, string more = "") =>
        Feature("Polygon", "[]",
            $"\"feature_id\":{id},\"layer\":\"towns\",\"text\":\"{text}\",\"x\":{x},\"y\":{y},\"angle\":0,\"font_size\":12{more}");

    private static LoadedMap Rerun(params IEnumerable<string> towns) => MapLoader.Load([Sheet(towns)], Pixels, default, previous: new(
        Text("labels.geojson", Collection(Label(0, "Ash", 110, more: ",\"fitting\":[\"wrap\",\"shrink\"],\"lines\":[\"A\",\"sh\"]"),
            Label(1, "Elm", 210), Label(2, "Elm", 270), Label(4, "Yew", 510))),
        Text("report.json", """{"formatVersion":1,"omissions":[{"feature_id":3,"layer":"towns","text":"Oak"}]}""")));

    private static string EarlierColumns(LoadedMap map) =>
        string.Join(' ', map.Scene.Features.Select(feature =>
            feature.Earlier is null ? "new" : feature.Earlier is [var label] ? $"{label.X + 50}" : "none"));

    [Fact]
    public void Pins_and_hidden_labels_reach_their_features_and_strangers_are_noted()
    {
        var map = Pinned("""
            {"formatVersion":1,"pins":[{"layer":"towns","feature_id":"0","x":120,"y":130,"angle":10}],
            "hidden":[{"feature_id":3},{"feature_id":77}]}
            """);

        Assert.Equal(new Pin(70, 130, 10) { SeeksSetting = true }, map.Named("Ash").Pin);
        Assert.Equal(["Oak"], map.Scene.Features.Where(feature => feature.Hidden).Select(feature => feature.Text));
        map.AssertNoted("77");
    }

    [Fact]
    public void A_pin_follows_its_text_when_the_rows_shift_and_never_falls_to_a_stranger()
    {
        var map = Pinned("""
            {"pins":[{"feature_id":3,"text":"Oak","x":410,"y":90},{"feature_id":0,"text":"Ash","x":150,"y":90},
            {"feature_id":1,"text":"Elm","x":195,"y":90}]}
            """, Towns.Skip(1));

        Assert.Equal([145, null, 360, null], map.Scene.Features.Select(feature => feature.Pin?.X));
        map.AssertNoted("Ash");
    }

    [Theory]
    [InlineData("""{"formatVersion":3}""", "Update MapLabel")]
    [InlineData("""{"pin":[]}""", "Did you mean 'pins'?")]
    [InlineData("""{"pins":[{"feature_id":0,"x":"left","y":1}]}""", "pins.json: pins[0]: \"x\" must be a number")]
    [InlineData("""{"corrections":[{"text":"Ash","x":1}]}""", "pins.json: corrections[0]: a new place needs both")]
    [InlineData("""{"corrections":[{"x":1,"y":1}]}""", "it needs a \"text\" or a \"feature_id\"")]
    [InlineData("""{"corrections":[{"text":"Ash","hiden":true}]}""", "Did you mean 'hidden'?")]
    [InlineData("""{"corrections":[{"text":"Ash","reword":" "}]}""", "\"reword\" must be a text")]
    [InlineData("""{"corrections":[{"text":"Ash","style":{"priority":9}}]}""", "a correction cannot set \"priority\"")]
    [InlineData("""{"corrections":[{"text":"Ash","style":{"color":7}}]}""", "corrections[0]: style: color: expected")]
    [InlineData("""{"corrections":[{"text":"Ash","style":{"font":"../a.ttf"}}]}""", "names a file")]
    [InlineData("""{"corrections":[{"text":"Ash","was":{"x":1,"y":1,"font_size":9,"curve":[[1]]}}]}""", "[along, up, degrees]")]
    [InlineData("""{"corrections":[{"text":"Ash","text":"Elm"}]}""", "the same key twice")]
    public void A_faulty_pins_file_is_refused(string pins, string words) => Assert.Contains(words, Refusal(() => Pinned(pins)));

    [Fact]
    public void A_point_keeps_its_correction_though_its_label_stands_on_a_line_of_its_name()
    {
        var street = Feature("LineString", "[[110,110],[160,110]]", "\"name\":\"Ash\"");

        var map = Pinned(
            """{"corrections":[{"feature_id":0,"text":"Ash","was":{"x":120,"y":110},"spot":[100,100]}]}""",
            [Towns[0], street]);

        var corrected = Assert.Single(map.Scene.Features, feature => feature.Corrections.Count > 0);
        Assert.Equal(FeatureKind.Point, corrected.Kind);
    }

    [Fact]
    public void Features_get_their_earlier_labels_and_the_omitted_get_none()
    {
        var map = Rerun([.. Towns, Town("Fir", 700, 100)]);

        Assert.Equal("110 210 270 none 510 new", EarlierColumns(map));
        Assert.Equal(new EarlierLabel(60, 110, 0, 12, Fitting.Wrap | Fitting.Shrink, 2), map.Named("Ash").Earlier[0]);
    }

    [Fact]
    public void Earlier_labels_survive_row_numbers_that_shift_even_onto_a_namesake()
    {
        Assert.Equal("210 270 none 510", EarlierColumns(Rerun(Towns.Skip(1))));
        Assert.Equal("110 270 none 510", EarlierColumns(Rerun(Towns[0], Towns[2], Towns[3], Towns[4])));
    }

    [Fact]
    public void The_earlier_scale_and_frame_are_kept_when_an_edge_feature_goes()
    {
        string[] towns = [Town("Ash", 5, 45), Town("Elm", 6, 46), Town("Oak", 9, 48)];
        var view = Load(Collection(towns)).View;
        var report = $$"""{"view":{{System.Text.Json.JsonSerializer.Serialize(view, System.Text.Json.JsonSerializerOptions.Web)}}}""";

        var map = MapLoader.Load(
            [Text("towns.json", Collection(towns[..2]))], new(), default, previous: new(Text("l", Collection()), Text("r", report)));

        Assert.Equal(view, map.View);
        Assert.NotEqual(view, Load(Collection(towns[..2])).View);
    }
}
