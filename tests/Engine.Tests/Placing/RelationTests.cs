using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Placing;

/// <summary>Labels stand to other features as their rules say, on sheets and at every zoom of a web map.</summary>
public class RelationTests
{
    private static readonly MapFeature Sea = Of("natural", "sea", null, "POLYGON ((0 0, 400 0, 400 600, 0 600, 0 0))");
    private static readonly MapFeature Street = Of("highway", "primary", null, "LINESTRING (100 100, 700 400)");

    [Theory]
    [InlineData(Product.Sheet, 1)]
    [InlineData(Product.Sheet, 2)]
    [InlineData(Product.Web, 1)]
    [InlineData(Product.Web, 2)]
    public void What_is_required_holds_across_seams_and_at_every_zoom(Product product, int seed)
    {
        var random = new Random(seed);
        double Near(double side) => 20 + random.NextDouble() * side;
        var blocks = Enumerable.Range(0, 60).Select(_ => new Point(Near(1400), Near(1000)).Buffer(Near(20), 2))
            .ToList();
        var towns = Enumerable.Range(0, 120).Select(i => Town($"Town {i}", Near(1400), Near(1000)));
        var scene = new Scene(
            1440, 1040, null, [.. towns, .. blocks.Select(block => Feature(null, block) with { Class = "building" })]);
        int OnBuildings(Shown shown) => shown.Views.Where(view => view.Scale <= 1).Sum(view =>
        {
            var scaled = blocks.ConvertAll(AffineTransformation.ScaleInstance(view.Scale, view.Scale).Transform);
            return view.Labels.Count(label => scaled.Exists(label.Text.Buffer(-0.1).Intersects));
        });

        var bound = Products.Show(product, scene, SmallTiles, Rules("'require': [{'off': {'class': 'building'}}]"));

        Assert.True(OnBuildings(Products.Show(product, scene, SmallTiles)) > 0);
        Assert.Equal(0, OnBuildings(bound));
        Assert.InRange(bound.AtLast.Count, 80, 119);
        Assert.Contains(bound.Omissions, omission => omission.Reason == OmissionReason.Relation);
    }

    [Fact]
    public void A_side_street_keeps_its_name_off_the_spot_where_it_crosses_a_main_road()
    {
        var lane = Of("highway", "residential", "Mill Lane", "LINESTRING (200 250, 600 250)");
        var scene = new Scene(800, 600, null, [lane, Street with { Style = new() { ObstacleWeight = 0 } }]);
        var crossing = new Point(400, 250);
        Geometry TextWith(string keys) =>
            Assert.Single(Products.Show(Product.Sheet, scene, SmallTiles, Rules(keys)).AtLast).Text;

        Assert.True(TextWith("'obstacleWeight': 0").Covers(crossing));
        Assert.False(
            TextWith("'obstacleWeight': 0, 'require': [{'offJunctions': {'type': 'primary'}}]").Covers(crossing));
    }

    [Fact]
    public void A_name_may_cross_its_countrys_coast_but_not_its_border()
    {
        var west = Of("boundary", "country", "West", "POLYGON ((100 100, 400 100, 400 500, 100 500, 100 100))");
        var east = Of("boundary", "country", "East", "POLYGON ((400 100, 700 100, 700 500, 400 500, 400 100))");
        var scene = new Scene(800, 600, null, [west, east, Town("Port", 690, 150), Town("Frontier", 390, 450)]);
        var style = Rules("'kind': 'point', 'positions': ['R'], 'require': [{'sameSide': {'type': 'country'}}]");

        var shown = Products.Show(Product.Sheet, scene, SmallTiles, style);

        Assert.Equal("Frontier", Assert.Single(shown.Omissions).Feature.Text);
    }

    [Fact]
    public void Banning_callouts_bans_the_leaders_of_small_areas_too()
    {
        var scene = new Scene(
            800, 600, null, [Of("natural", "water", "Pond", "POLYGON ((90 90, 99 90, 99 99, 90 99, 90 90))")]);

        Assert.Single(Products.Show(Product.Sheet, scene, SmallTiles, Rules("'fitting': ['outside']")).AtLast);
        Assert.Empty(Products.Show(Product.Sheet, scene, SmallTiles,
            Rules("'fitting': ['outside'], 'never': ['callout']")).AtLast);
    }

    [Theory]
    [InlineData(Product.Sheet)]
    [InlineData(Product.Web)]
    public void A_street_in_capitals_is_the_same_name_but_a_country_in_capitals_is_not_its_town(Product product)
    {
        MapFeature[] features =
        [
            Shape("Fleet St", "LINESTRING (100 100, 180 100)"), Shape("FLEET ST", "LINESTRING (100 140, 180 140)"),
            Town("Monaco", 500, 300), Town("MONACO", 500, 340),
        ];

        Assert.Equal(3, Products.Show(product, new Scene(800, 600, null, features), SmallTiles).AtLast.Count);
    }

