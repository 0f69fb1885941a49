using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using NetTopologySuite.Geometries;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

/// <summary>A name that does not fit its area must not seem to belong to the ground beside it.</summary>
public class NeighbourTests
{
    private static readonly LabelStyle Country =
        new() { Divides = true, Fitting = [Fitting.Outside, Fitting.Callout, Fitting.Key] };

    [Fact]
    public void Neither_the_name_nor_the_number_of_a_landlocked_country_stands_on_its_neighbour()
    {
        var small = Area("Liechtenstein", new(398, 298, 402, 302), Country);
        var large = Area("Switzerland", new(100, 100, 700, 500), Country);

        var inland = Labelled(small, large with { Geometry = large.Geometry.Difference(small.Geometry) });

        Assert.Equal(OmissionReason.AreaTooSmall, Assert.Single(inland.Omissions).Reason);
        Assert.NotNull(LabelOf(small).Leader);
    }

    [Theory, InlineData(0.5, false), InlineData(0.2, true)]
    public void A_name_overhangs_a_narrow_area_by_no_more_than_its_share(double overhang, bool isSentAway)
    {
        var narrow = Area("Portugal", new(385, 200, 415, 400), Country with { Overhang = overhang });

        var label = LabelOf(narrow);

        Assert.Equal(isSentAway, label.Leader is not null);
        Assert.Equal(!isSentAway, narrow.Geometry.Contains(new Point(label.X, label.Y)));
    }

    [Fact]
    public void A_leader_does_not_end_in_a_keep_out_area()
    {
        var margin = Area(null, new(0, 299, 800, 600), Plain with { KeepOut = true });
        var beyond = Area("Dog Park", new(398, 300, 402, 304), new LabelStyle { Fitting = [Fitting.Outside] });

        Assert.Equal(OmissionReason.KeepOut, Assert.Single(Labelled(margin, beyond).Omissions).Reason);
    }

    private static MapFeature Area(string name, Rect bounds, LabelStyle style) =>
        Feature(name, GeometryFactory.Default.ToGeometry(bounds.ToEnvelope()), style);
}
