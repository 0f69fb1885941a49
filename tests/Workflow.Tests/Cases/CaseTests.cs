using System.Xml.Linq;
using MapLabel.Workflow.Tests.Support;
using NetTopologySuite.Geometries;
using SkiaSharp;

namespace MapLabel.Workflow.Tests.Cases;

/// <summary>Faults that users of label engines have reported, each with its right result.</summary>
public sealed class CaseTests
{
    private static readonly SKColor Water = new(0xc6, 0xde, 0xec);

    [Fact]
    public async Task An_angle_field_turns_a_label_beside_its_point()
    {
        using var sheet = await InPixelsAsync("angle-field", "points.geojson");

        Assert.Equal(30, (double)sheet["Dip"]["angle"]);
        Assert.InRange(Sheet.PlaceOf(sheet["Dip"]).Distance(new Coordinate(50, 50)), 8, 25);
    }

    [Fact]
    public async Task An_archipelago_is_drawn_and_named_across_its_middle()
    {
        using var sheet = await InPixelsAsync("archipelago", "islands.geojson");
        using var png = sheet.Png();

        Assert.True(Sheet.PlaceOf(sheet["Coral Islands"]).Distance(new Coordinate(170, 118)) < 40);
        Assert.Null(sheet["Coral Islands"]["leader"]);
        Assert.NotEqual(png.GetPixel(5, 5), png.GetPixel(50, 250 - 67));
    }

    [Fact]
    public async Task A_plain_area_hides_no_water()
    {
        using var sheet = await InPixelsAsync("area-hides-water", "study.geojson", "lakes.geojson", "rivers.geojson");
        using var png = sheet.Png();

        Assert.Equal([Water, Water], new[] { png.GetPixel(160, 110), png.GetPixel(300, 73) });
    }

    [Fact]
    public async Task Capitals_follow_each_language()
    {
        using var sheet = await InPixelsAsync("capitals", "districts.geojson");

        Assert.Equivalent("KADIKÖY WEISSENSEE ΚΥΨΕΛΗ ΤΑΫΓΕΤΟΣ İZMİR".Split(' '), sheet.Labels.SelectMany(Sheet.LinesOf), strict: true);
    }

