using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Tests.StyleSheets;

/// <summary>A label whose parts are in different type. Here a change to part N is written as &lt;N&gt;.</summary>
public class MixedTypeTests
{
    private const string NameAndNote =
        "['format', ['get', 'name'], {}, ' ', {}, ['get', 'note'], {'font-scale': 0.5, 'italic': true}]";

    [Theory]
    [InlineData("{'font-scale': 0.83, 'text-color': '#663301'}", "0.83||||#663301")]
    [InlineData("{'font-scale': ['/', ['get', 'note'], 1000]}", "1.25||||")]
    [InlineData("{'font-scale': ['get', 'note']}", "4||||")]
    [InlineData("{'text-font': ['literal', ['Noto Sans Italic', 'Other']]}", "1|Noto Sans|False|True|")]
    [InlineData("{'text-font': ['Noto Sans Bold'], 'italic': true}", "1|Noto Sans|True|True|")]
    [InlineData("{'text-font': 'Noto Sans Thai', 'bold': ['has', 'name']}", "1|Noto Sans Thai|True||")]
    [InlineData("{'text-font': ['get', 'name'], 'bold': false}", "1||False||")]
    public void A_part_takes_its_options(string options, string expected)
    {
        var peak = Styled(Text($"['format', 'Peak ', ['get', 'note'], {options}]"), Town("Serif", 1234.0));

        var part = Assert.Single(peak.Style.Parts);
        Assert.Equal(expected, $"{part.Scale}|{part.Font}|{part.Bold}|{part.Italic}|{part.Color}");
        Assert.Equal("Peak 1234", peak.Text);
    }

