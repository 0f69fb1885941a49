using MapLabel.Engine.Icons;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class IconTests
{
    private const string Flat = """{"icon": "<svg><rect width='40' height='8'/></svg>", "iconSize": 80, "fitting": []}""";

    [Fact]
    public void Every_built_in_icon_can_be_drawn()
    {
        Assert.True(Icon.BuiltInNames.Count > 200);
        Assert.All(Icon.BuiltInNames.Select(Icon.Of), icon => Assert.Equal(1, Math.Max(icon.Width, icon.Height), 1e-9));
    }

    [Theory]
    [InlineData("<circle r='5'/>", 1, Math.PI / 4)]
    [InlineData("<path d='M0 0a5 5 0 0110 0z'/>", 0.5, Math.PI / 8)]
    [InlineData("<path d='M0 0h6v10H0zM4 0h6v10H4z'/>", 1, 1)]
    [InlineData("<path d='M0 0h6v10H0zM4 0h6v10H4z' fill-rule='evenodd'/>", 1, 0.8)]
    [InlineData("<g transform='rotate(90) scale(1,2)'><polygon points='0,0 5,0 0,5'/></g>", 0.5, 0.25)]
    [InlineData("<style>.a{fill:none;stroke:red}</style><line class='a' x2='9'/><rect width='50' height='50' display='none'/>", 0.1, 0.098)]
    public void An_SVG_becomes_the_ink_that_it_draws(string shapes, double height, double area)
    {
        var icon = Icon.Of($"<svg xmlns='http://www.w3.org/2000/svg'>{shapes}</svg>");

        static double AreaOf(double[] ring) =>
            Enumerable.Range(0, ring.Length / 2 - 1).Sum(i => ring[2 * i] * ring[2 * i + 3] - ring[2 * i + 2] * ring[2 * i + 1]) / 2;
        Assert.Equal(height, icon.Height, 0.01);
        Assert.Equal(area, Math.Abs(icon.Parts.SelectMany(part => part.Rings).Sum(AreaOf)), 0.01);
    }

    [Theory]
    [InlineData("fill='param(fill) #e00000' stroke='param(outline) #000' stroke-width='param(outline-width) 1'", "#e00000ff #000000ff", "blue #000000ff")]
    [InlineData("style='fill: param(fill) rgb(224,0,0); fill-opacity: param(fill-opacity) 0.5'", "#e0000080", "blue")]
    [InlineData("fill='param(fill)' stroke='param(outline)' stroke-width='param(outline-width)' opacity='param(opacity)'", " ", "blue blue")]
    [InlineData("fill='red' stroke='param(outline) #fff' stroke-width='param(outline-width) 0'", "#ff0000ff", "#ff0000ff")]
    public void The_parameters_of_a_QGIS_symbol_take_their_defaults_or_the_styles_fill(
        string attributes, string plain, string filled)
    {
        var parts = Icon.Of($"<svg><circle r='9' {attributes}/></svg>").Parts;

        Assert.Equal(plain, string.Join(' ', parts.Select(part => part.ColorWith(fill: null))));
        Assert.Equal(filled, string.Join(' ', parts.Select(part => part.ColorWith("blue"))));
    }

    [Fact]
    public void A_scribble_is_refused_before_it_is_cut_into_faces()
    {
        var random = new Random(1);
        var spots = string.Join(' ', Enumerable.Range(0, 2000).Select(_ => random.Next(100)));

        var refusal = Assert.Throws<FormatException>(() => Icon.Of($"<svg><polygon points='{spots}'/></svg>"));

        Assert.Contains("crossings", refusal.Message);
    }

    [Theory]
    [InlineData("musem", "Did you mean 'museum'")]
    [InlineData("pin.svg", "only a local style")]
    [InlineData("<svg/>", "draws nothing")]
    [InlineData("<svg><path d='M0 0 L'/></svg>", "a number is expected")]
    [InlineData("<svg><image href='x.png'/></svg>", "<image>")]
    [InlineData("<svg><rect width='1' height='1' fill='url(#a)'/></svg>", "not a plain colour")]
    [InlineData("<!DOCTYPE svg [<!ENTITY a 'b'>]><svg>&a;</svg>", "undeclared entity")]
    public void An_icon_that_cannot_be_drawn_is_refused_with_its_place(string icon, string cause)
    {
        var error = Assert.Throws<InputException>(() => StyleOf($$"""{"rules": [{"icon": "{{icon}}"}]}"""));

        Assert.Contains("rules[0].icon", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void An_icon_is_an_obstacle_of_its_own_size()
    {
        var right = Plain with { Positions = [Position.R] };

        var map = Labelled(
            Town("Wide", 400, 300, StyleOf(Flat) with { Positions = [Position.B] }), Town("Above", 370, 317, right),
                Town("Onto", 340, 300, right));

        Assert.Equal(300 - 8 - 2 - 7.5, map.Of("Wide").Y, 1e-6);
        Assert.NotNull(map.Of("Above"));
        Assert.Equal(OmissionReason.CoversSymbol, Assert.Single(map.Omissions).Reason);
    }

    [Fact]
    public void Of_two_icons_on_one_spot_the_lower_yields()
    {
        var style = StyleOf("""{"icon": "museum", "symbolYields": true}""");

        var map = Labelled(Town("Lower", 400, 300, style), Town("Higher", 404, 303, style) with { Priority = 6 });

        Assert.Equal(("Lower", OmissionReason.SymbolYields), (map.Omissions.Single().Feature.Text, map.Omissions.Single().Reason));
    }

    [Fact]
    public void A_later_radius_or_size_means_what_it_says()
    {
        var style = StyleOf("""{"icon": "museum", "maxFontSize": 20, "rules": [{"symbolRadius": 3, "fontSize": 9}]}""");

        Assert.Equal((null, 3, null), (style.Icon, style.SymbolRadius, style.MaxFontSize));
    }

    private static LabelStyle StyleOf(string json) =>
        StyleSheet.Read(TolerantJson.Parse(json, "style"), new StyleOrigin("style")).Rules.Aggregate(
            LabelStyle.Default, (style, rule) => rule.ApplyTo(style));
}
