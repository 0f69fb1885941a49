using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Which of OpenStreetMap's names a map gets, and what is said of the others.</summary>
public class OsmNameTests : OsmFile
{
    private const string County = "type=boundary boundary=administrative admin_level=6";
    private const string Municipality = "type=boundary boundary=administrative admin_level=8";

    [Fact]
    public void A_whole_boundary_is_named_in_its_area_and_lies_within_the_frame()
    {
        Node(1, 1, "place=village name=Riet");
        RelationOf($"{County} name=Alder", Member("way", Way("", 0, 0, 90, 0, 90, 90)), Member("way", Way("", 0, 0, 0, 90, 90, 90)));

        var map = Read(new() { Zoom = 12 });

        var county = map.Named("Alder");
        Assert.Equal((FeatureKind.Area, "boundary", "administrative"), (county.Kind, county.Class, county.Type));
        Assert.True(county.Priority < map.Named("Riet").Priority);
        Assert.True(new Envelope(0, map.Scene.Width, 0, map.Scene.Height).Contains(county.Geometry.EnvelopeInternal));
    }

    [Theory]
    [InlineData(County, true), InlineData(County, false), InlineData("type=boundary boundary=place place=town", true)]
    public void A_territory_is_named_at_its_label_node(string tags, bool isWhole)
    {
        RelationOf($"{tags} name=Eastby", Member("way", isWhole ? Square("", 0, 0, 9) : 999), Member("node", Node(2, 7), "label"));

        var map = Read();

        Assert.Equal((FeatureKind.Point, (0.002, 0.007)), (map.Only().Kind, map.Position(map.Named("Eastby"))));
    }

    [Fact]
    public void A_settlement_with_only_an_outline_ranks_like_one_with_a_node()
    {
        Square("place=village name=Outlined", 0, 0, 8);
        Node(20, 4, "place=village name=Dotted");

        var map = Read();

        Assert.Equal((0.004, 0.004), map.Position(map.Named("Outlined")));
        Assert.Single(map.Scene.Features.Select(village => (village.Kind, village.Priority, village.Importance)).Distinct());
    }

    [Theory]
    [InlineData("Eastby", "nothing"), InlineData("Borough+of+Eastby", "admin_centre"), InlineData("Ostby", "label")]
    public void A_boundary_does_not_double_the_name_of_its_town(string name, string role)
    {
        var town = Node(4, 4, "place=town name=Eastby");
        var boundary = RelationOf($"{Municipality} name={name}", Member("way", Square("", 0, 0, 9)), Member("node", town, role));

        Assert.Equal($"n{town}", Assert.Single(Read().Scene.Features, feature => feature.Text is not null).Id);
        Assert.Equal([($"r{boundary}", $"it is a duplicate of n{town}")], LeftOut().Select(each => (each.Id, each.Reason)));
    }

    [Fact]
    public void A_county_is_not_one_with_its_seat_or_with_an_inn_of_its_name()
    {
        Node(1, 1, "tourism=hotel name=Alder");
        var seat = Node(4, 4, "place=town name=Eastby");
        RelationOf($"{County} name=Alder", Member("way", Square("", 0, 0, 9)), Member("node", seat, "admin_centre"));

        Assert.Equal(["Alder", "Alder", "Eastby"], Read().Scene.Features.Select(feature => feature.Text).Order());
    }

    [Fact]
    public void A_neighbour_is_not_named_in_the_enclave_that_it_surrounds()
    {
        Node(4, 4, "place=town name=Enclave");
        RelationOf($"{County} name=Neighbour", Member("way", 999, "outer"), Member("way", Square("", 0, 0, 9), "inner"));

        Assert.Equal("Enclave", Read().Only().Text);
        Assert.Contains("too little of its outline", Assert.Single(LeftOut()).Reason);
    }