    [Theory]
    [InlineData("['format', 'a', {'font-size': 9}]", "[2]: 'font-size' is not an option. A part takes font-scale")]
    [InlineData("['format', 'a', {'font-scale': 9}]", "from 0.25 to 4")]
    [InlineData("['format', 'a', {'bold': 'yes'}]", "[2].bold: expected boolean")]
    [InlineData("['format', 'a', {'text-font': '../house.ttf'}]", "cannot name a file")]
    [InlineData("['format', 'a', {'vertical-align': 'top'}]", "share its baseline")]
    [InlineData("['format', ['image', 'peak'], {}]", "cannot hold an image")]
    public void A_mistake_is_named(string expression, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Resolver(Text(expression))).Message);

    [Fact]
    public void Sixteen_parts_may_have_options_and_no_more()
    {
        static string Parts(int count) => Text(
            $"['format'{string.Concat(Enumerable.Range(1, count).Select(n => $", 'x', {{'font-scale': 1.{n:00}}}"))}]");

        Assert.EndsWith("<15>x<16>x", Shown(Names.Marked(Styled(Parts(16), Town("", "")))));
        Assert.Contains("at most 16", Assert.Throws<InputException>(() => Resolver(Parts(17))).Message);
    }

    [Theory]
    [InlineData("['case', ['has', 'note'], FORMAT, ['get', 'name']]")]
    [InlineData("['match', ['get', 'name'], 'Rigi', FORMAT, 'other']")]
    [InlineData("['coalesce', ['get', 'missing'], FORMAT]")]
    public void Format_may_stand_in_a_choice(string choice) => Assert.Equal(
        "Rigi <1>1797", Shown(Names.Marked(Styled(Text(choice.Replace("FORMAT", NameAndNote)), Town("Rigi", 1797.0)))));

    [Fact]
    public void Features_whose_parts_look_alike_share_a_style_and_one_that_lacks_its_part_is_plain()
    {
        var styles = Resolver(Text(NameAndNote));

        var peaks = Enumerable.Range(0, 100)
            .Select(height => styles.Apply(Town($"Peak {height}", (double)height)).Style);
        var bare = styles.Apply(Town("Rigi", ""));

        Assert.Single(peaks.Distinct(ReferenceEqualityComparer.Instance));
        Assert.Equal(("Rigi", 0), (bare.Text, bare.Style.Parts.Count));
    }

    [Theory]
    [InlineData("'name'", "Rigi")]
    [InlineData("{'expression': ['get', 'note']}", "high")]
    [InlineData("{'expression': ['format', 'a', {'bold': ['get', 'name']}]}", "Rigi <1>high")]
    public void A_later_text_ends_the_parts_unless_it_fails(string later, string expected)
    {
        var style = $"{{'text': {{'expression': {NameAndNote}}}, 'rules': [{{'text': {later}}}]}}";

        Assert.Equal(expected, Shown(Names.Marked(Styled(style, Town("Rigi", "high")))));
    }

    [Fact]
    public void Data_cannot_forge_a_part()
    {
        const string Forged = "Ri\u000Fgi\u001FKulm";

        var mixed = Styled(Text(NameAndNote), Town(Forged, "a\u000Eb"));
        var plain = Styled("{'text': 'name'}", Town(Forged, ""));

        Assert.Equal("Ri gi Kulm <1>a b", Shown(Names.Marked(mixed)));
        Assert.Equal("Ri gi Kulm", Names.AsSet(Forged, mixed.Style));
        Assert.Equal("Ri gi Kulm", Names.Marked(plain));
    }

    [Fact]
    public void Capitals_and_line_breaks_keep_each_part_s_type()
    {
        const string Format = """
            ['format', ['get', 'name'], {}, ' \n \n', {}, ['get', 'note'], {'uppercase': false}, '\nß', {'bold': true}]
            """;

        var town = Styled(Text(Format, "'uppercase': true"), Town(" Biel  Mett", "Bienne\nMâche"));

        Assert.Equal("BIEL METT\n<1>Bienne<0>\n<1>Mâche<0>\n<2>SS", Shown(Names.Marked(town)));
    }

    [Theory]
    [InlineData(" ", 0.5, 1)]
    [InlineData(" ", 2, 2)]
    [InlineData("\\n", 0.5, 1.5)]
    public void A_footprint_is_that_of_its_parts_and_a_line_is_as_high_as_its_largest(
        string gap, double scale, double lines)
    {
        var format = $"['format', 'Rigi', '{gap}', '1797', {{'font-scale': {scale}, 'bold': true}}]";

        var box = Assert.Single(TestMaps.LabelOf(Styled(Text(format), Town("", ""))).Boxes);

        var name = 12 * FontLibrary.Bundled.For(new LabelStyle()).Measure(gap == " " ? "Rigi " : "Rigi").Width;
        var height = 12 * scale * FontLibrary.Bundled.For(new LabelStyle { Bold = true }).Measure("1797").Width;
        Assert.Equal(gap == " " ? name + height : Math.Max(name, height), box.Width, 6);
        Assert.Equal(15 * lines, box.Height, 6);
    }

    [Fact]
    public void In_a_name_from_right_to_left_the_later_part_stands_on_the_left()
    {
        var town = Styled(Text(NameAndNote), Town("חיפה", "12"));

        var shaped = FontLibrary.Bundled.For(town.Style).Shape(Names.Marked(town));

        Assert.Equal([1, 1, 0, 0, 0, 0, 0], shaped.ClusterParts);
        Assert.Equal([5, 6, 4, 3, 2, 1, 0], shaped.ClusterStarts);
    }

    [Fact]
    public void A_part_that_wraps_keeps_its_type_on_the_next_line()
    {
        var town = Styled(Text(NameAndNote), Town("Rigi", "Queen of the Mountains"));

        var wrappings = LineBalancer.Wrappings(Names.Marked(town), mostLines: 2, FontLibrary.Bundled.For(town.Style));

        Assert.Equal(["Rigi <1>Queen", "<1>of the Mountains"], Assert.Single(wrappings).Select(Shown));
    }

    [Theory]
    [InlineData("Baker", "Street", "Baker <1>St")]
    [InlineData("North Street", "12", "North St <1>12")]
    [InlineData("Baker Street", "North Street", "Baker St <1>North St")]
    public void Each_part_is_abbreviated_in_its_own_type(string name, string note, string expected)
    {
        var street = Styled(Text(NameAndNote), Town(name, note));

        Assert.Equal(expected, Shown(Assert.Single(Abbreviator.Shorten([Names.Marked(street)], street.Style))));
    }

    [Fact]
    public void Characters_that_no_font_has_are_dropped_from_their_part()
    {
        var town = Styled(
            Text(NameAndNote, "'missingGlyphs': 'drop-characters'"), Town("Rigi \U0010FFFD", "hi\U0010FFFDgh"));

        Assert.Equal("Rigi <1>high", Shown(Assert.Single(TestMaps.LabelOf(town).Lines)));
    }

    [Fact]
    public void On_a_curve_each_letter_has_the_width_of_its_own_type()
    {
        var river = TestMaps.Line("", TestMaps.Arc(400, 100, 120, 150, 30), LabelStyle.Default);

        var label = TestMaps.LabelOf(
            Styled(Text(NameAndNote), river with { Fields = Town("00000000", "00000000").Fields }));

        var italic = FontLibrary.Bundled.For(new LabelStyle { Italic = true });
        Assert.True(label.Curved);
        Assert.Equal(6 * italic.Measure("0").Width, label.Boxes[^1].Width, 6);
        Assert.InRange(label.Boxes[0].Width / label.Boxes[^1].Width, 1.9, 2.2);
    }

    [Fact]
    public void A_spread_name_keeps_its_parts()
    {
        var sea = TestMaps.Shape("", "POLYGON((50 200,750 200,750 400,50 400,50 200))", LabelStyle.Default);

        var label = TestMaps.LabelOf(
            Styled(Text(NameAndNote, "'spread': true"), sea with { Fields = Town("NORTH", "SEA").Fields }));

        Assert.Equal("NORTH <1>SEA", Shown(Assert.Single(label.Lines)));
        Assert.True(label.LetterSpacing > 3);
    }

    [Theory]
    [InlineData(Product.Sheet)]
    [InlineData(Product.Web)]
    public void Names_that_read_alike_are_duplicates_whatever_their_type(Product product)
    {
        MapFeature[] towns = [Town("Rigi", "Kulm"), Town("Rigi Kulm", "", y: 340)];

        var shown = Products.Show(
            product, new Scene(800, 600, null, towns), style: Text(NameAndNote).Replace('\'', '"'));

        Assert.Equal("Rigi Kulm", Assert.Single(shown.Views[0].Labels).Feature.Text);
        Assert.Equal(OmissionReason.Duplicate, Assert.Single(shown.Omissions).Reason);
    }

    [Theory]
    [InlineData(Product.Sheet)]
    [InlineData(Product.Web)]
    public void Crowded_labels_in_mixed_type_keep_apart_across_seams(Product product)
    {
        const string Format = """
            ['format', ['get', 'name'], {'font-scale': ['step', ['zoom'], 2.5, 12, 0.6]},
                ' ', ['get', 'note'], {'font-scale': 1.5}]
            """;
        var random = new Random(1);
        MapFeature[] towns =
            [.. Enumerable.Range(0, 120)
                .Select(n => Town($"Mount {n}", "Upper Road", random.Next(800), random.Next(600)))];

        var shown = Products.Show(
            product, new Scene(800, 600, null, towns), TestMaps.SmallTiles, Text(Format).Replace('\'', '"'));

        Assert.InRange(shown.AtLast.Count, 30, 120);
        foreach (var labels in shown.Views.Select(view => view.Labels))
        {
            var pairs = labels.SelectMany((one, index) => labels.Skip(index + 1).Select(other => (one, other)));
            Assert.DoesNotContain(pairs, pair => pair.one.Text.Intersects(pair.other.Text));
        }
    }

    private static string Shown(string marked) =>
        string.Concat(marked.Select(sign => sign is >= '\u000E' and < ' ' ? $"<{sign - '\u000E'}>" : $"{sign}"));

    private static string Text(string expression, string more = "'fontSize': 12") =>
        $"{{'text': {{'expression': {expression}}}, {more}}}";

    private static MapFeature Town(string name, object note, double x = 400, double y = 300) =>
        TestMaps.Town(name, x, y, LabelStyle.Default) with
        {
            Fields = new Dictionary<string, object> { ["name"] = name, ["note"] = note },
        };

    /// <summary>By way of the stored form, as in a job.</summary>
    private static StyleResolver Resolver(string json)
    {
        var sheet = StyleSheet.Read(
            TolerantJson.Parse(json.Replace('\'', '"'), "style.json"), new StyleOrigin("style.json"));
        return new(10, _ => null, null, StyleSheet.FromJson(sheet.ToJson()));
    }

    private static MapFeature Styled(string json, MapFeature feature) => Resolver(json).Apply(feature);
}
