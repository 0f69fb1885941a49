using MapLabel.Engine.Maps;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web.Styling;
using SkiaSharp;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class BorderTests
{
    private const string Course = "LINESTRING(0 150.5,400 150.5)";
    private const string North = "POLYGON((0 150.5,400 150.5,400 300,0 300,0 150.5))";
    private const string South = "POLYGON((0 150.5,400 150.5,400 0,0 0,0 150.5))";
    private const string Lake = "POLYGON((0 100,400 100,400 200,0 200,0 100))";

    public static TheoryData<string, bool, int> Cases => new()
    {
        { "country", false, 13 },
        { "country", false, 5 },
        { "administrative", false, 13 },
        { "country", true, 5 },
        { "state", true, 8 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_river_stays_blue_along_a_border(string type, bool isArea, int zoom)
    {
        var colors = AlongCourse(zoom, [Feature(Course, "waterway", "river"), .. Border(type, isArea)]);

        // The water's hue is 203, and a border's is about 290.
        Assert.All(colors, color => Assert.InRange(color.Hue, 195, 230));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_border_shows_across_a_lake(string type, bool isArea, int zoom)
    {
        var colors = AlongCourse(zoom, [Feature(Lake, "natural", "water"), .. Border(type, isArea)]);

        Assert.Contains(colors, color => color.Green < Palette.Water.Green - 10);
    }

    [Fact]
    public void A_border_in_the_style_s_own_colour_lies_over_the_water()
    {
        var country = Feature(North, "boundary", "country") with
        {
            Style = new() { Stroke = "#ff0000", StrokeWidth = 3 },
        };

        var colors = AlongCourse(5, [Feature(Lake, "natural", "water"), country]);

        Assert.All(colors, color => Assert.Equal(SKColors.Red, color));
    }

    [Fact]
    public void On_a_web_map_only_a_faint_line_lies_over_the_river()
    {
        static BaseLook LookOf(uint id, MapFeature line) =>
            new(id, IsArea: false, FirstZoom: 13, [Symbolizers.Of(line, 13, Palette.Land)]);

        var river = LookOf(1, Feature(Course, "waterway", "river"));
        var border = LookOf(2, Feature(Course, "boundary", "country"));

        var colors = BaseLayers.Of([river, border], "map")
            .Select(layer => Drawing.Color.Parse((string)layer["paint"]["line-color"]))
            .ToList();

        Assert.Equal(Palette.Shore, colors[^2]);
        Assert.InRange(colors[^1].Opacity, 0.1, 0.5);
    }

    private static MapFeature[] Border(string type, bool isArea) => isArea
        ? [Feature(North, "boundary", type), Feature(South, "boundary", type)]
        : [Feature(Course, "boundary", type)];

    private static List<SKColor> AlongCourse(int zoom, MapFeature[] features)
    {
        var map = Map([]) with { Scene = new Scene(400, 300, zoom, features) };
        using var png = SKBitmap.Decode(Result(map).Bytes("map.png"));
        return [.. Enumerable.Range(100, 200).Select(x => png.GetPixel(x, 149))];
    }
}
