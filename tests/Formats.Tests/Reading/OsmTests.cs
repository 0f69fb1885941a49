using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading;
using NetTopologySuite.Geometries;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class OsmTests : OsmFile
{
    [Theory]
    [InlineData(true), InlineData(false)]
    public void Pbf_gives_points_streets_and_relations_with_their_credit(bool packed)
    {
        var map = Load(BinaryFiles.Pbf(packed), "body");

        Assert.Equal(
            ["n1 Alba Point place/town", "r9 Green Area leisure/park", "w7 Main Street Line highway/residential"],
            map.Scene.Features.Select(feature => $"{feature.Id} {feature.Text} {feature.Kind} {feature.Class}/{feature.Type}").Order());
        Assert.Equal((7.1, 45.2), map.Position(map.Named("Alba")));
        Assert.Contains("OpenStreetMap", Assert.Single(map.Catalog.Credits));
    }

    [Fact]
    public void Places_rank_above_roads_and_shops_last_and_the_nameless_is_only_drawn()
    {
        Node(0, 0, "place=suburb name=Place");
        Node(1, 1, "shop=shoes name=Shop");
        Way("highway=primary name=Road", 0, 2, 5, 2);
        Way("highway=footway name=Path", 0, 3, 5, 3);
        Way("railway=rail name=Line name:en=Line", 0, 4, 5, 4);
        Way("power=line name=Cable", 0, 5, 5, 5);
        House(3, 6);

        var features = Read().Scene.Features;

        Assert.Equal(["Place", "Road", "Path", "Shop"],
            features.OrderByDescending(feature => feature.Priority).Select(feature => feature.Text).OfType<string>());
        Assert.Equal(["railway", "building"], features.Where(feature => feature.Text is null).Select(feature => feature.Class));
        Assert.DoesNotContain(features, feature => feature.Text is null && feature.Fields.ContainsKey("name:en"));
    }

    [Fact]
    public void What_is_mapped_twice_is_named_once()
    {
        Way("building=yes name=Opera", 0, 0, 1, 0, 1, 1, 0, 1, 0, 0);
        Node(0.5, 0.5, "amenity=theatre name=Opera");
        Node(2, 2, "highway=bus_stop name=Market");
        Node(2.3, 2, "highway=bus_stop name=Market");
        Node(2.1, 2, "public_transport=stop_position name=Market");
        Node(5, 5, "shop=bakery name=Chain");
        Node(6, 5, "shop=bakery name=Chain");

        var map = Read();

        Assert.Equal(["Chain", "Chain", "Market", "Opera"], map.Scene.Features.Select(feature => feature.Text).Order());
        Assert.Equal((FeatureKind.Area, "theatre"), (map.Named("Opera").Kind, map.Named("Opera").Type));
    }

    [Fact]
    public void A_relation_has_its_holes_however_its_ways_run()
    {
        Relation("natural=water name=Lake", Way("", 0, 0, 9, 0, 9, 9), Way("", 3, 3, 6, 3, 6, 6, 3, 3), Way("", 0, 0, 0, 9, 9, 9));

        Assert.Single(Assert.IsType<Polygon>(Read().Only().Geometry).Holes);
    }

    [Theory]
    [InlineData(20), InlineData(300)]
    public void A_far_flung_way_does_not_blow_up_the_frame(int houses)
    {
        for (var i = 0; i < houses; i++)
            House(i % 5 * 2, i / 5 * 0.2);
        Way("highway=motorway name=Far", 0, 0, 900, 900);

        Assert.InRange(Read(new() { Zoom = 17 }).Scene.Width, 700, 1200);
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public void A_stated_box_is_believed_despite_a_long_route_but_not_despite_a_second_town(bool isRoute)
    {
        Elements.Add("""<bounds minlon="0" minlat="0" maxlon="0.01" maxlat="0.01"/>""");
        for (var i = 0; i < 400; i++)
        {
            House(i % 20 * 0.5, i / 20 * 0.5);
            if (isRoute)
                Way("highway=primary", 5, 11 + i, 5, 12 + i);
            else
                House(i % 20 * 0.5, 50 + i / 20 * 0.5);
        }

        var map = Read(new() { Zoom = 15 });

        Assert.Equal(isRoute, map.Scene.Height == map.Scene.Width);
        Assert.Equal(!isRoute, map.Catalog.Notes.Any(note => note.Contains("outside the box that it states")));
    }

    [Theory]
    [InlineData(false), InlineData(true)]
    public void The_sea_lies_to_the_right_of_a_cut_coastline(bool southwards)
    {
        Elements.Add("""<bounds minlon="0" minlat="0" maxlon="0.01" maxlat="0.01"/>""");
        Way("natural=coastline", southwards ? [5, 10, 4, 5] : [5, 0, 4, 5]);
        Way("natural=coastline", southwards ? [4, 5, 5, 0] : [4, 5, 5, 10]);
        Way("natural=coastline", southwards ? [1, 1, 2, 1, 2, 2, 1, 1] : [8, 1, 9, 1, 9, 2, 8, 1]);

        var map = Read(new() { Bbox = [0, 0, 0.01, 0.01] });

        Assert.Equal((southwards, !southwards), (IsWater(map, "sea", 1, 8), IsWater(map, "sea", 9, 8)));
        Assert.False(IsWater(map, "sea", southwards ? 1.8 : 8.8, 1.2));
    }

    [Fact]
    public void A_river_cut_by_the_extract_fills_the_gap_between_its_built_up_banks()
    {
        for (var i = 0; i < 20; i++)
            House(i / 2, i % 2 * 9);
        Relation("natural=water", Way("", -1, 4, 5, 3, 11, 4), Way("", -1, 6, 5, 7, 11, 6), 9999);

        var map = Read();

        Assert.Equal((false, true, false), (IsWater(map, "water", 5, 1), IsWater(map, "water", 5, 5), IsWater(map, "water", 5, 8)));
    }

    [Theory]
    [InlineData("<!ENTITY name SYSTEM \"names.txt\">"), InlineData("<!ENTITY name \"Alba\">")]
    public void Xml_resolves_no_entity(string declaration)
    {
        var xml = $"""<!DOCTYPE osm [{declaration}]><osm><node id="1" lon="1" lat="1"><tag k="name" v="&name;"/></node></osm>""";

        Assert.Contains("undeclared entity", Refusal(() => Load(xml, name: "a.osm")));
    }

    private static bool IsWater(LoadedMap map, string type, double x, double y)
    {
        (x, y) = map.View.ToPixels(x / 1000, y / 1000);
        return map.Scene.Features.Any(feature => feature.Type == type && feature.Geometry.Contains(new Point(x, y)));
    }
}
