using MapLabel.Engine.Labels;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class LineTests
{
    [Fact]
    public void A_line_drawn_right_to_left_has_upright_straight_text_in_its_middle()
    {
        var label = LabelOf(Shape("Mill Lane", "LINESTRING(400 100,100 100)"));

        Assert.Equal((250, 100, 0, false), (label.X, label.Y, label.Angle, label.Curved));
    }

    [Theory]
    [InlineData("LINESTRING(100 400,100 250,100 250,100 100)")]
    [InlineData("LINESTRING(100 100,100 400)")]
    public void A_vertical_line_reads_upwards(string wkt) => Assert.Equal(90, LabelOf(Shape("Mill Lane", wkt)).Angle, 6);

    [Fact]
    public void Text_never_folds_over_a_hairpin()
    {
        var label = LabelOf(Shape("Serpentine Road", "LINESTRING(100 100,220 100,224 104,220 108,100 108)"));

        Assert.All(label.Boxes, box => Assert.True(box.Cos > 0.9));
    }

    [Fact]
    public void A_hairpin_that_is_too_tight_is_reported()
    {
        var map = Labelled(Shape("Serpentine Road", "LINESTRING(100 100,150 100,150 120,100 120)"));

        Assert.Equal(OmissionReason.LineTooCurved, Assert.Single(map.Omissions).Reason);
    }

    [Theory]
    [InlineData("Crescent Road")]
    [InlineData("شارع 26 يوليو الكبير")]
    [InlineData("Cafe\u0301 Ro\u200Bad We\u200Dst")]
    [InlineData("महात्मा गांधी मार्ग")]
    public void Text_on_an_arc_has_a_box_for_each_cluster_from_left_to_right(string name)
    {
        var road = Line(name, Arc(200, 100, 70, 10, 170));

        var map = Labelled(road);

        Judge.AssertSound(map);
        var (boxes, clusters) = (map.Of(name).Boxes, Text.FontLibrary.Bundled.For(Plain).Shape(name).ClusterAdvances);
        Assert.Equal(clusters.Select(advance => advance * 12), boxes.Select(box => box.Width));
        Assert.All(boxes.Zip(boxes.Skip(1)), pair => Assert.True(pair.First.X < pair.Second.X && pair.First.Sin > pair.Second.Sin));
    }

    [Fact]
    public void A_straight_stretch_is_preferred_to_a_bend()
    {
        var label = LabelOf(Line("Mill Lane", [(60, 100), .. Arc(200, 140, 40, -90, 90), (150, 180)]));

        Assert.False(label.Curved);
    }

    [Fact]
    public void A_label_avoids_a_junction()
    {
        var crossing = Shape(null, "LINESTRING(250 0,250 200)");

        var label = Labelled(crossing, Shape("Mill Lane", "LINESTRING(100 100,400 100)")).Of("Mill Lane");

        Assert.False(label.Footprint().Intersects(crossing.Geometry));
    }

    [Theory]
    [InlineData(true, "LINESTRING(100 100,400 100)")]
    [InlineData(true, "LINESTRING(400 100,100 100)")]
    [InlineData(false, "LINESTRING(400 100,100 100)")]
    public void A_name_goes_above_or_below_whichever_way_the_line_runs(bool above, string wkt)
    {
        var label = LabelOf(Shape("Wye", wkt, Plain with { LineSides = [above ? LineSide.Above : LineSide.Below] }));

        Assert.Equal(above ? 109.5 : 90.5, label.Y, 6);
    }

    [Fact]
    public void A_long_line_is_named_once_in_each_interval()
    {
        var map = Labelled(Shape("Wye", "LINESTRING(0 100,800 100)", Plain with { Repeat = 200 }));

        Assert.Equal([100, 300, 500, 700], map.Labels.Select(label => Math.Round(label.Placement.X)).Order());
        Assert.Equal(1, map.Placed);
    }

    [Fact]
    public void A_divided_road_in_small_pieces_with_gaps_is_joined_and_named_once_per_interval()
    {
        var style = Plain with { Repeat = 300, DuplicateDistance = 0 };
        var pieces =
            from y in new[] { 100, 106 }
            from i in Enumerable.Range(0, 20)
            select Line("High Street", [(50 + 30 * i, y), (79.5 + 30 * i, y)], style);

        var map = Labelled([.. pieces]);

        Judge.AssertSound(map);
        Assert.Equal(2, map.Labels.Count);
        Assert.All(map.Omissions, omission => Assert.Equal(OmissionReason.Merged, omission.Reason));
    }

    [Fact]
    public void Lines_that_are_not_merged_are_each_too_short()
    {
        var style = Plain with { MergeLines = false };

        var map = Labelled(Line("High Street", [(50, 100), (90, 100)], style), Line("High Street", [(90, 100), (130, 100)], style));

        Assert.Equal([OmissionReason.LineTooShort, OmissionReason.LineTooShort], map.Omissions.Select(omission => omission.Reason));
    }

    [Fact]
    public void A_name_overruns_a_short_line_only_as_far_as_the_style_allows()
    {
        const string Alley = "LINESTRING(100 100,135 100)";

        Assert.Equal(117.5, LabelOf(Shape("High Street", Alley, Plain with { Overrun = 0.5 })).X);
        Assert.Empty(Labelled(Shape("High Street", Alley, Plain with { Overrun = 0.4 })).Labels);
    }

    [Fact]
    public void A_level_name_overruns_only_if_the_style_says_so_and_stays_level()
    {
        const string Spur = "LINESTRING(100 100,108 108)";
        var level = Plain with { Orientation = Orientation.Level };

        Assert.Empty(Labelled(Shape("High Street", Spur, level)).Labels);
        Assert.Equal(0, LabelOf(Shape("High Street", Spur, level with { Overrun = 0.9 })).Angle);
    }

    [Theory]
    [InlineData("N 1\nN 2\nN 3\nN 4\nN 5")]
    [InlineData("1\n2\n3\n4\n5\n6\n7\n8")]
    public void A_tall_shield_stands_in_the_middle_of_its_road(string numbers)
    {
        var shield = Plain.InRole(Role.Shield, isExtra: false);
        var label = LabelOf(Shape(numbers, "LINESTRING(100 300,500 300)", shield));

        Assert.Equal((300, 300), (label.X, label.Y));
    }

    [Fact]
    public void A_line_with_a_vertex_at_1e18_is_labelled_inside_the_frame() =>
        Assert.InRange(LabelOf(Shape("Wye", "LINESTRING(400 100,1e18 100)")).X, 400, 800);
}
