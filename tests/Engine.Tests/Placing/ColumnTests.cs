using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class ColumnTests
{
    private const string Northwards = "LINESTRING(100 100,100 400)";

    [Theory]
    [InlineData(Northwards, -90)]
    [InlineData("LINESTRING(100 400,100 100)", -90)]
    [InlineData("LINESTRING(100 100,250 400)", -116.6)]
    [InlineData("LINESTRING(250 100,100 400)", -63.4)]
    [InlineData("LINESTRING(100 100,100 140)", -90)]
    public void A_name_runs_down_a_steep_line_whichever_way_that_was_drawn(string wkt, double angle)
    {
        var label = Assert.Single(Labelled(Shape("中山北路", wkt)).Labels);

        Assert.True(Columns.IsColumn(label));
        Assert.Equal(angle, label.Placement.Angle, 1);
    }

    [Theory]
    [InlineData("中山北路", 4)]
    [InlineData("테헤란로7길", 6)]
    [InlineData("国道246号", 6)]
    [InlineData("JR山手線", 5)]
    public void Each_character_that_stands_takes_a_square(string name, int squares) =>
        Assert.Equal(squares * Plain.FontSize, LabelOf(Shape(name, Northwards)).Boxes[0].Width, 6);

    [Fact]
    public void A_name_on_a_gentle_line_is_a_row()
    {
        var label = Assert.Single(Labelled(Shape("国道246号", "LINESTRING(400 400,100 100)")).Labels);

        Assert.False(Columns.IsColumn(label));
        Assert.Equal(45, label.Placement.Angle, 6);
        Assert.InRange(label.Placement.Boxes[0].Width / Plain.FontSize, 4, 5);
    }

    [Fact]
    public void A_column_follows_a_bend_from_the_top()
    {
        var label = Assert.Single(Labelled(Line("테헤란로7길", Arc(300, 300, 80, -35, 35))).Labels);
        var boxes = label.Placement.Boxes;

        Assert.True(Columns.IsColumn(label) && label.Placement.Curved);
        Assert.Equal(boxes.OrderByDescending(box => box.Y), boxes);
        Assert.All(boxes, box => Assert.Equal(Plain.FontSize, box.Width, 6));
    }

    [Fact]
    public void The_style_can_keep_names_in_rows()
    {
        LabelStyle[] styles = [Plain with { VerticalText = false }, Plain with { Orientation = Orientation.Forward }];

        Assert.All(styles, style => Assert.Equal(90, LabelOf(Shape("中山北路", Northwards, style)).Angle, 6));
    }

    [Fact]
    public void A_name_that_is_pinned_on_a_steep_line_is_a_column()
    {
        var label = LabelOf(Shape("国道246号", Northwards) with { Pin = new Pin(100, 200) });

        Assert.Equal(-90, label.Angle, 6);
        Assert.Equal(6 * Plain.FontSize, label.Boxes[0].Width, 6);
    }
}
