using MapLabel.Engine.Maps;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Files that give positions elsewhere than on nodes.</summary>
public class OsmEncodingTests
{
    private const string OverpassXml = """
        <osm>
          <node id="1" lon="10" lat="50"><tag k="place" v="village"/><tag k="name" v="Westby"/></node>
          <way id="2"><center lon="10.002" lat="50.005"/><tag k="tourism" v="museum"/><tag k="name" v="Museum"/></way>
          <way id="3">
            <nd lon="10" lat="50.001"/><nd lon="10.004" lat="50.001"/><nd/>
            <tag k="highway" v="residential"/><tag k="name" v="Lane"/>
          </way>
          <way id="4"><center lon="10.003" lat="50.003"/><nd ref="8"/><nd ref="9"/><tag k="highway" v="path"/></way>
          <relation id="5">
            <member type="way" ref="6"><nd lon="10.005" lat="50.004"/><nd lon="10.009" lat="50.004"/></member>
            <member type="way" ref="7">
              <nd lon="10.009" lat="50.004"/><nd lon="10.009" lat="50.007"/><nd lon="10.005" lat="50.004"/>
            </member>
            <tag k="type" v="multipolygon"/><tag k="natural" v="water"/><tag k="name" v="Pond"/>
          </relation>
          <relation id="6">
            <member type="node" ref="9" role="label" lon="10.007" lat="50.002"/>
            <tag k="type" v="boundary"/><tag k="boundary" v="administrative"/><tag k="name" v="Alder"/>
          </relation>
          <remark> runtime error: Query timed out </remark>
        </osm>
        """;

    private const string OverpassJson = """
        {"version": 0.6, "osm3s": {"copyright": "ODbL"}, "elements": [
          {"tags": {"place": "village", "name": "Westby"}, "lat": 50, "lon": 10, "id": 1, "type": "node"},
          {"type": "way", "id": 2, "center": {"lon": 10.002, "lat": 50.005}, "tags": {"tourism": "museum", "name": "Museum"}},
          {"type": "way", "id": 3, "nodes": [21, 22, 23], "tags": {"highway": "residential", "name": "Lane"},
           "geometry": [{"lon": 10, "lat": 50.001}, {"lon": 10.004, "lat": 50.001}, null]},
          {"type": "way", "id": 4, "center": {"lon": 10.003, "lat": 50.003}, "nodes": [8, 9], "tags": {"highway": "path"}},
          {"type": "relation", "id": 5, "tags": {"type": "multipolygon", "natural": "water", "name": "Pond"}, "members": [
            {"type": "way", "ref": 6, "geometry": [{"lon": 10.005, "lat": 50.004}, {"lon": 10.009, "lat": 50.004}]},
            {"type": "way", "ref": 7,
             "geometry": [{"lon": 10.009, "lat": 50.004}, {"lon": 10.009, "lat": 50.007}, {"lon": 10.005, "lat": 50.004}]}]},
          {"type": "relation", "id": 6, "tags": {"type": "boundary", "boundary": "administrative", "name": "Alder"},
           "members": [{"type": "node", "ref": 9, "role": "label", "lon": 10.007, "lat": 50.002}]},
          {"type": "count", "id": 0, "tags": {"total": "6"}}],
         "remark": "runtime error: Query timed out"}
        """;

    [Theory]
    [InlineData(OverpassXml, "utf-8"), InlineData(OverpassJson, "utf-8"), InlineData(OverpassJson, "utf-16")]
    public void Overpass_gives_shapes_and_centres_without_nodes(string answer, string encoding)
    {
        var map = Load(Encode(answer, encoding), "interpreter");

        Assert.Equal(
            ["n1 Westby Point", "r5 Pond Area", "r6 Alder Point", "w2 Museum Point", "w3 Lane Line"],
            map.Scene.Features.Select(feature => $"{feature.Id} {feature.Text} {feature.Kind}").Order());
        Assert.Equal((10.002, 50.005), map.Position(map.Named("Museum")));
        Assert.Equal((10.007, 50.002), map.Position(map.Named("Alder")));
        Assert.InRange(map.Named("Pond").Geometry.EnvelopeInternal.MaxX, 0, map.Scene.Width);
        map.AssertNoted("Query timed out");
    }

