using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;
using static MapLabel.Workflow.Tests.Correcting.Countryside;

namespace MapLabel.Workflow.Tests.Correcting;

public sealed class CorrectionTests(CorrectionTests.FirstRun first) : IClassFixture<CorrectionTests.FirstRun>
{
    private const double Side = 1500;

    private static readonly JsonObject[] Features =
    [
        Town("Ash", 200, 1200), Town("Elm", 400, 1200), Town("Oak", 600, 1200), Town("Fir", 800, 1200),
        River("Danube River", 700, Side - 10), Road("High Road", "A1", 1300, Side),
        Region("Bosnia and Herzegovina", 100, 100, 110, 110), Region("Germany", 400, 100, 500, 400),
    ];

    private Sheet Before => first.Sheet;

    [Fact]
    public async Task One_of_a_lines_labels_is_moved_or_hidden_and_its_others_stay()
    {
        var (river, shield) = (Before.Named("Danube River"), Before.Named("A1")[0]);
        var pins = Corrections.File(
            Corrections.Of(river[0]).Moved(5, 40),
            Corrections.Of(river[1], "{'hidden': true}"),
            Corrections.Of(shield).Moved(30, 0));

        using var after = await FirstRun.LabelAsync(Features, "--pins", pins, "--previous", Before.Folder);

        Assert.Equal(3, river.Count);
        Assert.Equal("MultiPolygon", (string)river[0]["geometry"]["type"]);
        Corrections.AssertSameLettering(river[0], after.Corrected(0));
        Assert.Equal([PlaceOf(after.Corrected(0)), PlaceOf(river[2])], after.Named("Danube River").Select(PlaceOf));
        Assert.Equal("shield", (string)after.Corrected(2)["properties"]["role"]);
        Assert.Equal(Before.Named("A1").Count, after.Named("A1").Count);
        Assert.Equal(Before.Named("High Road").Select(PlaceOf), after.Named("High Road").Select(PlaceOf));
    }

    [Fact]
    public async Task A_hidden_label_of_a_line_is_the_same_one_in_every_revision()
    {
        var river = Before.Named("Danube River").ConvertAll(PlaceOf);
        var pins = $$"""
            {"corrections": [{"text": "Danube River", "spot": [{{river[0].X}}, {{river[0].Y}}], "hidden": true},
                             {"text": "High Road", "hidden": true}]}
            """;

        using var second = await FirstRun.LabelAsync(Features, "--pins", pins, "--previous", Before.Folder);
        using var third = await FirstRun.LabelAsync(Features, "--previous", second.Folder);

        Assert.All([second, third], sheet =>
        {
            Assert.Equal(river[1..], sheet.Named("Danube River").Select(PlaceOf));
            Assert.Empty(sheet.Named("High Road"));
        });
    }

