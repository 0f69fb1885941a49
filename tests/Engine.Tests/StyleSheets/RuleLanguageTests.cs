using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.StyleSheets;

/// <summary>Units, sizes, scales and changed words.</summary>
public class RuleLanguageTests
{
    // At 1:10,000 it is 26.5 mm and 265 m long, and covers 350 mm² and 3.5 ha.
    private static readonly MapFeature Lake = Shape("Lake", "POLYGON ((0 0, 100 0, 100 50, 0 50, 0 0))");

    [Theory]
    [InlineData("'9pt'", 12)]
    [InlineData("'2.54 MM'", 9.6)]
    [InlineData("{'expression': ['+', 3, 3], 'unit': 'pt'}", 8)]
    [InlineData("{'expression': ['case', ['has', 'x'], 1, 7], 'unit': 'pt'}", 9.333)]
    public void A_size_may_have_a_unit(string size, double pixels) =>
        Assert.Equal(pixels, Styled($"{{'fontSize': {size}}}", Lake).Style.FontSize);

    [Theory]
    [InlineData("'area': {'min': '340mm2', 'max': '360mm²'}", true)]
    [InlineData("'area': {'max': '3ha'}", false)]
    [InlineData("'area': {'min': '3ha', 'max': '0.04km2'}", true)]
    [InlineData("'length': {'min': '29mm', 'max': '300m'}", true)]
    [InlineData("'length': {'max': 100}", false)]
    [InlineData("'scale': {'max': 25000}", true)]
    [InlineData("'scale': {'min': 25000}", false)]
    public void A_rule_may_ask_for_a_size_or_a_scale(string condition, bool isMet) =>
        Assert.Equal(isMet, Styled($"{{'rules': [{{{condition}, 'bold': true}}]}}", Lake).Style.Bold);

    [Fact]
    public void On_a_web_map_a_size_on_the_map_grows_with_the_zoom()
    {
        var styles = Resolver("{'rules': [{'length': {'max': 40}, 'text': false}]}");

        var looks = new ZoomStyles(new ZoomRange(12, 16), styles, _ => 0).Apply(Lake).Looks;

        Assert.Equal(ZoomRange.StartOf(15), Assert.Single(looks).From);
    }

    [Theory]
    [InlineData("Église Saint-Charles", "St-Charles")]
    [InlineData("Grande église du Port", "Grande du Port")]
    [InlineData("Église", "Église")]
    [InlineData("Sainte Landstrasse", "Sainte Landstr.")]
    [InlineData("Alte Strasse", "Alte Str.")]
    public void Whole_words_and_endings_are_replaced(string name, string expected) => Assert.Equal(
        expected, Styled("{'replace': {'Église': '', 'Saint': 'St', '-strasse': 'str.'}}", Town(name, 0, 0)).Text);

    [Fact]
    public void Steps_of_fitting_are_added_and_taken_away()
    {
        const string Style = "{'fitting': ['wrap', 'shrink'], 'rules': [{'allow': 'callout', 'never': ['shrink']}]}";

        Assert.Equal([Fitting.Wrap, Fitting.Callout], Styled(Style, Lake).Style.Fitting);
    }

    [Fact]
    public void A_floor_holds_against_later_sizes_and_shrinking()
    {
        var style = Styled("{'fontSizeFloor': '6pt', 'rules': [{'fontSize': 5}]}", Lake).Style;

        Assert.Equal((8, 8), (style.FontSize, style.LeastFontSize()));
    }

    [Theory]
    [InlineData("'fontSize': '900pt'", "rules[0].fontSize: 900pt is 1200 px, and not from 1 to 500")]
    [InlineData("'area': {'min': '5mm'}, 'bold': true", "rules[0].area.min: expected an area")]
    [InlineData("'prefer': [{'awayfrom': {}}]", "rules[0].prefer[0].awayfrom: unknown key. Did you mean 'awayFrom'?")]
    [InlineData("'prefer': [{'off': {'clas': 'x'}}]", "rules[0].prefer[0].off.clas: this is no condition")]
    [InlineData("'require': [{'off': {}, 'over': {}}]", "rules[0].require[0]: expected an object with exactly one of")]
    [InlineData("'off': {'class': 'building'}", "rules[0].off: this is a relation")]
    public void A_mistake_is_named_with_its_place(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Resolver($"{{'rules': [{{{keys}}}]}}")).Message);

    private static StyleResolver Resolver(string style)
    {
        var sheet = StyleSheet.Read(TolerantJson.Parse(style.Replace('\'', '"'), "style"), new StyleOrigin("style"));
        return new StyleResolver(zoom: 16, _ => null, null, StyleSheet.FromJson(sheet.ToJson())) { Scale = 10_000 };
    }

    private static MapFeature Styled(string style, MapFeature feature) => Resolver(style).Apply(feature);
}
