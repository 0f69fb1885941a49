using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using Point = NetTopologySuite.Geometries.Point;

namespace MapLabel.Engine.Tests.StyleSheets;

public class StyleSheetTests
{
    private static readonly MapFeature Town = new()
    {
        Layer = "Towns",
        Id = "1",
        Text = "Wien",
        Kind = FeatureKind.Point,
        Geometry = new Point(0, 0),
        Class = "place",
        Type = "city",
        Fields = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase)
        {
            ["name"] = "Wien",
            ["name:en"] = "Vienna",
            ["name:fr"] = " ",
            ["pop"] = "1900000",
            ["ele"] = 171.5,
            ["capital"] = true,
        },
    };

    // Single quotes keep the examples readable.
    private static StyleSheet Sheet(string json) =>
        StyleSheet.Read(TolerantJson.Parse(json.Replace('\'', '"'), "style.json"), new StyleOrigin("style.json"));

    private static MapFeature Styled(string user, string guideline = "{}", PreferredPosition[] preferred = null) =>
        new StyleResolver(8, _ => Sheet(guideline), preferred, Sheet(user)).Apply(Town);

    [Theory]
    [InlineData("'layer': 'towns'", true)]
    [InlineData("'kind': ['line', 'area']", false)]
    [InlineData("'class': 'place', 'type': ['town', 'city']", true)]
    [InlineData("'class': 'place', 'type': 'town'", false)]
    [InlineData("'zoom': {'min': 8, 'max': 10}", true)]
    [InlineData("'zoom': {'max': 7.9}", false)]
    [InlineData("'where': {'POP': {'min': 1e6}, 'capital': true}", true)]
    [InlineData("'where': {'pop': 1900000, 'ele': '171.5'}", true)]
    [InlineData("'where': {'name': {'min': 0}}", false)]
    [InlineData("'where': {'name:fr': null, 'ref': null, 'name': {'not': null}}", true)]
    [InlineData("'where': {'name': {'not': ['Graz', 'wien']}}", false)]
    public void A_rule_holds_where_all_its_conditions_do(string conditions, bool holds) =>
        Assert.Equal(holds, Styled($"{{'rules': [{{{conditions}, 'bold': true}}]}}").Style.Bold);

    [Theory]
    [InlineData("'{name:fr|name:en|name}'", "Vienna")]
    [InlineData("['name:fr', 'name']", "Wien")]
    [InlineData("['{name} {ref}', '{name} {{{ele} m}}']", "Wien {171.5 m}")]
    [InlineData("'{name:fr}'", null)]
    [InlineData("false", null)]
    public void Text_is_the_first_template_that_the_fields_can_fill(string template, string? text) =>
        Assert.Equal(text, Styled($"{{'text': {template}}}").Text);

    [Fact]
    public void A_misspelt_field_is_refused_rather_than_leaving_the_map_bare()
    {
        var styles = new StyleResolver(8, _ => null, null, Sheet("{'text': '{nam}'}"));
        var work = new SheetWork(
            new SceneStore(new Scene(10, 10, 8, [Town])), styles, new(), FontLibrary.Bundled, new MemoryWorkStore());

        var refusal = Assert.Throws<InputException>(() => InProcess.Label(work, advise: null, threads: 1, default));
        Assert.Contains("Did you mean 'name'?", refusal.Message);
    }

    [Fact]
    public void Later_sources_win()
    {
        PreferredPosition[] profile = [new(Position.T, 0, 0, false)];
        const string Guideline = "{'color': 'red', 'bold': true, 'positions': 'B', 'abbreviations': {'Road': 'Rd', 'Lane': 'Ln'}}";

        var style = Styled("{'color': '#00F', 'abbreviations': {'lane': 'La'}}", Guideline, profile).Style;

        Assert.Equal(("#0000ff", true, "Rd", "La"), (style.Color, style.Bold, style.Abbreviations["Road"], style.Abbreviations["Lane"]));
        Assert.Equal(profile, style.Preferred);
        Assert.Empty(Styled("{'positions': 'any'}", Guideline, profile).Style.Preferred);
    }

    [Fact]
    public void Sizes_chosen_for_earlier_type_or_symbols_stay_sensible()
    {
        const string Guideline = "{'lineHeight': 12, 'minFontSize': 8, 'wrapWidth': 80, 'fontSize': 10}";

        var large = Styled("{'fontSize': 20, 'symbolRadius': 9}", Guideline).Style;

        Assert.Equal((24, 16, 160, 11), (large.LineHeight, large.MinFontSize, large.WrapWidth, large.Distance));
        Assert.Equal(17, Styled("{'lineHeight': 17, 'fontSize': 12}", Guideline).Style.LineHeight);
    }

    [Fact]
    public void Features_that_look_alike_share_one_style()
    {
        var sheet = Sheet("{'rules': [{'where': {'pop': {'min': 5}}, 'bold': true}]}");
        var scene = new Scene(1, 1, null, [Town, Town with { Fields = new Dictionary<string, object>() }, Town with { Type = "town" }]);

        var styles = scene.Features.Select(new StyleResolver(null, _ => null, null, sheet).Apply).Select(feature => feature.Style).ToList();

        Assert.Same(styles[0], styles[2]);
        Assert.Same(LabelStyle.Default, styles[1]);
    }

    [Theory]
    [InlineData("{'font_size': 12}", "style.json: font_size: unknown key. Did you mean 'fontSize'?")]
    [InlineData("{'rules': [{}, {'colour': 'red'}]}", "rules[1].colour: unknown key. Did you mean 'color'?")]
    [InlineData("{'fitting': ['wrap', 'shrinc']}", "fitting[1]: 'shrinc' is not valid here. Did you mean 'shrink'?")]
    [InlineData("{'objective': 'most_labels'}", "Did you mean 'most-labels'?")]
    [InlineData("{'color': 'purpel'}", "Did you mean 'purple'?")]
    [InlineData("{'fontSize': -3}", "The nearest valid value is 1.")]
    [InlineData("{'fontSize': 1e999}", "The nearest valid value is 500.")]
    [InlineData("{'fontSize': '12em'}", "or a length such as")]
    [InlineData("{'repeat': true}", "may also be false")]
    [InlineData("{'kind': 'point'}", "belongs in an entry of \"rules\"")]
    [InlineData("{'rules': [{'objective': 'readable'}]}", "belongs at the top level")]
    [InlineData("{'rules': [{'zoom': {'min': 9, 'max': 3}}]}", "min is above max")]
    [InlineData("{'text': '{name'}", "holds no field")]
    [InlineData("{'bold': true, 'bold': false}", "given twice")]
    [InlineData("{'font': '\\ud800'}", "not valid Unicode")]
    [InlineData("{'version': 2, 'glow': 1}", "Update MapLabel")]
    [InlineData("{\n'bold' true}", "line 2")]
    [InlineData("{'font': '../house.ttf'}", "only a local style")]
    [InlineData("{'rules': [{'fallbackFonts': ['Arial', 'C:fonts']}]}", "only a local style")]
    [InlineData("{'abbreviations': 'short.csv'}", "only a local style")]
    public void A_mistake_is_named_with_its_place_and_its_remedy(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Sheet(json)).Message);

    [Fact]
    public void Every_property_of_a_style_has_a_key()
    {
        var properties = typeof(LabelStyle).GetProperties().Where(property => property.CanWrite).Select(property => property.Name);

        string[] derived =
        [
            "Preferred", "Guideline", "IconBox", "KeepsBreaks", "IsDuplicateDistanceGiven", "BansLeaders", "Role",
            "IsExtra", "KeepOutFrom", "Layer", "Parts", "Relations", "Citations",
        ];
        string[] withoutProperty = ["text", "allow", "never", "prefer", "require"];
        Assert.Equal(
            properties.Except(derived).Select(JsonNamingPolicy.CamelCase.ConvertName).Concat(withoutProperty).Order(),
            StyleKeys.All.Select(key => key.Name).Order());
    }

    [Fact]
    public void A_model_may_give_only_numbers_that_a_person_may()
    {
        Assert.All(StyleKeys.All.Where(key => key.ModelRange is not null), key =>
        {
            Assert.True(key.Value.Range.Contains(key.ModelRange.Least), key.Name);
            Assert.True(key.Value.Range.Contains(key.ModelRange.Most), key.Name);
        });
    }

    [Fact]
    public void Every_value_of_a_choice_has_its_name()
    {
        Assert.All(Enum.GetValues<Position>(), value => Assert.Equal([value], Styled($"{{'positions': '{value}'}}").Style.Positions));
        Assert.All(Enum.GetValues<Fitting>()[1..], value => Assert.Equal([value], Styled($"{{'fitting': '{value}'}}").Style.Fitting));
        Assert.All(Enum.GetValues<LineSide>(), value => Assert.Equal([value], Styled($"{{'lineSides': '{value}'}}").Style.LineSides));
        static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}");
        Assert.All(Enum.GetValues<AreaPlacement>(),
            value => Assert.Equal(value, Styled($"{{'areaPlacement': '{Name(value)}'}}").Style.AreaPlacement));
        Assert.All(Enum.GetValues<Objective>(), value => Assert.Equal(value, Sheet($"{{'objective': '{Name(value)}'}}").Objective));
    }
}
