using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class FittingTests
{
    [Fact]
    public void A_label_that_has_room_is_not_fitted() =>
        Assert.Equal(Fitting.None, LabelOf(Town("Saint Mary Street Market", 100, 100, LabelStyle.Default)).Fitting);

    [Theory]
    [InlineData("Wrap", "Abbreviate", "Shrink")]
    [InlineData("Abbreviate", "Shrink", "Wrap")]
    [InlineData("Shrink", "Wrap", "Abbreviate")]
    public void Where_every_step_would_do_the_styles_first_is_taken(params string[] order)
    {
        var style = Plain with { Fitting = [.. order.Select(Enum.Parse<Fitting>)] };

        Assert.Equal(style.Fitting[0], LabelOf(Plot("Saint Mary Street", 90, 60, style)).Fitting);
    }

    [Fact]
    public void Wrapped_lines_are_balanced() => Assert.Equal(
        ["Museum of the", "History of Science"],
        LabelOf(Plot("Museum of the History of Science", 130, 60, Plain with { Fitting = [Fitting.Wrap] })).Lines);

    [Fact]
    public void A_wrap_width_wraps_long_names_even_with_room()
    {
        var museum = Town("Museum of the History of Science", 100, 100, LabelStyle.Default with { WrapWidth = 120 });

        Assert.Equal(2, LabelOf(museum).Lines.Count);
    }

    [Theory]
    [InlineData("North Street", "North St")]
    [InlineData("Saint-Denis Avenue", "St-Denis Ave")]
    [InlineData("Bahnhofstraße", "Bahnhofstr.")]
    [InlineData("Hill Farm Road", "Hill Fm Road")]
    public void Words_are_shortened_from_the_built_in_dictionary_and_the_styles(string name, string brief)
    {
        var abbreviations = new Dictionary<string, string> { ["farm"] = "Fm", ["Road"] = "" };
        var style = Plain with { Fitting = [Fitting.Abbreviate], Abbreviations = abbreviations };

        Assert.Equal([brief], LabelOf(Plot(name, LabelOf(Town(name, 100, 100)).Boxes[0].Width - 1, 60, style)).Lines);
    }

    [Fact]
    public void Text_shrinks_no_further_than_its_floor()
    {
        var style = Plain with { Fitting = [Fitting.Shrink], MinFontSize = 9 };
        var width = LabelOf(Town("Thornbury", 100, 100)).Boxes[0].Width;

        Assert.Equal(9, LabelOf(Plot("Thornbury", 0.76 * width, 60, style)).FontSize);
        Assert.Empty(Labelled(Plot("Thornbury", 0.74 * width, 60, style)).Labels);
    }

    [Fact]
    public void A_town_ringed_by_symbols_gets_a_callout()
    {
        var ring = Arc(300, 300, 12, 0, 360).Where((_, i) => i % 10 == 5).Select(spot => Town(null, spot.X, spot.Y));

        var map = Labelled([Town("Aston", 300, 300, Plain with { Fitting = [Fitting.Callout] }), .. ring]);

        Judge.AssertSound(map);
        Assert.True(map.Of("Aston") is { Fitting: Fitting.Callout, Leader: not null });
    }

    private static MapFeature Plot(string name, double width, double height, LabelStyle style) =>
        Shape(name, $"POLYGON((100 100,{100 + width} 100,{100 + width} {100 + height},100 {100 + height},100 100))", style);
}
