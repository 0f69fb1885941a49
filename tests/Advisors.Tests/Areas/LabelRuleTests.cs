using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;
using static MapLabel.Advisors.Tests.Areas.Shapes;

namespace MapLabel.Advisors.Tests.Areas;

public class LabelRuleTests
{
    [Fact]
    public void A_rectangle_is_labelled_at_its_middle_or_half_its_inner_radius_from_the_corner()
    {
        Assert.InRange(LabelRule.Place(Area(Rectangle), AreaPlacement.Center).Distance(new(30, 15)), 0, 1e-9);
        Assert.InRange(LabelRule.Place(Area(Rectangle), AreaPlacement.UpperLeft).Distance(new(7.5, 22.5)), 0, 0.5);
    }

    [Theory]
    [InlineData(Horseshoe)]
    [InlineData(Ring)]
    [InlineData("POLYGON((0 0,100 100,100 0,0 100,0 0))")]
    [InlineData("POLYGON((0 0,100 0,100 1e-14,0 1e-14,0 0))")]
    [InlineData("POLYGON((0 0,1e18 5e17,0 1e18,0 0))")]
    public void The_rule_stays_inside_awkward_areas(string wkt)
    {
        Assert.True(Interior.Holds(Area(wkt), LabelRule.Place(Area(wkt), AreaPlacement.Center)));
        Assert.True(Interior.Holds(Area(wkt), LabelRule.Place(Area(wkt), AreaPlacement.UpperLeft)));
    }

    [Fact]
    public void The_rule_copes_with_a_jagged_ring_of_100000_vertices()
    {
        var jagged = Star(new Random(1), 100_000, 500);

        Assert.True(Interior.Holds(jagged, LabelRule.Place(jagged, AreaPlacement.UpperLeft)));
    }

    [Fact]
    public void A_failure_never_counts_as_within_the_tolerance()
    {
        var lot = new LabelledArea(Area("POLYGON((0 0,10 0,10 10,0 10,0 0))"), new Coordinate(5, 5));

        var score =
            AreaScore.Of([lot, lot, lot, lot], [(new(5, 6), false), (new(5, 5), true), (new(5, 16), false), (new(5, 5), false)], 1.2);

        Assert.Equal(
            (3, 0.3, 0.5, 1, 1), (score.MeanError, Math.Round(score.RelativeError, 9), score.Within, score.Outside, score.Failures));
    }
}