    [Theory, InlineData("{}"), InlineData("""{"contour": false, "orientation": "forward"}""")]
    public async Task Contour_numbers_face_the_summit(string style)
    {
        using var sheet = await InPixelsAsync("contours-uphill", "contours.geojson", "--text", "ele", "--style", style);

        Assert.True(sheet.Labels.Count >= 4);
        Assert.All(sheet.Labels, label =>
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians((double)label["angle"]));
            Assert.True(-sin * (200 - (double)label["x"]) + cos * (200 - (double)label["y"]) > 100);
        });
    }

    [Fact]
    public async Task Live_text_is_one_visible_text_on_a_path()
    {
        using var sheet = await InPixelsAsync("editable-svg-text", "rivers.geojson", "--live-text");

        XNamespace svg = "http://www.w3.org/2000/svg";
        var text = Assert.Single(XDocument.Parse(sheet.Text("map.svg")).Descendants(svg + "text"));
        Assert.Equal("Silver Meadow Brook", text.Element(svg + "textPath").Value);
        Assert.Null(text.Attribute("fill-opacity"));
    }

    [Fact]
    public async Task A_name_can_be_set_without_what_no_font_has()
    {
        // No font has a code point that Unicode has not assigned, whatever the machine.
        const string Style = """{"text": "{name} \u0378", "missingGlyphs": "drop-characters"}""";
        using var sheet = await InPixelsAsync("emoji-in-name", "places.geojson", "--style", Style);

        Assert.StartsWith("Llama Farm", string.Join(' ', Sheet.LinesOf(Assert.Single(sheet.Labels))));
        Assert.Contains("set without some characters", Assert.Single(sheet.Notes));
    }

    [Theory, InlineData("builtin"), InlineData("none")]
    public async Task Equal_house_numbers_are_all_labelled(string guidelines)
    {
        string[] rules = guidelines == "none" ? ["--guidelines", "none"] : [];
        using var sheet = await InPixelsAsync("equal-numbers", ["addresses.geojson", "--text", "housenumber", .. rules]);

        Assert.Equal(12, sheet.Labels.Count);
    }

    [Fact]
    public async Task A_layer_that_the_style_names_gets_no_note()
    {
        using var sheet = await InPixelsAsync("false-note", "peaks.geojson", "--style", "style.json");

        Assert.Equal(["1353.9216 m", "812.46 m"], sheet.Texts);
        Assert.Empty(sheet.Notes);
    }

    [Fact]
    public async Task No_label_meets_a_keep_out_area()
    {
        const string Style = """{"rules": [{"layer": "legend", "keepOut": true, "text": false}]}""";
        using var sheet = await InPixelsAsync("keep-out", "towns.geojson", "rivers.geojson", "legend.geojson", "--style", Style);

        Assert.Equal(3, sheet.Labels.Count);
        Assert.DoesNotContain(sheet.Features, label => Sheet.BoundsOf(label).Intersects(new Envelope(200, 390, 20, 180)));
    }

    [Fact]
    public async Task A_limit_keeps_the_highest_labels()
    {
        using var sheet = await InPixelsAsync("label-limit", "towns.geojson", "--style", """{"maxLabels": 2}""", "--tile-size", "64");

        Assert.Equal(["Brill", "Deal"], sheet.Texts);
        Assert.Equal(3, (int)sheet.Report["reasons"]["over-limit"]["count"]);
    }

    [Fact]
    public async Task A_template_breaks_its_line()
    {
        using var sheet = await InPixelsAsync("line-break", "peaks.geojson", "--style", "style.json");

        Assert.Equal(["Grey Horn", "2962 m"], Sheet.LinesOf(Assert.Single(sheet.Labels)));
    }

    [Fact]
    public async Task Points_that_show_as_one_dot_are_all_labelled()
    {
        using var sheet = await InPixelsAsync("nearly-coincident", "points.geojson");

        Assert.Equal(4, sheet.Labels.Count);
        Assert.Empty(sheet.Report["overlaps"].AsArray());
    }

    [Fact]
    public async Task A_template_rounds_numbers()
    {
        using var sheet = await InPixelsAsync("number-format", "peaks.geojson", "--style", """{"text": "{ele:0} m"}""");

        Assert.Equal(["1354 m", "812 m"], sheet.Texts);
    }

    [Theory, InlineData("--text", "addr:housenumber"), InlineData("--style", """{"text": ["name", "addr:housenumber"]}""")]
    public async Task Address_nodes_are_labelled(string option, string value)
    {
        using var sheet = await OfAsync("osm-address-nodes", "street.osm", "--zoom", "18", option, value);

        Assert.Equal(["n1 1", "n2 3", "n3 5", "w1 2"], sheet.Labels.Select(label => $"{label["feature_id"]} {label["text"]}").Order());
    }

    [Fact]
    public async Task A_polar_map_takes_a_table_in_degrees()
    {
        using var sheet = await OfAsync(
            "polar-with-degrees", "land.geojson", "stations.csv", "--width", "600", "--projection", "EPSG:3031");

        Assert.Equal(["Bay Camp", "East Camp", "Ice Sheet", "Pole Station"], sheet.Texts);
        Assert.InRange((double)sheet["Pole Station"]["y"], -90, -85);
    }

    [Fact]
    public async Task Resolution_changes_the_picture_alone()
    {
        using var screen = await OfAsync("print-resolution", "towns.csv", "--scale", "300000");
        using var print = await OfAsync("print-resolution", "towns.csv", "--scale", "300000", "--dpi", "300");
        using SKBitmap small = screen.Png(), large = print.Png();

        Assert.Equal((3.125 * small.Width, 3.125 * small.Height), (large.Width, large.Height));
        Assert.Equal(screen.Text("labels.geojson"), print.Text("labels.geojson"));
    }

    [Fact]
    public async Task A_road_has_its_number_level_in_a_shield_beside_its_name()
    {
        using var numbers = await InPixelsAsync("road-numbers", "roads.geojson", "--text", "ref");
        using var both = await InPixelsAsync("road-numbers", "roads.geojson");

        Assert.Equal(["6", "A 7", "I 94\nUS 83"], numbers.Texts);
        Assert.Equal(["6", "A 7", "I 94\nUS 83", "Prairie Highway"], both.Texts);
        Assert.All(numbers.Labels, label => Assert.Equal((0, "shield"), ((double)label["angle"], (string)label["role"])));
        Assert.Equal(0, new LineSegment(60, 20, 80, 380).Distance(Sheet.PlaceOf(both["A 7"])), 0.01);
        Assert.Equal((3, 3, 4), ((int)both.Report["features"], (int)both.Report["placed"], (int)both.Report["labels"]));
    }

    [Fact]
    public async Task A_shapefile_s_dates_read_as_dates()
    {
        using var sheet = await OfAsync("shapefile-date", "wells.shp", "--text", "surveyed", "--zoom", "9");

        Assert.Equal(["1999-12-31", "2021-03-04"], sheet.Texts);
    }

    [Fact]
    public async Task A_side_can_follow_the_line_s_direction()
    {
        using var sheet = await InPixelsAsync("side-by-direction", "flows.geojson", "--style", """{"lineSides": ["left"]}""");

        Assert.True((double)sheet["20"]["y"] > 100 && (double)sheet["21"]["y"] < 100);
    }

    [Fact]
    public async Task Touching_areas_of_one_name_can_share_a_label()
    {
        using var sheet = await InPixelsAsync("touching-areas", "wards.geojson", "--style", """{"mergeAreas": true}""");

        Assert.True(Sheet.PlaceOf(sheet["Northfield"]).Distance(new Coordinate(170, 170)) < 40);
        Assert.True(Sheet.PlaceOf(sheet["Eastbrook"]).Distance(new Coordinate(395, 170)) < 40);
        Assert.Equal(4, (int)sheet.Report["reasons"]["merged"]["count"]);
    }

    /// <summary>
    /// Live text in a PDF holds the glyphs from left to right, and a mirrored bracket stands for the character that was typed.
    /// </summary>
    [Fact]
    public async Task Wrapped_lines_keep_the_direction_of_their_name()
    {
        using var sheet = await InPixelsAsync(
            "wrapped-right-to-left", "places.geojson", "--style", "style.json", "--live-text", "--formats", "pdf");
        using var pdf = UglyToad.PdfPig.PdfDocument.Open(Path.Combine(sheet.Folder, "map.pdf"));

        var lines = pdf.GetPage(1).Letters.GroupBy(letter => (letter.StartBaseLine.X > 150, Math.Round(letter.StartBaseLine.Y)))
            .Select(line => string.Concat(line.OrderBy(letter => letter.StartBaseLine.X).Select(letter => letter.Value)))
            .ToList();
        Assert.Contains(lines, line => line.EndsWith("Resort", StringComparison.Ordinal) && line[0] is '(' or ')');
        Assert.Contains(lines, line => line.Contains("Ort Tech") && line[0] == '7');
    }

    private static Task<Sheet> OfAsync(string name, params string[] words) =>
        Sheet.OfAsync(Path.Combine(MapLabelTool.Repository, "tests/Workflow.Tests/Cases/Inputs", name), words);

    private static Task<Sheet> InPixelsAsync(string name, params string[] words) => OfAsync(name, [.. words, "--crs", "pixels"]);
}
