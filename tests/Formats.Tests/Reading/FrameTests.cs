using System.Text.Json;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using NetTopologySuite.Geometries;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class FrameTests
{
    private static List<string> Towns(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i => Town($"T{i}", 5 + 10 * random.NextDouble(), 45 + 6 * random.NextDouble()))];
    }

    [Fact]
    public void The_bbox_of_pixel_input_is_its_frame_wherever_it_starts()
    {
        var map = Load(Collection(Town("A", -80, 230)).With("\"bbox\":[-100,200,400,500]"), Pixels);

        Assert.Equal((500, 300, null), (map.Scene.Width, map.Scene.Height, map.Scene.Zoom));
        Assert.Equal(new Coordinate(20, 30), map.Only().Geometry.Coordinate);
        Assert.Equal((-80, 230), map.Position(map.Only()));
    }

    [Fact]
    public void A_zoom_has_tiles_of_256_pixels()
    {
        var map = Load(Collection(Town("A", 0, 0), Town("B", 45, 0)), new() { Zoom = 3 });

        Assert.Equal(256, map.Named("A").Geometry.Distance(map.Named("B").Geometry), 6);
    }

    [Theory]
    [InlineData("EPSG:32632", 254.0), InlineData("EPSG:2269", 254 / 0.3048)]
    public void A_scale_is_true_at_96_dpi_in_the_systems_own_unit(string crs, double apart)
    {
        var map = Load(Collection(Town("A", 5e5, 5e5), Town("B", 5e5 + apart, 5e5)), new() { Crs = crs, Scale = 10_000 });

        Assert.Equal(96, map.Named("A").Geometry.Distance(map.Named("B").Geometry), 4);
        Assert.Equal((crs, (5e5, 5e5)), (map.View.Crs, map.Position(map.Named("A"))));
    }

    [Theory]
    [InlineData(1), InlineData(2), InlineData(40), InlineData(3000)]
    public void Any_number_of_points_gets_a_fair_picture_with_a_margin_in_any_row_order(int count)
    {
        var towns = Towns(count, count);

        var map = Load(Collection(towns));

        Assert.InRange(Math.Max(map.Scene.Width, map.Scene.Height), 400, 5000);
        var inner = new Envelope(30, map.Scene.Width - 30, 30, map.Scene.Height - 30);
        Assert.All(map.Scene.Features, feature => Assert.True(inner.Contains(feature.Geometry.Coordinate)));
        Assert.Equal(map.View, Load(Collection(Enumerable.Reverse(towns))).View);
        Assert.Equal(777, Load(Collection(towns), new() { Width = 777 }).Scene.Width);
    }

    [Theory]
    [InlineData("north-polar", 80), InlineData("south-polar", -75), InlineData("EPSG:3413", 70)]
    [InlineData("+proj=laea +lat_0=88", 86)]
    public void A_polar_map_has_the_zoom_of_a_world_map_at_its_scale(string projection, double latitude)
    {
        var stations = Collection(Town("A", 0, latitude), Town("B", 100, latitude), Town("C", -130, latitude));
        var world = Collection(Town("A", -100, -40), Town("B", 100, 40));

        var polar = Load(stations, new() { Projection = projection, Scale = 2e7 });
        var robinson = Load(world, new() { Projection = "robinson", Scale = 2e7 });

        Assert.Equal(robinson.View.Zoom.Value, polar.View.Zoom.Value, 0.01);
    }

    [Theory, InlineData(62, 80, "north-polar"), InlineData(-78, -54, "south-polar"), InlineData(-60, 70, "equal-earth")]
    public void Data_all_round_the_globe_is_told_a_projection_that_suits_it(int south, int north, string projection)
    {
        var stations = Enumerable.Range(-4, 9).Select(i => Town($"S{i}", 40 * i, i % 2 == 0 ? south : north));

        var notes = Load(Collection(stations)).Catalog.Notes;

        Assert.Contains(notes, note => note.Contains($"try --projection {projection}"));
    }

    [Theory, InlineData("EPSG:2056", 2_600_000, 1_200_000), InlineData("web-mercator", 828_064.8, 5_934_093.2)]
    public void A_bbox_may_be_in_the_units_of_the_projection(string projection, double x, double y)
    {
        const string Bern = """
            <osm><node id="1" lon="7.438632" lat="46.951083"><tag k="place" v="city"/><tag k="name" v="Bern"/></node></osm>
            """;
        double[] box = [x - 1000, y - 500, x + 3000, y + 1500];

        var map = Load(Bern, new() { Projection = projection, Bbox = box, Width = 400 }, "bern.osm");

        Assert.Equal((400, 200), (map.Scene.Width, map.Scene.Height));
        Assert.InRange(map.Only().Geometry.Coordinate.Distance(new Coordinate(100, 50)), 0, 0.5);
        Assert.Contains("degrees", Refusal(() => Load(Bern, new() { Bbox = box }, "bern.osm")));
    }

    [Fact]
    public void More_names_get_a_higher_zoom() =>
        Assert.True(Load(Collection(Towns(3000, 1))).Scene.Zoom > Load(Collection(Towns(30, 1))).Scene.Zoom + 1);

    [Fact]
    public void A_given_bbox_is_the_frame_and_a_view_survives_json()
    {
        var view = Load(Collection(Towns(9, 1)), new() { Bbox = [6, 46, 9, 48], Width = 600 }).View;

        Assert.Equal(6, view.ToOutput(0, 0).X, 9);
        Assert.Equal(9, view.ToOutput(600, 0).X, 9);
        Assert.Equal(view, JsonSerializer.Deserialize<MapView>(JsonSerializer.Serialize(view)));
    }

    [Fact]
    public void Two_sizes_are_refused() =>
        Assert.Contains("only one", Refusal(() => Load(Town("A", 1, 1), new() { Zoom = 3, Width = 100 })));

    [Theory]
    [InlineData("[[[[178,-18],[180,-18],[180,-16],[178,-16],[178,-18]]],[[[-180,-18],[-178,-18],[-178,-16],[-180,-16],[-180,-18]]]]")]
    [InlineData("[[[[178,-18],[-178,-18],[-178,-16],[178,-16],[178,-18]]]]")]
    [InlineData("[[[[178,-18],[182,-18],[182,-16],[178,-16],[178,-18]]]]")]
    public void An_area_across_the_antimeridian_is_one_compact_piece(string coordinates)
    {
        var map = Load(Feature("MultiPolygon", coordinates), new() { Zoom = 7 });

        var area = Assert.IsType<Polygon>(map.Only().Geometry);
        Assert.Equal(4 * 256 * 128 / 360.0, area.EnvelopeInternal.Width, 3);
        Assert.Equal(-178, map.View.ToOutput(area.EnvelopeInternal.MaxX, 0).X, 6);
        Assert.Equal(area.EnvelopeInternal.MaxX, map.View.ToPixels(-178, -17).X, 3);
        Assert.Empty(map.Catalog.Notes);
    }

    [Theory]
    [InlineData(-179, -170), InlineData(175, -170), InlineData(175, 190)]
    public void A_frame_near_the_antimeridian_finds_its_features(double west, double east)
    {
        var map = Load(Collection(Town("A", 178, 0), Town("B", -175, 0)), new() { Bbox = [west, -5, east, 5] });

        Assert.InRange(map.Named("B").Geometry.Coordinate.X, 0, map.Scene.Width);
    }

    [Fact]
    public void A_world_map_keeps_its_edges_and_cuts_what_crosses_them()
    {
        var towns = Enumerable.Range(-8, 17).Select(step => Town("T", 20 * step, 10));
        var (ferry, ocean) = (Feature("LineString", "[[170,0],[-170,5]]", "\"name\":\"F\""),
            Feature("Polygon", "[[[-180,-90],[180,-90],[180,-60],[-180,-60],[-180,-90]]]"));

        var map = Load(Collection([.. towns, ferry, ocean]), new() { Zoom = 2 });

        Assert.Equal((1024, 2), (map.Scene.Width, map.Named("F").Geometry.NumGeometries));
        Assert.InRange(map.Named("F").Geometry.Length, 56, 62);
        Assert.Equal(1024, map.Named("A").Geometry.EnvelopeInternal.Width, 6);
    }

    [Fact]
    public void A_ring_round_the_pole_is_a_cap()
    {
        var map = Load(Feature("Polygon", "[[[45,40],[135,40],[-135,40],[-45,40],[45,40]]]"), new() { Zoom = 2 });

        Assert.True(map.Only().Geometry.Contains(new Point(map.View.ToPixels(0, 80).X, map.View.ToPixels(0, 80).Y)));
        Assert.Equal(map.Only().Geometry.EnvelopeInternal.Area, map.Only().Geometry.Area, 1);
        Assert.Contains("--projection", Assert.Single(map.Catalog.Notes));
    }

    [Fact]
    public void The_bundled_sample_is_read_without_a_note_and_cut_at_its_frame()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "MapLabel.slnx")))
            root = root.Parent;

        var map = Load(null, [.. Directory.GetFiles(Path.Combine(root.FullName, "samples"), "*.geojson").Select(InputFile.FromPath)]);

        Assert.Empty(map.Catalog.Notes);
        Assert.Equal(["Made with Natural Earth"], map.Catalog.Credits);
        Assert.Equal("place/city", $"{map.Named("Zürich").Class}/{map.Named("Zürich").Type}");
        Assert.True(map.Named("France").Geometry.EnvelopeInternal.MinX < 0);
    }
}
