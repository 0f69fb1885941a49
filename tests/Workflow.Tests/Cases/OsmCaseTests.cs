using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Cases;

/// <summary>OpenStreetMap data from the file to the labels and the report.</summary>
public sealed class OsmCaseTests
{
    private const string Corners = """
        <node id="1" lon="10" lat="50"/><node id="2" lon="10.04" lat="50"/>
        <node id="3" lon="10.04" lat="50.02"/><node id="4" lon="10" lat="50.02"/>
        """;

    [Fact]
    public async Task Every_name_is_labelled_or_reported_once_and_the_terminal_hears_of_none()
    {
        string[] named =
        [
            Node(10, 10.01, 50.01, "place=town", "name=Eastby"),
            Node(11, 10.02, 50.005, "amenity=bench", "name=Bench"),
            Node(12, 10.03, 50.015, "highway=bus_stop", "name=Market"),
            Node(13, 10.0301, 50.015, "highway=bus_stop", "name=Market"),
            Way(20, [1, 2], "railway=rail", "name=Main Line"),
            Way(21, [4, 3], "natural=valley", "name=Long Dale"),
            Way(22, [1, 2, 3, 4, 1], "boundary=administrative", "admin_level=8", "name=Eastby"),
            Way(23, [98, 99], "highway=primary", "name=Far Road"),
            $"<relation id='30'><member type='way' ref='20'/>{Tags("type=route", "route=train", "name=Express")}</relation>",
        ];

        using var sheet = await LabelAsync([Corners, .. named], "--zoom", "14");

        var reported = sheet.Report["omissions"].AsArray().Concat(sheet.Report["skippedFeatures"].AsArray()).ToList();
        Assert.Equal(
            ["n10", "n11", "n12", "n13", "r30", "w20", "w21", "w22", "w23"],
            reported.Concat(sheet.Labels).Select(entry => (string)entry["feature_id"]).Order());
        Assert.All(reported, entry => Assert.NotNull(entry["text"]));
        Assert.Equal(["Eastby", "Long Dale"], sheet.Texts);
        Assert.Equal(named.Length, (int)sheet.Report["features"]);
        Assert.Equal(named.Length, Count("placed") + Count("unplaced") + Count("skipped"));
        Assert.Empty(sheet.Notes);

        int Count(string key) => (int)sheet.Report[key];
    }

    [Theory]
    [InlineData("\"village\"", "Hofstatt Riet"), InlineData("\"capital\"", "Hofstatt"), InlineData("\"city\"", "")]
    [InlineData("""{"not": "village"}""", ""), InlineData("""{"not": "capital"}""", "Riet")]
    public async Task A_rule_finds_a_capital_by_either_of_its_types(string type, string found)
    {
        string[] villages =
        [
            Node(1, 9.52, 47.14, "place=village", "capital=yes", "name=Hofstatt"),
            Node(2, 9.55, 47.17, "place=village", "name=Riet"),
        ];
        var style = $$"""{"rules": [{"type": {{type}}, "color": "#cc0000"}]}""";

        using var sheet = await LabelAsync(villages, "--zoom", "13", "--style", style);

        var red = sheet.Labels.Where(label => (string)label["color"] == "#cc0000");
        Assert.Equal(found, string.Join(' ', red.Select(label => (string)label["text"]).Order()));
    }

    [Fact]
    public async Task Carriageways_that_list_their_numbers_in_different_orders_share_a_shield()
    {
        string[] motorway =
        [
            Corners, Node(5, 10.04, 50.0003), Node(6, 10, 50.0003),
            Way(1, [1, 2], "highway=motorway", "ref=A10;E45;A9"),
            Way(2, [5, 6], "highway=motorway", "ref=E45; A9; A10"),
        ];

        using var sheet = await LabelAsync(motorway, "--zoom", "14");

        Assert.Equal(["A9", "A10", "E45"], Sheet.LinesOf(Assert.Single(sheet.Labels)));
    }

    [Fact]
    public async Task A_bay_that_is_mapped_as_a_line_is_named_and_not_drawn()
    {
        using var sheet = await LabelAsync([Corners, Way(1, [1, 2], "natural=bay", "name=Long Fjord")], "--zoom", "14");
        using var png = sheet.Png();

        Assert.Equal(50, Sheet.PlaceOf(sheet["Long Fjord"]).Y, 0.0002);
        var besideTheName = Enumerable.Range(png.Height / 2 - 3, 7).Select(y => png.GetPixel(png.Width / 4, y));
        Assert.All(besideTheName, pixel => Assert.Equal(png.GetPixel(0, 0), pixel));
    }

    private static string Tags(params string[] tags) =>
        string.Concat(tags.Select(tag => tag.Split('=')).Select(tag => $"<tag k='{tag[0]}' v='{tag[1]}'/>"));

    private static string Node(int id, double longitude, double latitude, params string[] tags) =>
        $"<node id='{id}' lon='{longitude}' lat='{latitude}'>{Tags(tags)}</node>";

    private static string Way(int id, int[] nodes, params string[] tags) =>
        $"<way id='{id}'>{string.Concat(nodes.Select(node => $"<nd ref='{node}'/>"))}{Tags(tags)}</way>";

    private static async Task<Sheet> LabelAsync(string[] elements, params string[] options)
    {
        using var folder = new TempFolder();
        var file = folder.Write("map.osm", $"<osm>{string.Concat(elements)}</osm>");
        return await Sheet.OfAsync(Path.GetDirectoryName(file), [file, .. options]);
    }
}