    [Fact]
    public void Threads_cells_and_row_order_change_nothing()
    {
        var scene = RandomMaps.Mixed(seed: 3);
        var style = Rules(
            "'prefer': [{'off': {'kind': 'area'}}, {'awayFrom': {'kind': 'line'}}, {'offJunctions': {}}]");
        var reversed = scene with { Features = [.. scene.Features.Reverse()] };

        var first = Products.Show(Product.Sheet, scene, SmallTiles, style).Described();

        Assert.NotEqual(Products.Show(Product.Sheet, scene, SmallTiles).Described(), first);
        Assert.Equal(
            first, Products.Show(Product.Sheet, reversed, SmallTiles, style, threads: 2, perCell: 17).Described());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_port_is_named_on_the_sea_and_an_inland_town_on_land(bool isSeaGiven)
    {
        var north = Of("boundary", "country", null, "POLYGON ((400 450, 800 450, 800 600, 400 600, 400 450))");
        var south = Of("boundary", "country", null, "POLYGON ((400 0, 800 0, 800 450, 400 450, 400 0))");
        const string Keys =
            "'positions': ['L', 'R'], 'prefer': [{'over': 'sea', 'within': '2mm'}, {'over': 'land', 'beyond': '2mm'}]";
        MapFeature[] towns = [Town("Port", 406, 100), Town("Inland", 420, 300), Town("Border", 600, 451)];

        var labels = Labels(Product.Sheet, Keys, isSeaGiven ? [Sea, .. towns] : [north, south, .. towns]);

        Assert.True(Sea.Geometry.Contains(labels["Port"]));
        Assert.False(Sea.Geometry.Intersects(labels["Inland"]));
        Assert.True(labels["Border"].Centroid.X < 600);
    }

    [Theory]
    [InlineData(Product.Sheet, "awayFrom", 1)]
    [InlineData(Product.Sheet, "towards", -1)]
    [InlineData(Product.Web, "awayFrom", 1)]
    public void A_name_takes_the_far_or_the_near_side(Product product, string relation, int way)
    {
        MapFeature[] inns = [Town("North", 300, 260), Town("South", 560, 250)];

        var labels = Labels(product, $"'prefer': [{{'{relation}': {{'class': 'highway'}}}}]", [Street, .. inns]);

        Assert.All(inns, inn => Assert.Equal(
            way, Math.Sign(labels[inn.Text].Centroid.Distance(Street.Geometry) - inn.Geometry.Distance(Street.Geometry))));
    }

    [Fact]
    public void A_name_keeps_to_its_own_side_of_a_border_between_areas()
    {
        var west = Of("boundary", "state", null, "POLYGON ((0 0, 400 0, 400 600, 0 600, 0 0))");
        var east = Of("boundary", "state", null, "POLYGON ((400 0, 800 0, 800 600, 400 600, 400 0))");

        var labels = Labels(
            Product.Sheet, "'require': {'sameSide': {'type': 'state'}}", west, east, Town("Weston", 397, 300));

        Assert.True(west.Geometry.Contains(labels["Weston"]));
    }

    [Theory]
    [InlineData(Product.Sheet)]
    [InlineData(Product.Web)]
    public void A_number_runs_along_its_street_and_is_level_without_one(Product product)
    {
        const string Keys = "'require': [{'parallelTo': {'class': 'highway'}, 'within': 40}]";

        var labels = Labels(product, Keys, Street, Town("1234", 400, 270), Town("5678", 100, 560));

        Assert.Equal(26.5, DegreesOf(labels["1234"]), tolerance: 0.3);
        Assert.Equal(0, DegreesOf(labels["5678"]));
    }

    [Fact]
    public void A_street_is_named_clear_of_a_crossing_that_shares_no_vertex()
    {
        var main = Of("highway", "primary", "Main Street", "LINESTRING (300 300, 560 300)");
        var cross = Of("highway", "path", null, "LINESTRING (430 200, 430 400)");
        const string Plain = "'obstacleWeight': 0";

        var kept = Labels(
            Product.Sheet, $"{Plain}, 'prefer': [{{'offJunctions': {{'class': 'highway'}}, 'by': 10}}]", main, cross);

        Assert.True(Labels(Product.Sheet, Plain, main, cross)["Main Street"].Intersects(cross.Geometry));
        Assert.True(kept["Main Street"].Distance(new Point(430, 300)) >= 10);
    }

    [Theory]
    [InlineData(Product.Sheet)]
    [InlineData(Product.Web)]
    public void An_area_is_named_below_itself_at_every_zoom(Product product)
    {
        var church = Of("amenity", "church", "Abbey", "POLYGON ((300 300, 400 260, 500 300, 400 340, 300 300))");
        var style = Rules("'areaPlacement': 'outside', 'positions': ['B'], 'distance': '3pt'");

        var views = Products.Show(product, new Scene(800, 600, null, [church]), style: style).Views;

        Assert.All(views, view =>
        {
            var label = Assert.Single(view.Labels).Text.EnvelopeInternal;
            Assert.Equal(400 * view.Scale, label.Centre.X, tolerance: 0.5);
            Assert.Equal(260 * view.Scale - 4, label.MaxY, tolerance: 0.5);
        });
    }

    [Fact]
    public void A_stated_order_outweighs_a_road_under_the_first_choice()
    {
        MapFeature[] features =
            [Town("Town", 400, 300), Of("highway", "primary", null, "LINESTRING (405 310, 500 310)")];

        Assert.True(Labels(Product.Sheet, "'positions': ['TR', 'BL']", features)["Town"].Centroid.X < 400);
        Assert.True(
            Labels(Product.Sheet, "'positions': ['TR', 'BL'], 'orderWeight': 0.6", features)["Town"].Centroid.X > 400);
    }

    [Fact]
    public void A_fallback_ends_when_a_later_rule_places_the_label()
    {
        const string Fallback = "'prefer': [{'over': 'sea', 'within': 4, 'fallback': true}]";
        var port = Town("Port", 401, 300);

        Assert.True(Labels(Product.Sheet, Fallback, Sea, port)["Port"].Centroid.X < 400);
        Assert.True(
            Labels(Product.Sheet, $"{Fallback}}}, {{'positions': ['R', 'L']", Sea, port)["Port"].Centroid.X > 400);
    }

    [Theory]
    [InlineData(Product.Sheet)]
    [InlineData(Product.Web)]
    public void A_river_is_named_near_its_source_and_again_below_a_confluence(Product product)
    {
        var river = Of("waterway", "river", "Inn", "LINESTRING (780 300, 20 300)");
        var brook = Of("waterway", "stream", null, "LINESTRING (300 500, 300 300)");
        var style = Rules("'repeat': false, 'repeatAfter': {'class': 'waterway'}");

        var labels = Products.Show(product, new Scene(800, 600, null, [river, brook]), style: style)
            .Views.FindLast(view => view.Scale == 1).Labels;

        var places = labels.Select(label => label.Text.Centroid.X).OrderDescending().ToList();
        Assert.Equal(2, places.Count);
        Assert.InRange(places[0], 650, 780);
        Assert.InRange(places[1], 200, 300);
    }

    [Fact]
    public void A_short_line_is_judged_by_all_its_pieces_and_comes_when_it_is_long_enough()
    {
        MapFeature[] lines =
        [
            Of("waterway", "stream", "Long", "LINESTRING (100 100, 300 100)"),
            Of("waterway", "stream", "Long", "LINESTRING (300 100, 500 100)"),
            Of("waterway", "stream", "Short", "LINESTRING (100 300, 280 300)"),
        ];
        var scene = new Scene(800, 600, null, lines);

        var sheet = Products.Show(Product.Sheet, scene, style: Rules("'minLength': '150pt'"));
        var web = Products.Show(Product.Web, scene, style: Rules("'minLength': '150pt'"));

        Assert.Equal("Long", Assert.Single(sheet.AtLast).Feature.Text);
        Assert.Contains(
            sheet.Omissions, omission => omission is { Feature.Text: "Short", Reason: OmissionReason.BelowMinLength });
        Assert.Equal((0.5, double.PositiveInfinity), (web.FirstScaleOf("Long"), web.FirstScaleOf("Short")));
    }

    [Fact]
    public void A_name_spans_the_share_of_its_area_that_is_asked()
    {
        var land = Of("boundary", "country", "CHAD", "POLYGON ((50 50, 750 50, 750 550, 50 550, 50 50))");

        Assert.Equal(
            0.7 * 700, Labels(Product.Sheet, "'span': 0.7", land)["CHAD"].EnvelopeInternal.Width, tolerance: 1);
    }

    [Fact]
    public void A_parallel_is_followed_where_it_slants()
    {
        // Latitude falls with the distance from a pole above the map, as on a conic projection.
        static Geometry ToDegrees(Geometry spots) => new LineString(
            [.. spots.Coordinates.Select(
                spot => new Coordinate(0, 90 - spot.Distance(new Coordinate(0, 1000)) / 100))]);

        Assert.Equal(45, Engine.Slots.Parallels.AngleAt(500, 500, ToDegrees), tolerance: 0.1);
        Assert.Equal(-45, Engine.Slots.Parallels.AngleAt(-500, 500, ToDegrees), tolerance: 0.1);
    }

    private static MapFeature Of(string broad, string narrow, string name, string wkt) =>
        Shape(name, wkt) with { Class = broad, Type = narrow };

    private static string Rules(string keys) => $"{{'rules': [{{{keys}}}]}}".Replace('\'', '"');

    /// <summary>As they stand at the last zoom.</summary>
    private static Dictionary<string, Geometry> Labels(Product product, string keys, params MapFeature[] features) =>
        Products.Show(product, new Scene(800, 600, null, features), new SolveOptions(), Rules(keys))
            .Views.FindLast(view => view.Scale == 1)
            .Labels.ToDictionary(label => label.Feature.Text, label => label.Text);

    private static double DegreesOf(Geometry box) =>
        double.RadiansToDegrees(box.Coordinates.Zip(box.Coordinates.Skip(1), (from, to) => new LineSegment(from, to))
            .Where(side => side.P1.X > side.P0.X).MaxBy(side => side.Length).Angle);
}