    [Theory]
    [InlineData("place=island", "island"), InlineData("place=islet", "islet"), InlineData("", "island")]
    public void A_closed_coastline_with_a_name_is_an_island_in_the_sea(string tags, string type)
    {
        Square($"natural=coastline name=Gull {tags}", 0, 0, 5);

        var map = Read();

        Assert.Equal((FeatureKind.Area, type), (map.Named("Gull").Kind, map.Named("Gull").Type));
        var sea = Assert.Single(map.Scene.Features, feature => feature.Type == "sea");
        Assert.False(sea.Geometry.Contains(map.Named("Gull").Geometry.Centroid));
    }

    [Theory]
    [InlineData("natural=bay"), InlineData("natural=strait"), InlineData("natural=valley"), InlineData("natural=ridge")]
    [InlineData("natural=cliff"), InlineData("route=ferry"), InlineData("aerialway=chair_lift")]
    public void An_open_way_is_named_along_its_line(string tag)
    {
        Way($"{tag} name=Long", 0, 0, 5, 1, 9, 0);

        var line = Read().Named("Long");

        Assert.Equal((FeatureKind.Line, tag), (line.Kind, $"{line.Class}={line.Type}"));
    }

    [Fact]
    public void A_road_without_a_number_takes_those_of_its_routes()
    {
        var shared = Member("way", Way("highway=primary name=Shared", 0, 0, 5, 0));
        var own = Member("way", Way("highway=primary name=Own ref=L+1", 0, 1, 5, 1));
        var cycled = Member("way", Way("highway=primary name=Cycled", 0, 2, 5, 2));
        RelationOf("type=route route=road network=US:I ref=95", shared, own);
        RelationOf("type=route route=road ref=B+27", shared, shared);
        RelationOf("type=route route=bicycle ref=7", cycled, shared);

        var map = Read();

        object NumberOf(string road) => map.Named(road).Fields.GetValueOrDefault("ref");
        Assert.Equal(["B 27;I 95", "L 1", null], new[] { NumberOf("Shared"), NumberOf("Own"), NumberOf("Cycled") });
    }

    [Fact]
    public void Several_names_in_a_tag_are_stacked_at_a_point_and_parted_along_a_line()
    {
        Node(0, 0, "place=village name=Oberwald;+Bosco+Alto;Oberwald");
        Node(3, 0, "amenity=cafe name=Stop;;Go");
        Way("highway=residential name=Mill+Road;Chemin name:de=Weg;Gasse", 0, 1, 5, 1);

        var map = Read();

        var styled = map.Scene.Features.Select(feature => StyleResolver.None.Apply(feature));
        Assert.Equal(["Mill Road / Chemin", "Oberwald\nBosco Alto", "Stop;Go"], styled.Select(Names.AsSet).Order());
        Assert.Equal("Weg / Gasse", map.Named("Mill Road / Chemin").Fields["name:de"]);
    }

    [Fact]
    public void An_empty_name_is_no_reason_to_label_another_tag()
    {
        Node(0, 0, "place=village name=");

        Assert.Null(Read().Only().Text);
    }

    [Fact]
    public void Each_name_that_is_left_out_has_its_reason_once()
    {
        var signals = Node(0, 0, "highway=traffic_signals name=Cross");
        var rail = Way("railway=rail name=Line", 0, 1, 5, 1);
        Way("highway=footway footway=sidewalk name=Walk", 0, 2, 5, 2);
        Square("indoor=room name=Room", 0, 3, 1);
        Node(3, 3, "name=Bare");
        RelationOf("type=route route=train name=Express", Member("way", rail));
        RelationOf("type=site name=Campus", Member("node", signals));
        Elements.AddRange([.. Elements]);

        Assert.Equal(
            [
                "Bare: none of its tags makes it something that maps show",
                "Campus: maps do not show this relation of type=site",
                "Cross: maps do not show highway=traffic_signals as a point",
                "Express: it is a route, and maps do not show the names of routes",
                "Line: maps draw railway=rail without its name",
                "Room: maps do not show what is indoors",
                "Walk: maps draw a sidewalk without its name",
            ],
            LeftOut().Select(each => $"{each.Text}: {each.Reason}").Order());
    }
}