    [Theory]
    [InlineData("""{"type": "node", "id": 1}""", "node 1 needs \"lon\" and \"lat\"")]
    [InlineData("""{"type": "way", "id": 1, "nodes": [1.5]}""", "\"nodes\" needs a whole number")]
    [InlineData("""{"type": "way", "id": 1, "tags": ["name"]}""", "\"tags\" must be an object")]
    [InlineData("""{"name": "Helium"}""", "needs a \"type\" and an \"id\"")]
    public void Faulty_json_is_refused_with_its_place(string element, string cause)
    {
        var refusal = Refusal(() => Load($"{{\"elements\": [\n{element}]}}", name: "query.json"));

        Assert.StartsWith("query.json, line 2", refusal);
        Assert.Contains(cause, refusal);
    }

    [Fact]
    public void Elements_of_another_type_are_noted() =>
        Load("""{"elements": [{"type": "area", "id": 3600000001, "tags": {"name": "Alder"}}]}""").AssertNoted("not: area");

    [Fact]
    public void GeoJson_with_a_member_called_elements_is_still_GeoJson()
    {
        var text = """{"elements": [], """ + Collection(Town("Alba", 7, 45))[1..];

        Assert.Equal("Alba", Load(text, name: "towns.json").Only().Text);
    }

    [Fact]
    public void Pbf_may_keep_positions_on_its_ways()
    {
        var map = Load(BinaryFiles.PbfWithLocationsOnWays(), "village.osm.pbf");

        var street = map.Named("Main Street");
        Assert.Equal((FeatureKind.Line, 2, (-7.1, -45.2)), (street.Kind, street.Geometry.NumPoints, map.Position(street)));
        Assert.Equal((-7.101, -45.2005), map.Position(map.Named("Alder")));
    }

    [Fact]
    public void A_route_whose_members_have_geometry_numbers_its_roads()
    {
        const string Path = """<nd lon="10" lat="50"/><nd lon="10.01" lat="50"/>""";

        var map = Load($"""
            <osm><way id="7">{Path}<tag k="highway" v="primary"/></way>
            <relation id="1"><member type="way" ref="7">{Path}</member>
              <tag k="type" v="route"/><tag k="route" v="road"/><tag k="ref" v="N 1"/></relation></osm>
            """, name: "a.osm");

        Assert.Equal("N 1", map.Only().Fields["ref"]);
    }

    [Theory]
    [InlineData("""{"type": "route", "route": "road", "ref": "N 1"}""", "the file lacks the roads")]
    [InlineData("""{"type": "route", "route": "bus", "name": "Line 4"}""", "'Line 4', the reason is that it is a route")]
    [InlineData("""{"type": "multipolygon", "leisure": "park", "name": "Green"}""", "too little of each outline")]
    public void An_empty_map_is_explained(string tags, string why) => Load($$"""
        {"elements": [{"type": "relation", "id": 1, "tags": {{tags}}, "members": [{"type": "way", "ref": 7}]}]}
        """).AssertNoted(why);

    [Theory]
    [InlineData("", true)]
    [InlineData(""", "geometry": [{"lon": 10, "lat": 50}, {"lon": 10.2, "lat": 50.2}]""", false)]
    public void Bounds_place_a_name_only_if_no_geometry_came_with_them(string geometry, bool isPlaced)
    {
        var answer = $$"""
            {"elements": [{"type": "relation", "id": 1, "tags": {"type": "multipolygon", "leisure": "park", "name": "Green"},
              "bounds": {"minlon": 10, "minlat": 50, "maxlon": 10.2, "maxlat": 50.2},
              "members": [{"type": "way", "ref": 7{{geometry}} }, {"type": "way", "ref": 8}]}]}
            """;

        Assert.Equal(isPlaced ? "Green (10.1, 50.1)" : "", Load(answer).Summary());
        Assert.Equal(isPlaced ? 0 : 1, Skipped(answer).Count);
    }

    [Fact]
    public void A_remark_is_quoted_to_its_end() =>
        Load("""{"elements": [], "remark": "runtime error: Query timed out in 'print' at line 5 after 26 seconds."}""")
            .AssertNoted("after 26 seconds.");
}
