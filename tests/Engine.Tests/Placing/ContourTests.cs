using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class ContourTests
{
    private static readonly LabelStyle Style = Plain with { Contour = "ele", Repeat = 200, FontSize = 9, Overrun = 0 };

    [Theory, InlineData(1, 1), InlineData(2, -1), InlineData(3, 1), InlineData(4, -1)]
    public void Numbers_face_up_a_hill_and_out_of_a_hollow_whichever_way_their_lines_were_drawn(int seed, int risesInwards)
    {
        var random = new Random(seed);
        var rings = Enumerable.Range(2, 8).Select(ring => Arc(400, 300, 30 * ring, 0, 360))
            .Select((spots, ring) => Contour(500 - 20 * ring * risesInwards, random.Next(2) == 0 ? spots : spots.Reverse()));

        var map = Labelled([.. rings]);

        Assert.Equal(8, map.Placed);
        Assert.All(map.Labels.Select(label => label.Placement), number =>
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(number.Angle));
            Assert.Equal(risesInwards, Math.Sign(-sin * (400 - number.X) + cos * (300 - number.Y)));
        });
    }

    [Fact]
    public void Numbers_stand_in_ladders_across_tiles()
    {
        var slope = Enumerable.Range(1, 20)
            .Select(step => Contour(10 * step, Enumerable.Range(step, 60).Select(i => (10.0 * i, 25 * step + 8 * Math.Sin(i / 7.0)))));

        var map = Labelled([.. slope]);

        var ladders = map.Labels.CountBy(label => Math.Round(label.Placement.X / 20)).ToList();
        Assert.InRange(ladders.Count, 3, 4);
        Assert.Contains(ladders, ladder => ladder.Value == 20);
    }

    [Fact]
    public void Each_side_of_a_border_gets_its_own_name_whichever_way_it_runs()
    {
        var style = Plain with { LeftText = "left", RightText = "right" };
        var sides = new Dictionary<string, object> { ["left"] = "Leftland", ["right"] = "Rightland" };

        var eastwards = Labelled(Line(null, [(100, 300), (500, 300)], style) with { Fields = sides });
        var westwards = Labelled(Line(null, [(500, 300), (100, 300)], style) with { Fields = sides });

        Assert.True(eastwards.Of("Leftland").Y > 300 && eastwards.Of("Rightland").Y < 300);
        Assert.True(westwards.Of("Leftland").Y < 300 && westwards.Of("Rightland").Y > 300);
        Assert.Equal((1, 0), (westwards.Placed, westwards.Of("Leftland").Angle));
    }

    private static MapFeature Contour(int height, IEnumerable<(double X, double Y)> spots) =>
        Line($"{height}", spots, Style) with { Values = new() { Elevation = height } };
}