    [Theory]
    [InlineData("--bbox 9,45,13,48 --zoom 6")]
    [InlineData("--paper A5")]
    public async Task A_frame_that_was_given_is_kept(string frame)
    {
        using var sheet = await Sheet.OfAsync(MapLabelTool.Repository, ["samples/countries.geojson", .. frame.Split(' ')]);
        using var revised = await Sheet.OfAsync(MapLabelTool.Repository, "samples/countries.geojson", "--previous", sheet.Folder);

        Assert.Equal($"{sheet.Report["view"]}", $"{revised.Report["view"]}");
        Assert.Equal(sheet.Labels.Select(Sheet.PlaceOf), revised.Labels.Select(Sheet.PlaceOf));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_released_pin_keeps_its_lettering_and_still_speaks_for_its_whole_line(bool hasPrevious)
    {
        JsonNode[] labels =
            [Before.Named("Bosnia and Herzegovina")[0], Before.Named("Germany")[0], Before.Named("Danube River")[1]];
        var pins = labels.Select(label => label["properties"]).Select(label => new JsonObject
        {
            ["feature_id"] = label["feature_id"].DeepClone(),
            ["x"] = (double)label["x"],
            ["y"] = (double)label["y"] + ((string)label["kind"] == "area" ? 6 : 0),
            ["angle"] = (double)label["angle"],
        });
        var file = new JsonObject { ["formatVersion"] = 1, ["pins"] = new JsonArray([.. pins]) }.ToJsonString();

        using var after = await FirstRun.LabelAsync(
            Features, ["--pins", file, .. hasPrevious ? ["--previous", Before.Folder] : (string[])[]]);

        Assert.True(
            Sheet.LinesOf(labels[0]["properties"]).Length > 1 && (double)labels[1]["properties"]["letter_spacing"] > 3);
        Assert.Equal("MultiPolygon", (string)labels[2]["geometry"]["type"]);
        Assert.All(labels, label => Corrections.AssertSameLettering(label,
            Assert.Single(after.Named((string)label["properties"]["text"]))));
    }

    [Fact]
    public async Task Corrections_outlast_new_data_or_are_reported_and_are_carried_to_the_next_run()
    {
        JsonObject Of(string town, double x) => Corrections.Of(Before.Named(town)[0],
            $"{{'spot': [{x}, 1200], 'style': {{'italic': true}}}}").Moved(0, -30);
        var pins = Corrections.File(Of("Ash", 200), Of("Elm", 400), Of("Oak", 600), Of("Fir", 800));

        // Ash is gone, so all rows shift. Elm has moved, and Oak has a new name.
        JsonObject[] edited = [Town("Elm", 420, 1250), Town("Old Oak", 600, 1200), .. Features[3..]];
        using var second = await FirstRun.LabelAsync(edited, "--pins", pins, "--previous", Before.Folder);
        using var third = await FirstRun.LabelAsync(Features, "--previous", second.Folder);

        Assert.Equal(["no-feature", "applied", "applied", "applied"], second.Statuses());
        Assert.Contains("corrections[0], of Ash, has no effect. No feature matches it.", second.Notes);
        Assert.Equal(0, PlaceOf(second.Corrected(1)).Distance(Shifted("Elm", 20, 20)), tolerance: 0.01);
        Assert.Equal(["Old Oak"], Sheet.LinesOf(second.Corrected(2)["properties"]));
        Assert.All(["Ash", "Elm", "Oak", "Fir"],
            town => Assert.Equal(0, Sheet.PlaceOf(third[town]).Distance(Shifted(town, 0, -30)), tolerance: 0.01));
    }

    [Fact]
    public async Task A_text_that_a_style_made_finds_its_feature_after_the_rows_were_numbered_again()
    {
        static JsonObject[] Numbered(params JsonObject[] rows) => [.. rows.Select((row, number) => new JsonObject
        {
            ["type"] = "Feature",
            ["id"] = $"{number}",
            ["properties"] = new JsonObject { ["line"] = row["properties"]["name"].DeepClone() },
            ["geometry"] = row["geometry"].DeepClone(),
        })];
        string[] style = ["--style", """{"text": "{line}"}"""];
        JsonObject[] rows =
        [
            Town("12", 200, 900), Region("Chile", 100, 100, 200, 200), Region("Brazil", 300, 100, 200, 200),
            Region("Bolivia", 500, 100, 200, 200), Town("12", 300, 900), Town("12", 400, 900),
        ];
        using var before = await FirstRun.LabelAsync(Numbered(rows), style);
        var pins = Corrections.File(
            Corrections.Of(before.Named("Brazil")[0]).Moved(0, 20),
            Corrections.Of(before.Named("Chile")[0], "{'hidden': true}"),
            Corrections.Of(before.Named("12")[0], "{'spot': [200, 900], 'hidden': true}"));

        using var after = await FirstRun.LabelAsync(
            Numbered(rows[1..]), [.. style, "--pins", pins, "--previous", before.Folder]);

        Assert.Equal(["applied", "applied", "no-feature"], after.Statuses());
        Assert.Equal("Brazil", (string)after.Corrected(0)["properties"]["text"]);
        Assert.Empty(after.Named("Chile"));
        Assert.Equal(Sheet.PlaceOf(before["Bolivia"]), Sheet.PlaceOf(after["Bolivia"]));
        Assert.Equal(before.Named("12")[1..].Select(PlaceOf), after.Named("12").Select(PlaceOf));
    }

    [Fact]
    public async Task A_larger_name_grows_away_from_its_dot_once_and_one_that_cannot_be_set_is_reported()
    {
        const string Pins = """
            {"formatVersion": 2, "corrections": [
              {"text": "Ash"}, {"text": "Elm", "reword": "Elm on\nthe Hill", "style": {"fontSize": "18pt"}},
              {"text": "Fir", "reword": "\ue123"}]}
            """;

        using var after = await FirstRun.LabelAsync(Features, "--pins", Pins, "--previous", Before.Folder);
        using var again = await FirstRun.LabelAsync(Features, "--previous", after.Folder);

        Assert.Equal(Sheet.PlaceOf(Before["Ash"]), PlaceOf(after.Corrected(0)));
        var dot = new Point(400, 1200);
        var gap = Corrections.Footprint(Before.Named("Elm")[0]).Distance(dot);
        Assert.Equal(gap, Corrections.Footprint(after.Corrected(1)).Distance(dot), tolerance: 0.01);
        Assert.Equal(["Elm on", "the Hill"], Sheet.LinesOf(after["Elm"]));
        Assert.Equal(["applied", "applied", "not-shown"], after.Statuses());
        Assert.Contains(
            after.Notes, note => note.Contains("of Fir, has no effect. No font has", StringComparison.Ordinal));
        Assert.All([0, 1], number => Assert.Equal(PlaceOf(after.Corrected(number)), PlaceOf(again.Corrected(number))));
    }

    [Fact]
    public async Task Two_rows_with_one_id_and_one_name_have_a_correction_each()
    {
        JsonObject[] twins = [Town("Twin", 200, 200), Town("Twin", 600, 200)];
        Array.ForEach(twins, twin => twin["id"] = 7);
        const string Pins = """
            {"corrections": [{"feature_id": 7, "text": "Twin", "spot": [200, 200], "hidden": true},
              {"feature_id": 7, "text": "Twin", "spot": [600, 200], "x": 600, "y": 180}, {"text": "Twin", "angle": 9}]}
            """;

        using var after = await FirstRun.LabelAsync(twins, "--pins", Pins);

        Assert.Equal(new Coordinate(600, 180), Sheet.PlaceOf(after["Twin"]));
        Assert.Equal(["applied", "applied", "no-feature"], after.Statuses());
    }

    [Fact]
    public async Task A_name_that_is_asked_for_where_no_position_is_allowed_stands_beside_its_dot()
    {
        var dot = new Point(Side - 2, 700);

        using var after = await FirstRun.LabelAsync(
            [Town("Edge", dot.X, dot.Y)],
            "--style", """{"positions": ["R"], "fitting": []}""", "--pins", """{"corrections": [{"text": "Edge"}]}""");

        Assert.InRange(Corrections.Footprint(after.Corrected(0)).Distance(dot), 2, 8);
    }

    private static Coordinate PlaceOf(JsonNode feature) => Sheet.PlaceOf(feature["properties"]);

    private Coordinate Shifted(string town, double right, double up) =>
        new((double)Before[town]["x"] + right, (double)Before[town]["y"] + up);

    public sealed class FirstRun : IAsyncLifetime
    {
        internal Sheet Sheet { get; private set; }

        public async ValueTask InitializeAsync() => Sheet = await LabelAsync(Features);

        public ValueTask DisposeAsync()
        {
            Sheet.Dispose();
            return default;
        }

        internal static async Task<Sheet> LabelAsync(JsonObject[] features, params string[] options)
        {
            using var folder = new TempFolder();
            var map = folder.Write("land.geojson", Collection(features, Side));
            return await Sheet.OfAsync(folder.Path, [map, "--crs", "pixels", "--formats", "geojson", .. options]);
        }
    }
}
