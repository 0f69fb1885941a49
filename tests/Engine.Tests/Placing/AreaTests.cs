using MapLabel.Engine.Labels;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

public class AreaTests
{
    private static readonly LabelStyle Spread = Plain with { Spread = true, Uppercase = true };

    [Fact]
    public void A_square_over_four_tiles_has_one_label_in_its_middle()
    {
        var label = LabelOf(Shape("Green", "POLYGON((100 100,400 100,400 400,100 400,100 100))"));

        Assert.Equal((250, 250), (Math.Round(label.X), Math.Round(label.Y)));
    }

    [Theory]
    [InlineData("POLYGON((0 0,300 0,300 60,60 60,60 240,300 240,300 300,0 300,0 0))")]
    [InlineData("POLYGON((0 0,300 0,300 300,0 300,0 0),(25 25,275 25,275 275,25 275,25 25))")]
    [InlineData("POLYGON((-1e18 100,400 100,400 400,-1e18 400,-1e18 100))")]
    public void The_whole_label_lies_inside(string wkt)
    {
        var lake = Shape("Lagoon", wkt);

        Assert.True(lake.Geometry.Contains(LabelOf(lake).Footprint()));
    }

    [Fact]
    public void A_ring_shaped_lakes_name_keeps_off_its_shores()
    {
        var centre = new NetTopologySuite.Geometries.Point(300, 300);
        var lake = centre.Buffer(150, 32).Difference(centre.Buffer(110, 32));

        Assert.True(LabelOf(Feature("Ring Lake", lake)).Footprint().Distance(lake.Boundary) > 2);
    }

    [Fact]
    public void An_island_with_twenty_islets_is_named_on_the_large_part()
    {
        static string Islet(int x, int y) => $"(({x} {y},{x + 50} {y},{x + 25} {y + 45},{x} {y}))";
        var islets = Enumerable.Range(0, 20).Select(i => Islet(400 + 60 * (i % 5), 50 * (i / 5)));

        Assert.InRange(LabelOf(Shape("Isle", $"MULTIPOLYGON({string.Join(',', islets)},((0 0,200 0,200 200,0 200,0 0)))")).X, 50, 150);
    }

    [Fact]
    public void A_slanting_strip_takes_a_rotated_label_only_if_the_style_allows()
    {
        const string Strip = "POLYGON((100 100,200 200,187 213,87 113,100 100))";

        Assert.Equal(45, LabelOf(Shape("Long Meadow", Strip, Plain with { Fitting = [Fitting.Rotate] })).Angle, 1);
        Assert.Equal(OmissionReason.AreaTooSmall, Assert.Single(Labelled(Shape("Long Meadow", Strip)).Omissions).Reason);
    }

    [Theory]
    [InlineData("POLYGON((300 300,330 300,330 310,300 310,300 300))")]
    [InlineData("POLYGON((300 0,330 0,330 1e-14,300 1e-14,300 0))")]
    public void A_small_area_is_labelled_from_outside_with_a_leader(string wkt)
    {
        var plot = Shape("Saint Bartholomew's Yard", wkt, LabelStyle.Default);

        var label = LabelOf(plot);

        Assert.InRange(label.Footprint().Distance(plot.Geometry), 7, 14);
        Assert.True(plot.Geometry.Distance(new NetTopologySuite.Geometries.Point(label.Leader.FromX, label.Leader.FromY)) < 1e-6);
    }

    [Fact]
    public void A_small_countrys_name_stands_in_the_sea_and_not_on_its_neighbour()
    {
        var country = Plain with { Divides = true, ObstacleWeight = 0, Fitting = [Fitting.Outside] };
        var neighbour = Shape("Great", "POLYGON((300 0,800 0,800 600,300 600,300 310,320 310,320 290,300 290,300 0))", country);

        var map = Labelled(neighbour, Shape("Smallmark", "POLYGON((300 290,320 290,320 310,300 310,300 290))", country));

        Assert.False(map.Of("Smallmark").Footprint().Intersects(neighbour.Geometry));
    }

    [Fact]
    public void A_jagged_ring_of_100000_vertices_holds_its_label()
    {
        var random = new Random(1);
        var ring = Enumerable.Range(0, 100_000).Select(i => (Angle: i * Math.Tau / 100_000, Radius: 200 + 40 * random.NextDouble()))
            .Select(v => new NetTopologySuite.Geometries.Coordinate(300 + v.Radius * Math.Cos(v.Angle), 300 + v.Radius * Math.Sin(v.Angle)))
            .ToArray();

        var label = LabelOf(Feature("Crater", new NetTopologySuite.Geometries.Polygon(new([.. ring, ring[0]])), LabelStyle.Default));

        Assert.True(Math.Abs(label.X - 300) + Math.Abs(label.Y - 300) < 40);
    }

    [Fact]
    public void A_large_area_gets_spread_level_text_but_a_number_does_not()
    {
        const string Square = "POLYGON((100 100,500 100,500 500,100 500,100 100))";

        var name = LabelOf(Shape("Ruritania", Square, Spread));

        Assert.True(name is { LetterSpacing: > 5, Angle: 0, Lines: ["RURITANIA"] });
        Assert.Equal(0, LabelOf(Shape("1024", Square, Spread)).LetterSpacing);
    }

    [Fact]
    public void A_long_bent_area_gets_text_curved_along_it()
    {
        var bank = Line("Crescent Lake", Arc(400, 0, 300, 45, 135)).Geometry.Buffer(22);

        var label = LabelOf(Feature("Crescent Lake", bank, Spread));

        Assert.True(label.Curved && label.Boxes[0].Sin > 0.1 && label.Boxes[^1].Sin < -0.1);
        Assert.True(bank.Contains(label.Footprint()));
    }

    [Fact]
    public void The_upper_left_style_needs_no_network()
    {
        var style = Plain with { AreaPlacement = AreaPlacement.UpperLeft };

        var label = LabelOf(Shape("17", "POLYGON((100 100,400 100,400 300,100 300,100 100))", style));

        Assert.True(label is { X: < 130, Y: > 270 });
    }
}
