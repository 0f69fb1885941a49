using System.Globalization;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace MapLabel.Package.Tests;

public sealed class LabelerTests
{
    private static readonly LabelFeature Town = Shape("Ashford", "POINT(200 150)");

    [Fact]
    public void Every_name_is_labelled_or_has_a_reason_and_leads_back_to_its_feature()
    {
        LabelFeature[] features =
        [
            Town, Shape("Far", "POINT(900 900)"), Shape("Empty", "POLYGON EMPTY"), Shape("Dot", "LINESTRING(5 5,5 5)"),
            Shape(null, "POINT(20 20)"), Shape(" ", "POINT EMPTY"), Shape("ঢাকা", "POINT(300 50)"),
        ];

        var result = Labeler.Place(features, 400, 300);

        Assert.Same(Town, Assert.Single(result.Labels).Feature);
        Assert.Equal(
            ["Dot no-geometry", "Empty no-geometry", "Far outside-frame", "ঢাকা missing-glyph"],
            result.Omissions.Select(omission => $"{omission.Feature.Text} {omission.Reason}").Order());
    }

    [Fact]
    public void An_invalid_area_is_repaired_in_a_copy()
    {
        var bowTie = Shape("Bay", "POLYGON Z((0 0 1,400 300 1,400 300 1,400 0 1,0 300 1,0 0 1))");
        var before = bowTie.Geometry.Copy();

        var label = Labeler.Place([bowTie], 400, 300).Labels[0];

        var wings = Shape(null, "MULTIPOLYGON(((0 0,200 150,0 300,0 0)),((400 0,400 300,200 150,400 0)))");
        Assert.True(wings.Geometry.Contains(label.Footprint));
        Assert.True(before.EqualsExact(bowTie.Geometry));
    }

    [Fact]
    public void A_given_font_sets_the_footprint()
    {
        var file = File.ReadAllBytes(Checkout.PathOf("engine/Text/Fonts/NotoSans-SemiBold.ttf"));
        var fonts = new Dictionary<string, byte[]> { ["Heavy"] = file };
        double Width(string style) =>
            Labeler.Place([Town], 400, 300, new() { Style = style, Fonts = fonts }).Labels[0].Footprint.EnvelopeInternal.Width;

        Assert.Equal(Width("""{ "bold": true }"""), Width("""{ "font": "heavy" }"""), 1e-9);
        Assert.True(Width("""{ "font": "Heavy" }""") > Width(null));
    }

    [Fact]
    public void Numbers_of_any_type_reach_rules_and_templates_whatever_the_callers_culture()
    {
        var fields = new Dictionary<string, object> { ["ELE"] = 0.1f, ["rank"] = 2, ["ref"] = 12345678901234567, ["none"] = null };
        var style = """{ "text": "{ele} {ref}", "rules": [{ "where": { "rank": 2 }, "fontSize": 9 }] }""";
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;

        var label = Labeler.Place([new(Town.Geometry, null) { Fields = fields }], 400, 300, new() { Style = style }).Labels[0];

        Assert.Equal(("0.1 12345678901234567", 9), (Assert.Single(label.Lines), label.FontSize));
        Assert.Same(commas, CultureInfo.CurrentCulture);
    }

    [Fact]
    public void Zoom_brings_a_styles_minZoom_into_play()
    {
        LabelResult At(double zoom) => Labeler.Place([Town], 400, 300, new() { Style = """{ "minZoom": 10 }""", Zoom = zoom });

        Assert.Equal("below-min-zoom", Assert.Single(At(9).Omissions).Reason);
        Assert.Single(At(10).Labels);
    }

    [Theory]
    [InlineData("""{ "fontsise": 3 }""", "Did you mean 'fontSize'?")]
    [InlineData("{ font }", "Style: line 1")]
    [InlineData("""{ "font": "fonts/a.ttf" }""", "names a file")]
    [InlineData("""{ "font": "Garamond" }""", "Add its file to Fonts")]
    [InlineData("""{ "text": "{nmae}" }""", "'nmae'")]
    public void A_bad_style_is_refused_with_its_cause(string style, string cause)
    {
        var crowd = Enumerable.Range(0, 5000).Select(index => new LabelFeature(new Point(index, 10), $"Town {index}"));

        var refusal = Assert.Throws<ArgumentException>(
            "options", () => Labeler.Place(crowd, 5000, 300, new() { Style = style, Threads = 2 }));

        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        static string Refusal(LabelFeature bad) =>
            Assert.Throws<ArgumentException>("features", () => Labeler.Place([Town, bad], 9, 9)).Message;
        static LabelResult WithFont(string name, byte[] file) =>
            Labeler.Place([], 9, 9, new() { Fonts = new Dictionary<string, byte[]> { [name] = file } });

        Assert.Throws<ArgumentNullException>("features", () => Labeler.Place(null, 9, 9));
        Assert.Throws<ArgumentNullException>("geometry", () => new LabelFeature(null, "A"));
        Assert.Throws<ArgumentOutOfRangeException>("width", () => Labeler.Place([], double.NaN, 9));
        Assert.Throws<ArgumentOutOfRangeException>("height", () => Labeler.Place([], 9, 0));
        Assert.Throws<ArgumentOutOfRangeException>("Priority", () => new LabelFeature(Town.Geometry, "A") { Priority = 11 });
        Assert.Throws<ArgumentOutOfRangeException>("Threads", () => new LabelOptions { Threads = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("Effort", () => new LabelOptions { Effort = (LabelEffort)7 });
        Assert.All([null, [], [1, 2, 3]], (byte[] file) => Assert.Throws<ArgumentException>("options", () => WithFont("A", file)));
        Assert.StartsWith("Feature 1: it is null", Refusal(null));
        Assert.Contains("coordinate", Refusal(new(new Point(1, double.PositiveInfinity), "A")));
        Assert.Contains("Pin", Refusal(new(Town.Geometry, "A") { Pin = new(double.NaN, 0) }));
        Assert.Contains("1000 characters", Refusal(new(Town.Geometry, new string('a', 1001))));
        var dated = new Dictionary<string, object> { ["day"] = DateTime.Now };
        Assert.Contains("'day' is a DateTime", Refusal(new(Town.Geometry, "A") { Fields = dated }));
    }

    [Fact]
    public void An_empty_map_has_an_empty_result() => Assert.Empty(Labeler.Place([], 1, 1).Labels);

    [Fact]
    public void A_canceled_call_throws() =>
        Assert.ThrowsAny<OperationCanceledException>(() => Labeler.Place([Town], 400, 300, null, new CancellationToken(canceled: true)));

    private static LabelFeature Shape(string text, string wkt) => new(new WKTReader().Read(wkt), text);
}
