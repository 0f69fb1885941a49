using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Labeling;

/// <summary>Which names the built-in guidelines leave out, and what the user is told of them.</summary>
public sealed class MissingNameTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_map_of_a_continent_names_a_remote_town_and_not_a_ghost_town()
    {
        var table = folder.Write("north.csv", """
            name,lon,lat,pop_max,scalerank
            Remote,88,69,160000,4
            Ghost,100,70,0,4
            Lesser,95,64,160000,7
            """);
        var coast = Write("coast.geojson", Feature("LineString", "[[80,73],[110,75]]", name: "", "\"source\":1"));

        using var sheet = await LabelAsync(table, coast, "--zoom", "4");

        Assert.Equal(["Remote"], sheet.Texts);
    }

    [Fact]
    public async Task Features_in_the_margin_of_the_paper_are_outside_the_frame_and_get_no_note()
    {
        var map = Write(
            "map.geojson",
            Feature("Point", "[10,0]", "Inside", "\"population\":900"),
            Feature("Point", "[10.2,0]", "Near", "\"population\":900"),
            Feature("Point", "[10,0.4]", "City", "\"population\":2000000"),
            Feature("LineString", "[[9.5,0.3],[10.5,0.3]]", "River", "\"waterway\":\"river\""),
            Feature("Polygon", "[[[10,-0.4],[10.3,-0.4],[10.3,-0.3],[10,-0.4]]]", "Lake", "\"natural\":\"water\""));

        using var sheet = await LabelAsync(map, "--bbox", "9,-0.2,11,0.2", "--paper", "A4");

        Assert.Equal(["Inside", "Near"], sheet.Texts);
        Assert.All(["City", "River", "Lake"], name => Assert.Equal("outside-frame", ReasonFor(sheet, name)));
        Assert.Empty(sheet.Notes);
    }

    [Theory, InlineData("Rhine", false), InlineData("Canal", true)]
    public async Task A_riverbank_is_missed_only_if_no_line_bears_its_name(string lineName, bool isMissed)
    {
        var map = Write(
            "map.geojson",
            Feature("Polygon", "[[[10,0],[10.1,0],[10.1,0.0001],[10,0.0001],[10,0]]]", "Rhine", "\"priority\":8"),
            Feature("LineString", "[[10,0],[10.1,0]]", lineName, "\"priority\":5"),
            Feature("Point", "[10,0.03]", "Mill", "\"priority\":5"));

        using var sheet = await LabelAsync(map, "--zoom", "12", "--style", """{"fitting": []}""");

        Assert.Equal("area-too-small", ReasonFor(sheet, "Rhine"));
        Assert.Equal(isMissed, sheet.Notes.Any(note => note.Contains("has no label: Rhine")));
    }

    [Fact]
    public async Task A_district_steps_aside_diagonally_when_its_other_positions_are_taken()
    {
        var districts = Write("districts.geojson", Feature("Point", "[10,0]", "Old Town", "\"place\":\"suburb\""));
        var square = Write(
            "square.geojson",
            Feature("Polygon", "[[[9.99,-0.01],[10.01,-0.01],[10.01,0],[10,0],[10,0.01],[9.99,0.01],[9.99,-0.01]]]",
                name: "", "\"use\":\"legend\""));
        const string Style = """{"rules": [{"layer": "square", "keepOut": true}]}""";

        using var sheet = await LabelAsync(districts, square, "--zoom", "15", "--style", Style);

        Assert.Equal("TR", (string)Assert.Single(sheet.Labels)["position"]);
    }

    [Theory]
    [InlineData("places", "", true)]
    [InlineData("sites", "", false)]
    [InlineData("places", """, {"layer": "places", "symbolYields": false}""", false)]
    public async Task Unranked_points_yield_only_as_settlements(string layer, string rule, bool yields)
    {
        var points = folder.Write($"{layer}.csv", "name,lon,lat\nMine,10.03,0\n");
        var great = folder.Write("great.csv", "name,lon,lat,priority\nMetropolis,10,0,9\n");
        var style = $$"""{"rules": [{"layer": "great", "positions": ["R"], "fitting": []}{{rule}}]}""";

        using var sheet = await LabelAsync(points, great, "--zoom", "10", "--style", style);

        Assert.Equal(yields, ReasonFor(sheet, "Mine") == "symbol-yields");
    }

    [Theory, InlineData("11", false), InlineData("12", true)]
    public async Task From_zoom_12_the_name_of_a_town_stands_on_its_place(string zoom, bool isCentred)
    {
        var map = Write("map.geojson", Feature("Point", "[10,0]", "Town", "\"place\":\"town\""));

        using var sheet = await LabelAsync(map, "--zoom", zoom);

        Assert.Equal(isCentred, (string)sheet["Town"]["position"] == "C");
    }

    private static string ReasonFor(Sheet sheet, string name)
    {
        var omission = sheet.Report["omissions"].AsArray().SingleOrDefault(each => (string)each["text"] == name);
        return (string)omission?["reason"];
    }

    private static string Feature(string type, string coordinates, string name, string fields) => $$"""
        { "type": "Feature", "properties": { "name": "{{name}}", {{fields}} },
          "geometry": { "type": "{{type}}", "coordinates": {{coordinates}} } }
        """;

    private string Write(string file, params string[] features) =>
        folder.Write(file, $$"""{ "type": "FeatureCollection", "features": [{{string.Join(',', features)}}] }""");

    private Task<Sheet> LabelAsync(params string[] words) =>
        Sheet.OfAsync(folder.Path, [.. words, "--formats", "geojson"]);
}
